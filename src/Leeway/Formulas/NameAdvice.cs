using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>What to say about a name that stands for nothing.</summary>
internal static class NameAdvice
{
    /// <summary>More names than this in a message would hide its point.</summary>
    private const int MostListed = 12;

    public static ProblemException Unknown(NameSyntax name, Scope scope)
    {
        var text = scope.Spell(name);
        return scope.Fault(name.Offset, $"unknown name '{text}'; {For(name.Steps is [var only] ? only.Name : text, scope.Part)}");
    }

    /// <summary>For a name that fits none of a table's columns, or several.</summary>
    public static string ForColumn(string path, DataTable table, string name)
    {
        if (table.Find(name) is [var first, var second, ..])
        {
            return $"'{name}' fits two columns of table '{path}', '{first.Heading.Text}' and '{second.Heading.Text}'; rename one";
        }

        var names = table.Columns.Select(column => column.Heading.Name).Where(own => own.Length > 0).ToList();
        var advice = Spelling.Nearest(name, names.Append(DataTable.Count)) is { } nearest
            ? $"did you mean '{nearest}'?"
            : $"its columns are {Listed(names)}";
        return $"table '{path}' has no column '{name}'; {advice}";
    }

    private static string For(string name, Part part)
    {
        var prefix = name.Split('.', '[')[0];
        var outputs = part.Lineage.Select(owner => owner.Models.GetValueOrDefault(prefix))
            .FirstOrDefault(model => model is not null)
            ?.Paths(prefix);
        var known = part.Lineage.SelectMany(NamesIn)
            .Concat(part.Whole.Parts.Skip(1).SelectMany(other => NamesIn(other).Select(own => other.Prefix + own)));
        var nearest = known.FirstOrDefault(other => other.EndsWith($".{name}", StringComparison.Ordinal))
            ?? Spelling.Nearest(name, outputs ?? known.Append(Names.Pi));
        return name switch
        {
            _ when Functions.Find(name) is not null => $"the function needs brackets, as in {name}(x)",
            _ when part.ConstraintNames.Contains(name) =>
                "formulas cannot use a constraint, so give its value a name with a definition",
            _ when part.Lineage.Any(owner => owner.Tables.ContainsKey(name)) =>
                $"it is a table, so name a cell, as in {name}.column[1]",
            "π" => "write pi",
            Each.ElementIndex =>
                "an index needs a range: give the statement a size or an 'each', or write sum(... for i in 1..n)",
            _ when nearest is not null => $"did you mean '{nearest}'?",
            _ when outputs is not null => $"the model's outputs are {Listed(outputs)}",
            "e" => "write exp(x) for a power of e, or add 'e' as a variable, a parameter or a definition",
            _ => "add it as a variable, a parameter or a definition" + (known.Any() ? $", or use one of {Listed(known)}" : ""),
        };
    }

    private static IEnumerable<string> NamesIn(Part part) =>
        part.Members.Keys.Concat(part.Models.SelectMany(model => model.Value.Paths(model.Key)))
            .Concat(part.Tables.SelectMany(table => table.Value.Columns.Select(column => $"{table.Key}.{column.Heading.Name}")));

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostListed)) + (names.Skip(MostListed).Any() ? ", ..." : "");
}
