namespace Leeway.Formulas;

/// <summary>The rising positions along one direction of a table.</summary>
/// <param name="Name">As messages call it, such as "pump.flow".</param>
/// <param name="Positions">Two or more.</param>
internal sealed record Axis(string Name, double[] Positions)
{
    /// <summary>The share of its length by which a search may overstep a range, as it may any limit.</summary>
    private const double Overstep = 1e-7;

    public double Low => Positions[0];

    public double High => Positions[^1];

    public double Tolerance => Overstep * (High - Low);

    /// <summary>With one more position beyond each end. In those two intervals, and beyond them, values go straight on.</summary>
    public double[] Padded() => [Low - (Positions[1] - Low), .. Positions, High + (High - Positions[^2])];

    /// <summary>The interval of a padded axis that begins at or before a place, or else the first.</summary>
    /// <param name="padded">From <see cref="Padded"/>.</param>
    /// <param name="at">The place.</param>
    /// <param name="endsWithTable">Whether to give NaN outside the table's range.</param>
    public static double Locate(double[] padded, double at, bool endsWithTable)
    {
        var (low, high) = (padded[1], padded[^2]);
        if (double.IsNaN(at) || (endsWithTable && Math.Max(low - at, at - high) > Overstep * (high - low)))
        {
            return double.NaN;
        }

        var found = Array.BinarySearch(padded, at);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, padded.Length - 2);
    }
}
