using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>How well a fit matches its data, and how well the data determine its variables.</summary>
public sealed record FitResult
{
    internal FitResult()
    {
    }

    /// <summary>
    /// The residuals, less the independent combinations of variables that were fitted. Null if the slopes were not found.
    /// </summary>
    public int? DegreesOfFreedom { get; internal init; }

    /// <summary>
    /// The residuals' estimated standard deviation. Where sigmas were given it is counted in them, and should be near 1.
    /// </summary>
    public double? StandardDeviation { get; internal init; }

    /// <summary>
    /// The confidence level that set the loss, which makes the readjusted ranges profile intervals. Null if it was set otherwise.
    /// </summary>
    public double? Confidence { get; internal init; }

    /// <summary>
    /// For each variable, from the residuals' slopes. One that is undetermined, or is fixed by a limit, has none.
    /// </summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Between each two of the variables that have standard errors.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, double>> Correlations { get; internal init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, double>>.Empty;

    /// <summary>The variables that can change, alone or together, without changing any residual to the first order.</summary>
    public IReadOnlyList<string> Undetermined { get; internal init; } = [];

    /// <summary>Each set of measurements, by its name.</summary>
    public IReadOnlyDictionary<string, FitEntryResult> Entries { get; internal init; } =
        ReadOnlyDictionary<string, FitEntryResult>.Empty;
}

/// <summary>How well a fit matches one set of measurements.</summary>
public sealed record FitEntryResult
{
    internal FitEntryResult()
    {
    }

    /// <summary>How many measurements there are.</summary>
    public int Points { get; internal init; }

    /// <summary>The root mean square of their residuals, each over its sigma.</summary>
    public double RootMeanSquare { get; internal init; }

    /// <summary>For a robust loss, the residual beyond which it no longer counts the square.</summary>
    public double? Threshold { get; internal init; }

    /// <summary>The measurements that lie too far off to be chance, worst first, with their residuals. At most 100.</summary>
    public IReadOnlyDictionary<string, double> Outliers { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    internal FitPicture? Picture { get; init; }
}

/// <summary>The numbers behind the plots of one set of measurements.</summary>
/// <param name="XLabel">Null if the points are drawn by their numbers.</param>
/// <param name="YLabel">What was measured.</param>
/// <param name="Points">Those that are drawn.</param>
/// <param name="Curve">The model between them; empty if that is not known.</param>
internal sealed record FitPicture(string? XLabel, string YLabel, FitPoint[] Points, (double X, double Y)[] Curve);

internal readonly record struct FitPoint(double X, double Measured, double Model, double Residual);
