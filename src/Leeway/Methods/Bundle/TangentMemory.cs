using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.Bundle;

/// <summary>The tangents that a search has found on the sides of a crease, the latest first.</summary>
internal sealed class TangentMemory(NumericProblem problem, double[] scales)
{
    /// <summary>
    /// Steps end on the crease, where a difference would straddle it. Slopes are taken this share of a step aside.
    /// </summary>
    private const double Aside = 0.02;

    /// <summary>And at least this many scales aside, which is several difference steps.</summary>
    private const double LeastAside = 1e-6;

    /// <summary>Noise lengthens the differences, and slopes are then taken this many of them aside.</summary>
    private const double DifferencesAside = 3;

    /// <summary>A search ends at this share of what the verdict demands.</summary>
    private const double Thoroughness = 0.5;

    private readonly List<(Point Point, Derivatives Slopes)> tangents = [];
    private readonly SeededGenerator random = new(0);

    public int Count => tangents.Count;

    public IReadOnlyList<Point> Points => [.. tangents.Select(tangent => tangent.Point)];

    /// <summary>
    /// Whether noise makes differences so long that those at the end of a step are likely to straddle the crease.
    /// </summary>
    public bool IsNoisy => problem.MayBeNoisy && NoisyAside > LeastAside;

    /// <summary>A forward difference is 2√η scales long, where η is the noise's share of what the objective varies by.</summary>
    private double NoisyAside => tangents.Count == 0 ? 0 : DifferencesAside * 2 * Math.Sqrt(
        tangents[0].Slopes.Noise[0] / Math.Max(tangents.Max(tangent => tangent.Slopes.Variation(0, scales)), double.Epsilon));

    /// <summary>The model that the tangents make around a point.</summary>
    public (Linearisation Centre, CuttingPlaneModel Bundle) At(Point point)
    {
        var centre = new Linearisation(problem, point, tangents[0].Slopes, scales);
        return (centre, new(centre, tangents));
    }

    /// <summary>The fall that is not worth another step.</summary>
    public double Negligible(Linearisation centre, CuttingPlaneModel bundle) => (2 * centre.Derivatives.Noise[0])
        + (Thoroughness * Accuracy.Capped(
            Accuracy.Demanded(problem).Gain(centre.Point.Objective, bundle.Steepness, onKink: true),
            problem, centre.Point, scales));

    public void Add(Point point, Derivatives slopes)
    {
        tangents.RemoveAll(tangent => tangent.Point == point);
        tangents.Insert(0, (point, slopes));
    }

    /// <summary>
    /// Adds the tangent at or just beside the end of a step of this many scales. Null if the model fails there.
    /// </summary>
    public (Point Point, Derivatives Slopes)? LearnBeside(Point near, double length)
    {
        var distance = Math.Max(Aside * length, Math.Clamp(NoisyAside, LeastAside, Accuracy.Close));
        var site = problem.HasExactDerivatives ? near
            : problem.Evaluate([.. near.X.Select((value, j) => value + (scales[j] * random.Between(-distance, distance)))]);
        if (site.Failed || problem.Differentiate(site, scales, Effort.Quick) is not { } slopes)
        {
            return null;
        }

        Add(site, slopes);
        return (site, slopes);
    }

    /// <summary>Tangents that a step relied on are kept; of the others, the oldest go.</summary>
    public void Prune(BundleStep step)
    {
        var idle = tangents.Where((_, k) => Vectors.Largest(step.Shares.Row(k)) == 0).Skip(problem.Size + 2).ToHashSet();
        tangents.RemoveAll(idle.Contains);
    }
}
