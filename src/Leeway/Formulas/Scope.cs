using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>
/// Where a formula stands: in which subsystem, at which place, and under which indices. Names are looked up here.
/// </summary>
internal sealed class Scope(Part part, Place place)
{
    /// <summary>The innermost last.</summary>
    private readonly List<(string Name, int Value)> indices = [];

    public Part Part => part;

    /// <summary>What tells this reading of a formula from others of the same text, such as " in rib[2] at i = 3".</summary>
    public string Whereabouts => (part.Parent is null ? "" : $" in {part.Prefix.TrimEnd('.')}") + AtIndices;

    private string AtIndices => indices.Count == 0
        ? ""
        : " at " + string.Join(" and ", indices.Select(index => Invariant($"{index.Name} = {index.Value}")));

    /// <summary>Brings in an index, which hides any other meaning of its name until <see cref="Leave"/>.</summary>
    public void Enter(string index, int value) => indices.Add((index, value));

    public void Leave() => indices.RemoveAt(indices.Count - 1);

    /// <summary>The scope of one element of a statement.</summary>
    public Scope At(Each? each, int element)
    {
        indices.Clear();
        for (var index = 0; index < each?.Indices.Count; index++)
        {
            Enter(each.Indices[index], each.Value(element, index));
        }

        return this;
    }

    public ProblemException Fault(int offset, string cause) => new(place with { Offset = offset }, cause);

    /// <summary>For a fault that only some values of the indices bring about.</summary>
    public ProblemException FaultHere(int offset, string cause) => Fault(offset, $"in {place.Statement}{AtIndices}, {cause}");

    /// <summary>The one value that a name stands for, or null if the name is unknown.</summary>
    public Member? Find(NameSyntax name) => FindAny(name) switch
    {
        { Kind: MemberKind.Choice, First: var first } => throw Fault(
            name.Offset,
            $"'{Spell(name)}' is a row of a table, so name one of its columns, "
            + $"as in {part.Whole.Choices[first].Properties[^1].Variable}"),
        { Size: not null } => throw Unindexed(name.Steps[^1], 1, name),
        var member => member,
    };

    /// <summary>How many elements a formula has; null unless it is just the name of an array.</summary>
    public int? LengthOf(Syntax syntax) =>
        syntax is NameSyntax { Steps: [.., { Index: null }] } name ? FindAny(name)?.Size : null;

    public Member? FindBare(string name)
    {
        for (var depth = indices.Count - 1; depth >= 0; depth--)
        {
            if (indices[depth].Name == name)
            {
                return new Member(MemberKind.Index, indices[depth].Value);
            }
        }

        for (var owner = part; owner is not null; owner = owner.Parent)
        {
            if (owner.Members.TryGetValue(name, out var member))
            {
                return member;
            }
        }

        return null;
    }

    /// <summary>The nearest table of a name; null if there is none.</summary>
    public DataTable? FindTable(string name) =>
        part.Lineage.Select(owner => owner.Tables.GetValueOrDefault(name)).FirstOrDefault(table => table is not null);

    /// <summary>One value, or a whole array.</summary>
    public Member? FindAny(NameSyntax name) => name.Steps is not [var only] ? FindPath(name)
        : FindBare(only.Name) is { } member ? Element(member, only, name)
        : null;

    /// <summary>An output or cell of the nearest model or table, or else a path from the top, or from an ancestor.</summary>
    private Member? FindPath(NameSyntax name)
    {
        Member? found = null;
        for (var owner = part; owner is not null && found is null; owner = owner.Parent)
        {
            found = Output(owner, name, 0) ?? Cell(owner, name) ?? Property(owner, name, 0);
        }

        found ??= Descend(part.Whole.Parts[0], name);
        for (var owner = part; owner.Parent is not null && found is null; owner = owner.Parent)
        {
            found = Descend(owner, name);
        }

        return found;
    }

    /// <summary>A cell, a whole column, or the number of rows, which serves as an index does.</summary>
    private Member? Cell(Part owner, NameSyntax name)
    {
        if (name.Steps is not [{ Index: null } first, var last] || !owner.Tables.TryGetValue(first.Name, out var table))
        {
            return null;
        }

        return last is { Name: DataTable.Count, Index: null } ? new Member(MemberKind.Index, table.Rows)
            : table.Find(last.Name) is [var column] ? Element(new(MemberKind.Cell, 0, table.Rows) { Column = column }, last, name)
            : throw Fault(name.Offset, NameAdvice.ForColumn(first.Name, table, last.Name));
    }

