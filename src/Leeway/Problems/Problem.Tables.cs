using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

// The statement that adds a table of constants.
public sealed partial class Problem
{
    /// <summary>
    /// Adds a table. Formulas know a cell as <c>name.column[i]</c>, counting from 1, and the number of rows as
    /// <c>name.rows</c>. Cells are plain constants, so the result has no sensitivities to them.
    /// </summary>
    /// <param name="name">No model or subsystem beside it may have the same.</param>
    /// <param name="columns">Each column's name and numbers, which are copied. All have the same length.</param>
    public void Table(string name, params IReadOnlyList<(string Name, IReadOnlyList<double> Values)> columns)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(columns);
        var place = Part.At("tables", name);
        if (columns.Count == 0 || columns.Any(column => column.Values.Count != columns[0].Values.Count))
        {
            throw new ProblemException(place, "a table needs one or more columns, all of the same length");
        }

        if (columns.CountBy(column => column.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new ProblemException(place, $"there are two columns named '{twice}'");
        }

        DataColumn Column((string Name, IReadOnlyList<double> Values) column)
        {
            Names.Check(column.Name, place);
            double[] values = [.. column.Values];
            return new(
                new(column.Name), Array.ConvertAll(values, value => double.IsFinite(value) ? value : double.NaN),
                row => Invariant($"{values[row]}"), row => Invariant($"table {name}, row {row + 1}, column '{column.Name}'"),
                row => Invariant($"{values[row]} is not a finite number"));
        }

        Checks.Size(columns[0].Values.Count, 1, place);
        AddTable(name, new([.. columns.Select(Column)]));
    }

    internal void AddTable(string name, DataTable table)
    {
        Part.CheckPrefix(name, "tables");
        Part.Tables.Add(name, table);
    }
}
