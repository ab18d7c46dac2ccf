using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

// The statement that adds the choice of a row.
public sealed partial class Problem
{
    /// <summary>A message lists at most this many names.</summary>
    private const int MostRowsNamed = 5;

    /// <summary>Adds the choice of one row of a table. Formulas know its numbers as <c>name.column</c>.</summary>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="table">The name of a table of this problem or an ancestor.</param>
    /// <param name="start">The name of the row at which the search begins.</param>
    /// <param name="rowNames">A different name for each row. By default they are the table's first column.</param>
    /// <param name="enabled">False holds the choice at its start.</param>
    public Choice Choice(string name, string table, string start, IReadOnlyList<string>? rowNames = null, bool enabled = true)
    {
        ArgumentNullException.ThrowIfNull(start);
        return AddChoices(name, null, table, (_, _) => (start, enabled), rowNames)[0];
    }

    /// <summary>Adds one choice if the size is null. <paramref name="state"/> is given each index and full name.</summary>
    internal Choice[] AddChoices(
        string name, int? size, string tableName, Func<int, string, (string Start, bool IsFree)> state,
        IReadOnlyList<string>? rowNames = null)
    {
        ArgumentNullException.ThrowIfNull(tableName);
        Part.CheckPrefix(name, "variables");
        var place = Part.At("variables", name, "table");
        var table = FindTable(tableName, place);
        var rows = NameRows(table, rowNames, place);
        DataColumn[] columns = [.. table.Columns.Where(column => column.Heading.Name.Length > 0
            && table.Find(column.Heading.Name).Length == 1 && !column.Numbers.Any(double.IsNaN))];
        if (columns.Length == 0)
        {
            throw new ProblemException(place, $"table '{tableName}' has no named column with a number in every row");
        }

        var each = size is { } count ? Each.Element(count) : null;
        Whole.CheckRoom((int)Math.Min(int.MaxValue, (long)(size ?? 1) * columns.Length), place);
        var (added, index) = (new Choice[size ?? 1], Whole.Variables.Count);
        for (var k = 0; k < added.Length; k++)
        {
            var path = Each.Name(Part.Prefix + name, each, k);
            var (start, isFree) = state(k + 1, path);
            var row = FindRow(rows, start, tableName, Part.At("variables", name, "start"));
            Variable Property(DataColumn column) => new(
                $"{path}.{column.Heading.Name}", column.Numbers[row], isFree ? column.Numbers.Min() : column.Numbers[row],
                isFree ? column.Numbers.Max() : column.Numbers[row], column.Heading.Unit, Part, index++);
            added[k] = new(path, (tableName, table), rows, row, [.. columns.Select(column => (column, Property(column)))]);
        }

        Part.Claim(name, "variables", new Member(MemberKind.Choice, Whole.Choices.Count, size));
        Variable[] variables = [.. added.SelectMany(choice => choice.Properties.Select(property => property.Variable))];
        Part.Variables.AddRange(variables);
        Whole.Variables.AddRange(variables);
        Whole.Choices.AddRange(added);
        return added;
    }

    private static string[] NameRows(DataTable table, IReadOnlyList<string>? given, Place place)
    {
        string[] names = [.. given ?? Enumerable.Range(0, table.Rows).Select(row => table.Columns[0].TextAt(row).Trim())];
        if (names.Length != table.Rows)
        {
            throw new ProblemException(place, Invariant($"there are {names.Length} names for {table.Rows} rows"));
        }

        HashSet<string> seen = [];
        if (Array.FindIndex(names, name => string.IsNullOrEmpty(name) || !seen.Add(name)) is >= 0 and var row)
        {
            var where = given is null ? table.Columns[0].PlaceOf(row) : Invariant($"row {row + 1}");
            throw new ProblemException(
                place,
                $"in {where}, " + (string.IsNullOrEmpty(names[row])
                    ? "the name is missing"
                    : $"'{names[row]}' comes a second time")
                + (given is null ? "; the first column must give each row a name of its own" : ""));
        }

        return names;
    }

    private static int FindRow(string[] rows, string start, string table, Place place)
    {
        if (Array.IndexOf(rows, start.Trim()) is >= 0 and var row)
        {
            return row;
        }

        var advice = Spelling.Nearest(start, rows) is { } nearest
            ? $"did you mean '{nearest}'?"
            : $"its first column has {string.Join(", ", rows.Take(MostRowsNamed).Select(name => $"'{name}'"))}"
                + (rows.Length > MostRowsNamed ? ", ..." : "");
        throw new ProblemException(place, $"table '{table}' has no row '{start}'; {advice}");
    }

    private DataTable FindTable(string name, Place place) =>
        Part.Lineage.Select(owner => owner.Tables.GetValueOrDefault(name)).FirstOrDefault(table => table is not null)
        ?? throw new ProblemException(place, $"there is no table '{name}'; "
            + (Spelling.Nearest(name, Part.Lineage.SelectMany(owner => owner.Tables.Keys)) is { } nearest
                ? $"did you mean '{nearest}'?"
                : "name its file under [tables], and give that name here"));
}
