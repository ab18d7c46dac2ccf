using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Makes a grid from the columns or the table that an interpolation names, and says what is wrong with them.</summary>
internal sealed class GridReader(CallSyntax call, Scope scope)
{
    /// <summary>A curve. Rows at either end may lack its value, since the curves of a data sheet differ in length.</summary>
    public Grid Curve()
    {
        var (x, y) = (Column(0), Column(1));
        CheckLengths(x, y);
        bool IsEmpty(int row) => double.IsNaN(y.Numbers[row]) && y.TextAt(row).Trim('-', '\u2013', '\u2014').Length == 0;
        var (first, end) = (0, y.Numbers.Length);
        while (first < end && IsEmpty(first))
        {
            first++;
        }

        while (end > first && IsEmpty(end - 1))
        {
            end--;
        }

        List<int> rows = [];
        for (var row = first; row < end; row++)
        {
            var (position, value) = (Number(x, row), Number(y, row));
            if (rows is not [.., var last] || position != x.Numbers[last] || value != y.Numbers[last])
            {
                rows.Add(row);
            }
        }

        var rising = Rising(rows, row => x.Numbers[row], x.PlaceOf, NameOf(0));
        return new([new(NameOf(0), [.. rising.Select(row => x.Numbers[row])])], [.. rising.Select(row => y.Numbers[row])]);
    }

    /// <summary>A table with one axis down its first column and the other along its top.</summary>
    public Grid Map(DataTable table)
    {
        var (name, side, columns) = (NameOf(0), table.Columns[0], table.Columns[1..]);
        if (Array.Find(columns, column => column.Position is null) is { } stray)
        {
            throw Fault(
                $"table '{name}' is no map, since the heading '{stray.Heading.Text}' is not a number; "
                + $"name columns, as in {call.Function.Text}({name}.x, {name}.y, x)");
        }

        var rows = Rising([.. Enumerable.Range(0, table.Rows)], row => Number(side, row), side.PlaceOf, $"{name}'s rows");
        var across = Rising(
            [.. Enumerable.Range(0, columns.Length)], k => columns[k].Position.GetValueOrDefault(),
            k => Invariant($"the heading of column {k + 2} of table '{name}'"), $"{name}'s columns");
        return new(
            [
                new($"{name}'s rows", [.. rows.Select(row => side.Numbers[row])]),
                new($"{name}'s columns", [.. across.Select(k => columns[k].Position.GetValueOrDefault())]),
            ],
            [.. rows.SelectMany(row => across.Select(k => Number(columns[k], row)))]);
    }

    /// <summary>Three columns, with a row for each combination of the first two, in any order.</summary>
    public Grid Surface()
    {
        var (x, y, z) = (Column(0), Column(1), Column(2));
        CheckLengths(x, y, z);
        var rowAt = new Dictionary<(double, double), int>();
        for (var row = 0; row < z.Numbers.Length; row++)
        {
            var (place, value) = ((Number(x, row), Number(y, row)), Number(z, row));
            if (!rowAt.TryAdd(place, row) && z.Numbers[rowAt[place]] != value)
            {
                throw Fault(Invariant($"{z.PlaceOf(row)} gives a second value for {NameOf(0)}, {NameOf(1)} = {place}"));
            }
        }

        Axis AxisOf(DataColumn column, int argument) => column.Numbers.Distinct().Order().ToArray() is [_, _, ..] positions
            ? new(NameOf(argument), positions)
            : throw TooFew(NameOf(argument));
        var (first, second) = (AxisOf(x, 0), AxisOf(y, 1));
        double ValueAt(double a, double b) => rowAt.TryGetValue((a, b), out var row)
            ? z.Numbers[row]
            : throw Fault(Invariant($"no row has {first.Name} = {a} with {second.Name} = {b}; every combination needs a value"));
        return new([first, second], [.. first.Positions.SelectMany(a => second.Positions.Select(b => ValueAt(a, b)))]);
    }

    private string NameOf(int argument) => ((NameSyntax)call.Arguments[argument]).Text;

    private ProblemException Fault(string cause) => scope.Fault(call.Function.Offset, cause);

    private ProblemException TooFew(string name) => Fault($"an interpolation needs two or more positions in {name}");

    private double Number(DataColumn column, int row) =>
        double.IsNaN(column.Numbers[row]) ? throw Fault(column.Complaint(row)) : column.Numbers[row];

    private void CheckLengths(params DataColumn[] columns)
    {
        if (Array.FindIndex(columns, column => column.Numbers.Length != columns[0].Numbers.Length) is > 0 and var odd)
        {
            throw Fault(Invariant(
                $"{NameOf(0)} has {columns[0].Numbers.Length} values, and {NameOf(odd)} has {columns[odd].Numbers.Length}"));
        }
    }

    /// <summary>The items in rising order. Sorting them would hide a misprint, or a curve that turns back.</summary>
    private List<int> Rising(List<int> items, Func<int, double> position, Func<int, string> placeOf, string name)
    {
        var sign = items.Count < 2 ? throw TooFew(name) : position(items[^1]) < position(items[0]) ? -1 : 1;
        for (var k = 1; k < items.Count; k++)
        {
            var (before, here) = (position(items[k - 1]), position(items[k]));
            if (!(sign * (here - before) > 0))
            {
                throw Fault(Invariant($"in {placeOf(items[k])}, {here} follows {before}; {name} must only rise or only fall"));
            }
        }

        return sign > 0 ? items : [.. Enumerable.Reverse(items)];
    }

    /// <summary>A table's column, or a list among the parameters, which then count as constants.</summary>
    private DataColumn Column(int argument)
    {
        var name = call.Arguments[argument] as NameSyntax;
        switch (name is null ? (Member?)null : scope.FindAny(name) ?? throw NameAdvice.Unknown(name, scope))
        {
            case { Column: { } column, Size: not null }:
                return column;
            case { Kind: MemberKind.Parameter, First: var first, Size: { } size }:
                var parameters = scope.Part.Whole.Parameters.GetRange(first, size);
                parameters.ForEach(parameter => parameter.IsStructural = true);
                return new(
                    new(NameOf(argument)), [.. parameters.Select(parameter => parameter.Value)], _ => "",
                    row => parameters[row].Name, _ => "there is no number");
            default:
                throw scope.Fault(
                    name?.Offset ?? call.Function.Offset,
                    Invariant($"argument {argument + 1} must be a whole column of a table, or a parameter that is a list, ")
                    + $"as in {call.Function.Text}(pump.flow, pump.head, q)");
        }
    }
}
