using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Optimality on a crease, where no single gradient vanishes: some blend of the tangents on its sides must balance, and
/// those tangents must nearly touch the functions at the point (Clarke's condition, to a tolerance).
/// </summary>
internal static class KinkTest
{
    /// <summary>A blend also balances on top of a ridge, which steps of this many scales expose.</summary>
    private const double Sidestep = 1e-3;

    /// <summary>Noise may hide what so short a step would show, so a noisy model is tried this far away too.</summary>
    private const double Stride = 0.3;

    /// <summary>Null if the witnesses support no blend.</summary>
    public static Assessment? Of(Linearisation local, IReadOnlyList<Point> bundlePoints, double[] tolerances)
    {
        var problem = local.Problem;
        List<(Point, Derivatives)> tangents = [];
        foreach (var witness in bundlePoints)
        {
            if (problem.Differentiate(witness, local.Scales, Effort.Quick) is { } slopes)
            {
                tangents.Add((witness, slopes));
            }
        }

        // One tangent is no crease, and is left to the stricter test for smooth points.
        var bundle = tangents.Count > 1 ? new CuttingPlaneModel(local, tangents) : null;
        if (bundle?.Propose(CuttingPlaneModel.JudgingReach) is not { } step)
        {
            return null;
        }

        var kkt = new KktEstimate(new Linearisation(problem, local.Point, bundle.Aggregate(step), local.Scales), tolerances);
        var noise = 4 * local.Derivatives.NoiseOf(kkt.Multipliers);
        var wanted = Accuracy.Demanded(problem).Gain(local.Point.Objective, bundle.Steepness, onKink: true) + noise;
        var threshold = Accuracy.Capped(wanted, problem, local.Point, local.Scales, noise);
        var gap = new OptimalityGap(Math.Max(0, step.Fall), threshold, noise);
        IEnumerable<double[]> Steps(double length) => Enumerable.Range(0, gap.IsNegligible ? 2 * kkt.NullSpace.Rows : 0)
            .Select(k => Vectors.Step(new double[local.Size], k % 2 == 0 ? length : -length, kkt.NullSpace.Row(k / 2)));
        var probe = new DescentProbe(kkt, tolerances, threshold);
        var better = probe.Along(Steps(Sidestep));

        // Slopes too poor to lead back onto the constraints give no better point, but the fall still disproves the blend.
        var found = gap with { Gain = Math.Max(gap.Gain, probe.MostFall) };
        var isBlind = noise > 0 && found.IsNegligible;
        better ??= isBlind ? probe.Along(Steps(Stride), DescentProbe.Lengthenings(problem)) : null;
        return new(found, better, better is null && found.IsNegligible ? kkt.Describe(tolerances, threshold) : null);
    }
}
