namespace Leeway.Numerics;

/// <summary>
/// A linear program in which some columns are whole numbers, and some groups of columns pick one of several alternatives
/// (special ordered sets of type 1). Each of those is a <em>decision</em>, with a whole position.
/// </summary>
internal sealed class MixedIntegerProgram
{
    /// <summary>Geometric scaling changes little after this many passes.</summary>
    private const int ScalingPasses = 3;

    private readonly List<double> lower = [], upper = [];
    private readonly List<(IReadOnlyList<(int Column, double Entry)> Entries, double Low, double High)> rows = [];

    public List<double> Costs { get; } = [];

    /// <summary>Each decision's first column and range. In a group, the column at the decision's position is 1.</summary>
    public List<(int Column, bool IsGroup, double Low, double High)> Decisions { get; } = [];

    /// <summary>How many numbers its tableau has.</summary>
    public long Size => (long)rows.Count * Costs.Count;

    public int AddColumn(double low, double high, double cost = 0)
    {
        lower.Add(low);
        upper.Add(high);
        Costs.Add(cost);
        return Costs.Count - 1;
    }

    public int AddInteger(double low, double high)
    {
        Decisions.Add((Costs.Count, false, low, high));
        return AddColumn(low, high);
    }

    /// <summary>Returns the first of the group's columns.</summary>
    public int AddGroup(int count)
    {
        Decisions.Add((Costs.Count, true, 0, count - 1));
        AddRow([.. Enumerable.Range(0, count).Select(_ => (AddColumn(0, 1), 1.0))], 1, 1);
        return Costs.Count - count;
    }

    /// <summary>Keeps a member of a group from being picked.</summary>
    public void Forbid(int column) => AddRow([(column, 1)], 0, 0);

    public void AddRow(IReadOnlyList<(int Column, double Entry)> entries, double low, double high) =>
        rows.Add((entries, low, high));

    /// <summary>For each column, whether it belongs to a decision.</summary>
    public bool[] WholeColumns()
    {
        var isWhole = new bool[Costs.Count];
        Decisions.ForEach(decision => Array.Fill(isWhole, true, decision.Column, decision.IsGroup ? (int)decision.High + 1 : 1));
        return isWhole;
    }

    /// <summary>
    /// The program without its whole numbers. Rows, continuous columns and the costs are scaled, by powers of 2, so that a
    /// column's value is the simplex's times its unit.
    /// </summary>
    public (DualSimplex Simplex, double[] Units, double CostUnit) Relaxed()
    {
        var (matrix, units, sizes) =
            (new Matrix(rows.Count, Costs.Count), Vectors.Filled(Costs.Count, 1), new double[rows.Count]);
        var isWhole = WholeColumns();
        var byColumn = rows.SelectMany((row, i) => row.Entries.Select(entry => (Row: i, entry.Column, entry.Entry)))
            .Where(entry => !isWhole[entry.Column]).GroupBy(entry => entry.Column).ToList();
        for (var pass = 0; pass <= ScalingPasses; pass++)
        {
            foreach (var column in pass == 0 ? [] : byColumn)
            {
                units[column.Key] = 1 / Typical(column.Select(entry => entry.Entry / sizes[entry.Row]));
            }

            for (var i = 0; i < rows.Count; i++)
            {
                sizes[i] = Typical(rows[i].Entries.Select(entry => entry.Entry * units[entry.Column]));
            }
        }

        foreach (var (i, row) in rows.Index())
        {
            foreach (var (column, entry) in row.Entries)
            {
                matrix[i, column] += entry * units[column] / sizes[i];
            }
        }

        var costUnit = Typical(Costs.Select((cost, j) => cost * units[j]));
        var simplex = new DualSimplex(
            matrix, [.. Costs.Select((cost, j) => cost * units[j] / costUnit)],
            [.. lower.Select((low, j) => low / units[j]), .. rows.Select((row, i) => row.Low / sizes[i])],
            [.. upper.Select((high, j) => high / units[j]), .. rows.Select((row, i) => row.High / sizes[i])]);
        return (simplex, units, costUnit);
    }

    /// <summary>
    /// A power of 2 midway between the largest and the smallest size. Sizes that are mere rounding count little.
    /// </summary>
    private static double Typical(IEnumerable<double> entries)
    {
        const double WidestRatio = 1e-8;
        var (least, most) = (double.PositiveInfinity, 0.0);
        foreach (var entry in entries.Where(entry => entry != 0))
        {
            (least, most) = (Math.Min(least, Math.Abs(entry)), Math.Max(most, Math.Abs(entry)));
        }

        return most == 0 ? 1 : Math.ScaleB(1, (Math.ILogB(Math.Max(least, WidestRatio * most)) + Math.ILogB(most)) / 2);
    }
}
