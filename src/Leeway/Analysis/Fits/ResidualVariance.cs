using Leeway.Problems;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Leeway.Analysis.Fits;

/// <summary>
/// The variance of a fit's residuals, and what follows from it. For a robust loss these are Huber's first formula (Robust
/// Statistics, section 7.6) and Schrader and Hettmansperger's test (Biometrika 67, 1980), which reduce to the usual ones.
/// </summary>
internal sealed class ResidualVariance
{
    private readonly int freedom;

    /// <summary>The mean slope of the influence function: the share of the residuals that count as squares.</summary>
    private readonly double weight;
    private readonly double correction;

    /// <param name="fit">The entries.</param>
    /// <param name="residuals">Before any robust loss.</param>
    /// <param name="freedom">The degrees of freedom.</param>
    public ResidualVariance(CompiledFit fit, double[] residuals, int freedom)
    {
        (double Influence, double Slope)[] terms = [.. fit.Entries.SelectMany(entry => residuals[entry.Rows].Select(residual =>
            double.IsFinite(entry.Threshold) && RobustResidual.Of(entry.Loss, residual / entry.Threshold) is var robust
                ? (robust.Influence * entry.Threshold, robust.InfluenceSlope)
                : (residual, 1)))];
        var mean = terms.Average(term => term.Slope);
        var scatter = terms.Average(term => (term.Slope - mean) * (term.Slope - mean));
        (this.freedom, weight) = (freedom, mean);
        correction = 1 + ((1 - ((double)freedom / terms.Length)) * scatter / (mean * mean));
        Estimate = freedom > 0 && mean > 0 ? terms.Sum(term => term.Influence * term.Influence) / freedom / (mean * mean) : null;
        IsGiven = fit.Entries.All(entry => entry is { HasSigma: true, Loss: RobustLoss.None });
    }

    /// <summary>From the residuals themselves; null if they are too few.</summary>
    public double? Estimate { get; }

    /// <summary>Whether the sigmas are taken at their word, so that the variance is 1.</summary>
    public bool IsGiven { get; }

    /// <summary>What <see cref="Covariance"/> is multiplied by.</summary>
    public double? Factor => IsGiven ? 1 : correction * correction * Estimate;

    /// <summary>The chance that residuals with the sigmas given would be this large.</summary>
    public double ChanceOfMisfit =>
        IsGiven && Estimate is { } variance ? SpecialFunctions.GammaUpperRegularized(freedom / 2.0, variance * freedom / 2) : 1;

    /// <summary>The rise of the objective at the ends of one variable's profile interval: by χ², or else by F.</summary>
    public double? Rise(double confidence) => IsGiven
        ? Math.Pow(Normal.InvCDF(0, 1, (1 + confidence) / 2), 2)
        : Estimate is { } variance ? weight * variance * Math.Pow(StudentT.InvCDF(0, 1, freedom, (1 + confidence) / 2), 2) : null;
}
