namespace Leeway.Problems;

/// <summary>The structure of an objective that is a sum of squares.</summary>
/// <param name="Entries">In the order stated. Their residuals follow one another.</param>
/// <param name="Residuals">The measured values less the model's, each over its sigma.</param>
/// <param name="Terms">What is squared and added up: the residuals, after any robust loss.</param>
internal sealed record CompiledFit(IReadOnlyList<FitEntry> Entries, IRowFunction Residuals, IRowFunction Terms)
{
    /// <summary>The problem with another <see cref="FitEntry.Spread"/> for each entry; null unless one needs that.</summary>
    public Func<double[], CompiledProblem>? WithSpreads { get; init; }
}

/// <summary>One set of measurements.</summary>
/// <param name="Name">As stated.</param>
/// <param name="Rows">Its residuals.</param>
/// <param name="Each">Its indices, if it is repeated.</param>
/// <param name="HasSigma">Whether its residuals are counted in standard deviations that the user gave.</param>
/// <param name="Loss">How it counts large residuals.</param>
/// <param name="Spread">The standard deviation by which a robust loss judges them. Infinite until it is estimated.</param>
/// <param name="Plot">Null for a single measurement.</param>
internal sealed record FitEntry(string Name, Range Rows, Each? Each, bool HasSigma, RobustLoss Loss, double Spread, FitPlot? Plot)
{
    /// <summary>The residual beyond which the loss is no longer a square.</summary>
    public double Threshold => Loss == RobustLoss.None ? double.PositiveInfinity : Spread * RobustResidual.Threshold(Loss);
}

/// <summary>What is drawn of an entry.</summary>
/// <param name="XLabel">Null if the points are drawn by their numbers.</param>
/// <param name="YLabel">What was measured.</param>
/// <param name="Points">For each point that is drawn, its position, measured value, model's value and residual.</param>
/// <param name="Curve">Positions between the points, each followed by the model's value. It has no rows if unknown.</param>
internal sealed record FitPlot(string? XLabel, string YLabel, IRowFunction Points, IRowFunction Curve);
