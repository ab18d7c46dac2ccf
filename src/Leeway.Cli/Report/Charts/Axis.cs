using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Charts;

/// <summary>A range of values and its label. <paramref name="Low"/> is below <paramref name="High"/>.</summary>
internal sealed record Axis(double Low, double High, string Label = "")
{
    /// <summary>A range narrower than this share of its values has too few doubles in it to be divided.</summary>
    private const double Narrowest = 1e-12;

    /// <summary>A tick this share of a step outside the range is on its end, but for rounding.</summary>
    private const double Slack = 1e-4;

    public bool IsLogarithmic { get; init; }

    /// <summary>Whether it counts something, so that its ticks are whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Holds all the finite values, with a share of its length to spare at each end.</summary>
    public static Axis Around(IEnumerable<double> values, string label = "", double spare = 0.06)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (low, high) = (finite.Min(), finite.Max());
        var margin = high - low > Narrowest * Math.Abs(low) ? spare * (high - low) : low == 0 ? 1 : Math.Abs(low) / 10;
        return new(low - margin, high + margin, label);
    }

    /// <summary>Whole decades that hold all the positive values.</summary>
    public static Axis Decades(IEnumerable<double> values, string label = "")
    {
        var powers = values.Where(value => value is > 0 and < double.PositiveInfinity).Select(Math.Log10).DefaultIfEmpty()
            .ToList();
        var (low, high) = (Math.Ceiling(powers.Min()) - 1, Math.Floor(powers.Max()) + 1);
        return new(Math.Pow(10, low), Math.Pow(10, high), label) { IsLogarithmic = true };
    }

    /// <summary>From 0 to a last count.</summary>
    public static Axis Counting(double last, string label) => new(0, Math.Max(1, last) * 1.03, label) { IsWhole = true };

    /// <summary>0 at the low end and 1 at the high one.</summary>
    public double Share(double value) => IsLogarithmic
        ? (Math.Log(Math.Max(value, double.Epsilon)) - Math.Log(Low)) / (Math.Log(High) - Math.Log(Low))
        : (value - Low) / (High - Low);

    public double Clamp(double value) => Math.Min(High, Math.Max(Low, value));

    /// <summary>Round values, at most about so many, each with its text.</summary>
    public IEnumerable<(double Value, string Text)> Ticks(int most)
    {
        var (low, high) = IsLogarithmic ? (Math.Log10(Low), Math.Log10(High)) : (Low, High);
        var rough = Math.Max((high - low) / most, IsWhole || IsLogarithmic ? 1 : 0);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * (rough / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Ceiling((low / step) - Slack);
        return Enumerable.Range(0, most + 1).Select(k => (first + k) * step).Where(value => value <= high + (Slack * step))
            .Distinct()
            .Select(value => IsLogarithmic ? Math.Pow(10, value) : value).Select(value => (value, Figures.Of(value, digits: 14)));
    }
}