    /// <summary>The variable that holds a column of a chosen row.</summary>
    private Member? Property(Part owner, NameSyntax name, int depth)
    {
        var (step, last) = (name.Steps[depth], name.Steps[^1]);
        if (depth != name.Steps.Length - 2
            || owner.Members.GetValueOrDefault(step.Name) is not { Kind: MemberKind.Choice } member)
        {
            return null;
        }

        var choice = owner.Whole.Choices[member.First + Position(step, 1, member.Size, name)];
        return choice.Table.Find(last.Name) is not [var column]
            ? throw Fault(name.Offset, NameAdvice.ForColumn(choice.TableName, choice.Table, last.Name))
            : choice.VariableOf(column) is { } variable ? Element(new(MemberKind.Variable, variable.Index), last, name)
            : throw Fault(name.Offset, column.Complaint(Math.Max(0, Array.FindIndex(column.Numbers, double.IsNaN))));
    }

    /// <summary>The number in a cell.</summary>
    public double NumberIn(Member cell, int offset) => cell.Column!.Numbers[cell.First] is var number && !double.IsNaN(number)
        ? number
        : throw Fault(offset, cell.Column.Complaint(cell.First));

    private Member? Descend(Part owner, NameSyntax name)
    {
        var steps = name.Steps;
        for (var depth = 0; depth < steps.Length - 1; depth++)
        {
            if (!owner.Subsystems.TryGetValue(steps[depth].Name, out var family))
            {
                return Output(owner, name, depth) ?? Property(owner, name, depth);
            }

            owner = family.Copies[Position(steps[depth], family.Each?.First ?? 1, family.Each?.Count, name)];
        }

        return owner.Members.TryGetValue(steps[^1].Name, out var member) ? Element(member, steps[^1], name) : null;
    }

    /// <summary>A model names its outputs as it likes, so dots and indices after its own name are matched as text.</summary>
    private Member? Output(Part owner, NameSyntax name, int depth)
    {
        var (step, last) = (name.Steps[depth], name.Steps[^1]);
        if (!owner.Models.TryGetValue(step.Name, out var outputs) || (outputs.Cases is null && step.Index is not null))
        {
            return null;
        }

        if (outputs.Cases is { First: var first } && step.Index is null)
        {
            var example = $"{Names.Element(step.Name, first)}.{Spell(name, depth + 1)}";
            throw Fault(name.Offset, $"model '{step.Name}' has 'each', so it needs an index, as in {example}");
        }

        var run = Position(step, outputs.Cases?.First ?? 1, outputs.Cases?.Count, name);
        var output = Spell(name, depth + 1);
        if (outputs.Find(output, run) is { } found)
        {
            return found;
        }

        var array = last.Index is null ? output : output[..output.LastIndexOf('[')];
        if (outputs.SizeOf(array) is { } size)
        {
            return Element(outputs.Find(Names.Element(array, 1), run)!.Value with { Size = size }, last, name);
        }

        return outputs.Find(array, run) is null ? null : throw Fault(
            name.Offset, $"'{array}' is one number, so it takes no index; a program's output is a list if it is in 'sizes'");
    }

    /// <summary>A name from one of its steps on, with its indices worked out.</summary>
    public string Spell(NameSyntax name, int from = 0) => string.Join('.', name.Steps.Skip(from).Select(step =>
        step.Index is null ? step.Name : Names.Element(step.Name, ConstantEvaluator.Whole(step.Index, this, name.Offset))));

    private Member Element(Member member, PathStep step, NameSyntax name) =>
        step.Index is null ? member : member with { First = member.First + Position(step, 1, member.Size, name), Size = null };

    private ProblemException Unindexed(PathStep step, int first, NameSyntax name)
    {
        var advice = place.Keys is [.., "models", _, "inputs", _] && step == name.Steps[^1]
            ? "; an input that is a list is an array's name alone, or { size = ..., formula = ... } with i for the element"
            : "";
        return Fault(
            name.Offset, $"'{step.Name}' is an array and needs an index, as in {Names.Element(step.Name, first)}{advice}");
    }

    /// <summary>How far the element that a step names lies from the first. Without a size there is just one.</summary>
    private int Position(PathStep step, int first, int? size, NameSyntax name)
    {
        if (size is not { } count)
        {
            return step.Index is null ? 0 : throw Fault(name.Offset, $"'{step.Name}' is not an array, so it takes no index");
        }

        if (step.Index is null)
        {
            throw Unindexed(step, first, name);
        }

        var index = ConstantEvaluator.Whole(step.Index, this, name.Offset);
        if (index < first || index - first >= count)
        {
            var range = count == 0 ? "has no elements" : Invariant($"runs from {first} to {first + count - 1}");
            throw FaultHere(
                name.Offset, $"the index of {Names.Element(step.Name, index)} is out of range: '{step.Name}' {range}");
        }

        return index - first;
    }
}
