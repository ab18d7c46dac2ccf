namespace Leeway.Problems;

/// <summary>A column of a table. A cell that holds no number does harm only if a formula uses it.</summary>
/// <param name="Heading">What heads it.</param>
/// <param name="Numbers">For each row its number, or NaN if it has none.</param>
/// <param name="TextAt">The cell of a row, counted from 0, as it was written.</param>
/// <param name="PlaceOf">Where that cell is, in words such as "pump.csv, row 7, column 2 ('head')".</param>
/// <param name="FaultAt">Why that cell is no number, and what to write instead.</param>
internal sealed record DataColumn(
    Heading Heading, double[] Numbers, Func<int, string> TextAt, Func<int, string> PlaceOf, Func<int, string> FaultAt)
{
    /// <summary>Given where the heading is itself a number, as along the top of a map.</summary>
    public double? Position { get; init; }

    public string Complaint(int row) => $"in {PlaceOf(row)}, {FaultAt(row)}";
}

/// <summary>Columns of constants, all of one length. Formulas know a cell as <c>table.column[row]</c>.</summary>
internal sealed record DataTable(DataColumn[] Columns)
{
    /// <summary>The name under which formulas find the number of rows.</summary>
    public const string Count = "rows";

    private readonly Dictionary<string, DataColumn[]> found = [];

    public int Rows => Columns[0].Numbers.Length;

    /// <summary>The columns that a name fits best. It should be just one.</summary>
    public DataColumn[] Find(string name)
    {
        lock (found)
        {
            if (!found.TryGetValue(name, out var columns))
            {
                var best = Math.Max(1, Columns.Max(column => column.Heading.Fit(name)));
                found[name] = columns = Array.FindAll(Columns, column => column.Heading.Fit(name) == best);
            }

            return columns;
        }
    }
}
