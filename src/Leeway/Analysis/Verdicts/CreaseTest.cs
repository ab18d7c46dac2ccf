using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Verdicts;

/// <summary>
/// Optimality on a crease, where no single gradient vanishes: some blend of the tangents on its sides must balance, and
/// those tangents must nearly touch the functions at the point (Clarke's condition, to a tolerance).
/// </summary>
internal sealed record CreaseTest(Balance Balance, Shortfall Shortfall, Point? Better)
{
    /// <summary>A blend also balances on top of a ridge, which steps of this many scales expose.</summary>
    private const double Sidestep = 1e-3;

    /// <summary>Noise may hide what so short a step would show, so a noisy model is tried this far away too.</summary>
    private const double Stride = 0.3;

    /// <summary>Null if the witnesses support no blend.</summary>
    public static CreaseTest? Of(Linearisation local, IReadOnlyList<Point> witnesses, double[] tolerances)
    {
        var problem = local.Problem;
        List<(Point, Slopes)> tangents = [];
        foreach (var witness in witnesses)
        {
            if (problem.Differentiate(witness, local.Scales, Effort.Quick) is { } slopes)
            {
                tangents.Add((witness, slopes));
            }
        }

        // One tangent is no crease, and is left to the stricter test for smooth points.
        var bundle = tangents.Count > 1 ? new Bundle(local, tangents) : null;
        if (bundle?.Propose(Bundle.JudgingReach) is not { } step)
        {
            return null;
        }

        var balance = new Balance(new Linearisation(problem, local.Point, bundle.Blend(step), local.Scales), tolerances);
        var noise = 4 * local.Slopes.NoiseOf(balance.Weights);
        var threshold = Accuracy.Demanded(problem).Gain(local.Point.Objective, bundle.Steepness, onCrease: true) + noise;
        var shortfall = new Shortfall(Math.Max(0, step.Fall), threshold, noise);
        IEnumerable<double[]> Steps(double length) => Enumerable.Range(0, shortfall.IsNegligible ? 2 * balance.Free.Rows : 0)
            .Select(k => Vectors.Step(new double[local.Size], k % 2 == 0 ? length : -length, balance.Free.Row(k / 2)));
        var challenger = new Challenger(balance, tolerances, threshold);
        var better = challenger.Along(Steps(Sidestep));

        // Slopes too poor to lead back onto the constraints give no better point, but the fall still disproves the blend.
        var found = shortfall with { Gain = Math.Max(shortfall.Gain, challenger.MostFall) };
        var isBlind = noise > 0 && found.IsNegligible;
        return new(
            balance, found, better ?? (isBlind ? challenger.Along(Steps(Stride), Challenger.Lengthenings(problem)) : null));
    }
}
