namespace Leeway;

/// <summary>How a value scatters about its nominal one: within a tolerance, or by a distribution with its mean there.</summary>
public sealed record Spread
{
    private Spread(double amount, bool isRelative, Distribution? distribution)
    {
        if (!double.IsFinite(amount) || amount < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, "A spread must be a finite number, 0 or more.");
        }

        (Amount, IsRelative, Distribution) = (amount, isRelative, distribution);
    }

    /// <summary>The tolerance or the standard deviation, as a share of the nominal value if it is relative.</summary>
    internal double Amount { get; private init; }

    internal bool IsRelative { get; }

    /// <summary>Null for a tolerance.</summary>
    internal Distribution? Distribution { get; }

    /// <summary>Anywhere within this distance. Every inequality must hold throughout.</summary>
    public static Spread Within(double amount) => new(amount, isRelative: false, null);

    /// <summary>Anywhere within this percentage of the nominal value.</summary>
    public static Spread WithinPercent(double amount) => new(amount / 100, isRelative: true, null);

    /// <summary>By a distribution with this standard deviation.</summary>
    public static Spread StandardDeviation(double amount, Distribution distribution = Leeway.Distribution.Normal) =>
        new(amount, isRelative: false, distribution);

    /// <summary>By a distribution whose standard deviation is this share of the nominal value.</summary>
    public static Spread CoefficientOfVariation(double amount, Distribution distribution = Leeway.Distribution.Normal) =>
        new(amount, isRelative: true, distribution);

    internal double WidthAt(double nominal) => IsRelative ? Amount * Math.Abs(nominal) : Amount;

    internal Spread Scaled(double factor) => this with { Amount = factor * Amount };
}

/// <summary>The shape of a value's scatter.</summary>
public enum Distribution
{
    /// <summary>Gauss's.</summary>
    Normal,

    /// <summary>Its logarithm is normal. The nominal value must be above 0.</summary>
    Lognormal,

    /// <summary>Evenly within √3 standard deviations.</summary>
    Uniform,

    /// <summary>The largest of many values, such as a yearly peak load.</summary>
    Gumbel,

    /// <summary>With two parameters, as for a strength or a life. The nominal value must be above 0.</summary>
    Weibull,
}
