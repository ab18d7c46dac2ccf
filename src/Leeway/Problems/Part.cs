using static System.FormattableString;

namespace Leeway.Problems;

internal enum MemberKind
{
    Variable,
    Parameter,
    Definition,
    Output,

    /// <summary>The counter of a sum, of an array's elements or of a subsystem's copies.</summary>
    Index,

    /// <summary>A cell of a table, or a whole column.</summary>
    Cell,

    /// <summary>The choice of a row of a table. Formulas use its columns, which are variables.</summary>
    Choice,
}

/// <summary>What a name stands for.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="First">Its position among all of its kind. For an index, its value; for a cell, its row.</param>
/// <param name="Size">How many elements it has; null unless it is an array.</param>
internal readonly record struct Member(MemberKind Kind, int First, int? Size = null)
{
    /// <summary>The column of a cell.</summary>
    public DataColumn? Column { get; init; }

    public string Description => Kind switch
    {
        MemberKind.Variable => "a variable",
        MemberKind.Parameter => "a parameter",
        MemberKind.Definition => "a definition",
        MemberKind.Output => "a model's output",
        MemberKind.Cell => "a table's cell",
        MemberKind.Choice => "the choice of a row",
        _ => "an index",
    };
}

/// <summary>A subsystem, or its copies, which <paramref name="Each"/> numbers.</summary>
internal sealed record Family(Part[] Copies, Each? Each);

/// <summary>The top of a problem or one of its subsystems, and the names that it gives.</summary>
internal sealed class Part
{
    /// <summary>The keys that lead to its table in a study.</summary>
    private readonly string[] keys = [];

    public Part() => (Whole = new()).Parts.Add(this);

    public Part(Part parent, string name, string? method)
    {
        (Whole, Parent, Method, Number) = (parent.Whole, parent, method, parent.Whole.Parts.Count);
        (Prefix, keys) = ($"{parent.Prefix}{name}.", [.. parent.keys, "subsystems", name]);
        Whole.Parts.Add(this);
    }

    public Catalogue Whole { get; }

    public Part? Parent { get; }

    /// <summary>Its position in <see cref="Catalogue.Parts"/>.</summary>
    public int Number { get; }

    public string? Method { get; }

    /// <summary>What goes before its names in results: its path and a dot, or nothing at the top.</summary>
    public string Prefix { get; } = "";

    public Dictionary<string, Member> Members { get; } = [];

    public Dictionary<string, ModelOutputs> Models { get; } = [];

    public Dictionary<string, Family> Subsystems { get; } = [];

    public Dictionary<string, DataTable> Tables { get; } = [];

    public HashSet<string> ConstraintNames { get; } = [];

    public List<Variable> Variables { get; } = [];

    public List<Parameter> Parameters { get; } = [];

    /// <summary>Itself, then its ancestors up to the top.</summary>
    public IEnumerable<Part> Lineage
    {
        get
        {
            for (var part = this; part is not null; part = part.Parent)
            {
                yield return part;
            }
        }
    }

    public Place At(params string[] inner) => new(keys.Length == 0 ? inner : [.. keys, .. inner]);

    /// <summary>Gives a name in formulas its meaning, if it is free and there is room.</summary>
    public void Claim(string name, string table, Member member)
    {
        ArgumentNullException.ThrowIfNull(name);
        var place = At(table, name);
        Names.Check(name, place);
        if (Members.TryGetValue(name, out var taken))
        {
            throw new ProblemException(place, $"'{name}' is already {taken.Description}: choose another name");
        }

        Whole.Reserve(member.Size ?? 1, place);
        Members.Add(name, member);
    }

    /// <summary>Throws unless the name is free to begin a path, as those of models, subsystems and tables do.</summary>
    public void CheckPrefix(string name, string table)
    {
        ArgumentNullException.ThrowIfNull(name);
        Names.Check(name, At(table, name));
        if (Members.GetValueOrDefault(name) is { Kind: MemberKind.Choice } taken)
        {
            throw new ProblemException(At(table, name), $"'{name}' is already {taken.Description}: choose another name");
        }

        if (Models.ContainsKey(name) || Subsystems.ContainsKey(name) || Tables.ContainsKey(name))
        {
            var kind = Models.ContainsKey(name) ? "model" : Tables.ContainsKey(name) ? "table" : "subsystem";
            throw new ProblemException(At(table, name), $"there is already a {kind} named '{name}'");
        }
    }

    /// <summary>Adds one subsystem, or a copy for each value of an index.</summary>
    public Part[] Divide(string name, Each? each, string? method)
    {
        CheckPrefix(name, "subsystems");
        var copies = new Part[each?.Count ?? 1];
        if (Whole.Parts.Count - 1 + copies.Length > Catalogue.MostSubsystems)
        {
            throw new ProblemException(
                At("subsystems", name), Invariant($"this makes too many subsystems: the limit is {Catalogue.MostSubsystems:N0}"));
        }

        for (var copy = 0; copy < copies.Length; copy++)
        {
            copies[copy] = new Part(this, Each.Name(name, each, copy), method);
            if (each is not null)
            {
                copies[copy].Members.Add(each.Index, new Member(MemberKind.Index, each.First + copy));
            }
        }

        Subsystems.Add(name, new Family(copies, each));
        return copies;
    }
}
