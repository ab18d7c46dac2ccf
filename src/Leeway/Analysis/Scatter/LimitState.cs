namespace Leeway.Analysis.Scatter;

/// <summary>A constraint as one event: it fails where any of its sides is above 0, or is undefined.</summary>
/// <param name="Constraint">Its index.</param>
/// <param name="Rows">Its sides.</param>
internal sealed record LimitState(int Constraint, int[] Rows)
{
    /// <summary>The worst side's value; infinite if that is undefined.</summary>
    public double Value(double[] rows) => rows[Side(rows)] is var value && double.IsNaN(value) ? double.PositiveInfinity : value;

    /// <summary>The row of the worst side.</summary>
    public int Side(double[] rows) =>
        Rows.Length == 1 || !(rows[Rows[0]] < rows[Rows[1]] || double.IsNaN(rows[Rows[1]])) ? Rows[0] : Rows[1];
}
