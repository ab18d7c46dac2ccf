namespace Leeway.Problems;

/// <summary>
/// The values that a listed variable may take, ascending. Each has a position, which is a whole number held in a double, since
/// an evenly spaced list may have no end.
/// </summary>
internal sealed class ValueList
{
    /// <summary>A value within this share of a gap of a listed one is that one, but for rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The most decimals that <see cref="Math.Round(double, int)"/> takes.</summary>
    private const int MostDecimals = 15;

    private readonly double[]? values;
    private readonly int decimals = -1;

    private ValueList(double[] values) => (this.values, Last) = (values, values.Length - 1);

    private ValueList(double origin, double increment, double min, double max)
    {
        (Origin, Increment) = (origin, increment);
        (First, Last) =
            (Math.Ceiling(((min - origin) / increment) - Rounding), Math.Floor(((max - origin) / increment) + Rounding));
        decimals = Enumerable.Range(0, MostDecimals + 1)
            .FirstOrDefault(count => Math.Round(origin, count) == origin && Math.Round(increment, count) == increment, -1);
    }

    public double First { get; }

    public double Last { get; }

    public bool IsEmpty => First > Last;

    /// <summary>The gap between values; null unless they are evenly spaced.</summary>
    public double? Increment { get; }

    /// <summary>The value at position 0 of an evenly spaced list.</summary>
    public double Origin { get; }

    /// <summary>Evenly spaced values are rounded to the decimals that were stated, so that three tenths are 0.3.</summary>
    public double this[double position] => values is not null ? values[(int)position]
        : Origin + (position * Increment!.Value) is var value && decimals > 0 ? Math.Round(value, decimals) + 0.0
        : value + 0.0;

    public static ValueList Evenly(double origin, double increment, double min, double max) => new(origin, increment, min, max);

    public static ValueList Of(IEnumerable<double> values, double min, double max) =>
        new([.. values.Where(value => value >= min && value <= max).Distinct().Order()]);

    /// <summary>A value's position, with a fraction if it lies between two, and that of the end if it lies beyond.</summary>
    public double PositionOf(double value)
    {
        if (values is null)
        {
            return Math.Clamp((value - Origin) / Increment!.Value, First, Last);
        }

        var above = Array.BinarySearch(values, value);
        return above >= 0 ? above
            : ~above == 0 ? First
            : ~above > Last ? Last
            : ~above - ((values[~above] - value) / (values[~above] - values[~above - 1]));
    }

    public double Nearest(double value) => this[Math.Round(PositionOf(value), MidpointRounding.AwayFromZero)];

    public bool Contains(double value) => Math.Abs(Nearest(value) - value) <= Rounding * (Increment ?? Math.Abs(value));
}
