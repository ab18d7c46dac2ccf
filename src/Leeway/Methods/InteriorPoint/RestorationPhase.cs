using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// The feasibility restoration phase (Wächter and Biegler, section 3.3): the same iteration, run on the
/// <see cref="ElasticProblem"/> until the violation has fallen and the filter of the main iteration accepts the design.
/// </summary>
internal sealed class RestorationPhase
{
    /// <summary>The price of violation against the barrier and the proximal term: their ρ.</summary>
    private const double Penalty = 1000;

    /// <summary>
    /// The phase ends once this share of the violation is left. The paper's share, the second, often leads straight back to the
    /// same trouble, so it serves only when the phase can do no better.
    /// </summary>
    private const double Restored = 0.1, BarelyRestored = 0.9;

    private readonly BarrierState outer;
    private readonly Filter filter;
    private readonly ElasticProblem elastic;
    private readonly double firstViolation;

    private RestorationPhase(BarrierState outer, Filter filter, double mu)
    {
        (this.outer, this.filter, firstViolation) = (outer, filter, outer.Position.Violation);
        elastic = new(outer.Local.Problem, outer.Local.Units, outer.Position.Point.X, Math.Sqrt(mu) / Penalty);
    }

    /// <summary>
    /// Moves the main iteration to a design of less violation. Returns whether it can go on from there, and the iterations taken.
    /// </summary>
    public static (bool IsRestored, int Iterations) Run(BarrierState outer, Filter filter, int mostIterations)
    {
        filter.Add(outer.Position, outer.Mu);
        var mu = Math.Max(outer.Mu, Vectors.Largest(outer.Position.Residuals));
        return new RestorationPhase(outer, filter, mu).Run(mu, mostIterations);
    }

    public bool IsFinished(BarrierState inner) => IsAcceptable(Original(inner.Position), Restored);

    /// <summary>The phase's own restoration: with the design held, the elastic variables can meet every constraint.</summary>
    public bool Recentre(BarrierState inner)
    {
        var original = Original(inner.Position);
        var point = elastic.Centred(original.Point, original.Residuals, inner.Mu / Penalty);
        var centred = new Position(point, SlacksAt(point, original), inner.Slacks, inner.Local.Units);
        return centred.Violation < inner.Position.Violation / 2 && inner.MoveTo(centred);
    }

    private (bool IsRestored, int Iterations) Run(double mu, int mostIterations)
    {
        var point = elastic.Centred(outer.Position.Point, outer.Position.Residuals, mu / Penalty);
        if (elastic.Differentiate(point, elastic.Scales, outer.Effort) is not { } slopes)
        {
            return (false, 0);
        }

        var units = new Units(elastic.Scales, [1 / Penalty, .. Vectors.Filled(elastic.Rows - 1, 1)]);
        var inner = new BarrierState(new(elastic, point, slopes, units), new(elastic), mu, SlacksAt(point, outer.Position));
        inner.Effort = outer.Effort;
        inner.ResetMultipliers(product: 1, ceiling: Penalty);
        var search = new InteriorPointSearch(inner, mostIterations, this);
        search.Run();
        var reached = Original(inner.Position);
        var hasMoved = reached.Violation < firstViolation && outer.MoveTo(reached);
        return (hasMoved && IsAcceptable(reached, BarelyRestored), search.Iterations);
    }

    private bool IsAcceptable(Position position, double share) =>
        position.Violation <= share * firstViolation && filter.Allows(position, outer.Mu);

    /// <summary>The elastic variables' slacks go between those of the design's bounds and those of the inequalities.</summary>
    private double[] SlacksAt(Point point, Position original) =>
    [
        .. original.Slacks.AsSpan(0, outer.Slacks.Bounds.Length),
        .. point.X.AsSpan(original.Point.X.Length),
        .. original.Slacks.AsSpan(outer.Slacks.Bounds.Length),
    ];

    private Position Original(Position position) => new(
        position.Point.Source!,
        [.. position.Slacks[..outer.Slacks.Bounds.Length], .. position.Slacks[^outer.Slacks.Inequalities.Length..]],
        outer.Slacks,
        outer.Local.Units);
}
