using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// A ray that starts along the active surface and is corrected back onto it at each distance. The correction is across the
/// surface as it lies at the optimum, and is found by Broyden's second method, so no new derivatives are needed. It
/// grows as the square of the distance, which gives each visit a close first guess from the one before.
/// </summary>
internal sealed class CorrectedRay(Acceptance acceptance, ISurface surface, double[] direction, RangeAccuracy accuracy)
    : Ray(acceptance.Optimum, direction)
{
    private readonly List<(double[] Left, double[] Right)> updates = [];
    private double[] correctionRate = new double[surface.Rows.Length];

    public override bool IsStraight => false;

    /// <summary>The rules of mixtures that have room at the optimum.</summary>
    private IEnumerable<Rule> OpenRules => Rules.Where(rule => !acceptance.IsActive(rule.Row));

    public override IEnumerable<Request> Visit(double t)
    {
        var correction = Vectors.Step(new double[correctionRate.Length], t * t, correctionRate);
        (double[] Step, double[] Gap)? previous = null;
        for (var attempt = 1; ; attempt++)
        {
            var design = Vectors.Step(Vectors.Step(Optimum.Point.X, t, Direction), 1, surface.Across(correction));
            var beyond = Beyond(design);
            if (beyond is not null && attempt > 1)
            {
                Settle(new(t, null, beyond), correction);
                yield break;
            }

            var request = new Request(design);
            yield return request;
            if (request.Answer is not { Failed: false } point)
            {
                Settle(new(t, null, new(Limit.Failure)), null);
                yield break;
            }

            var gap = Gap(point);
            var astray = surface.Independent.Where(i => !IsOnLimit(point, i)).Select(i => surface.Rows[i]).FirstOrDefault();
            if (astray == 0)
            {
                var missed = surface.Rows.FirstOrDefault(row => !IsMet(point, row));
                var obstacle = beyond ?? (missed > 0 ? new(Limit.Constraint, missed) : null);
                Settle(new(t, obstacle is null ? point : null, obstacle), correction);
                yield break;
            }

            var isDiverging = previous is { } last && attempt > 2 && Vectors.Norm(gap) > 2 * Vectors.Norm(last.Gap);
            if (attempt == accuracy.Corrections || isDiverging)
            {
                Settle(new(t, null, new(Limit.Constraint, astray)), null);
                yield break;
            }

            if (previous is { } before)
            {
                Learn(before.Step, Vectors.Step(gap, -1, before.Gap));
            }

            var step = Undo(gap);
            Vectors.Scale(step, -1);
            Vectors.AddScaled(correction, 1, step);
            previous = (step, gap);
        }
    }

    /// <summary>
    /// The values that count as on its limit for the surface's i-th row. An inequality may be as far inside as is negligible,
    /// both in its cost and as a distance, which saves a costly model most of its corrections.
    /// </summary>
    private (double Low, double High) Band(int i)
    {
        var row = surface.Rows[i];
        var high =
            Math.Min(Optimum.Tolerances[row], Optimum.Problem.MayBeNoisy ? double.PositiveInfinity : acceptance.Resolution(row));
        var price = Math.Abs(Optimum.Multipliers[row]) * surface.Rows.Length;
        var unit = Math.Min(surface.Lengths[i], acceptance.Loss / price ?? 0);
        var spare = Optimum.Problem.IsEquality[row] ? 0 : accuracy.Precision * unit;
        return (-Math.Max(high, spare), high);
    }

    /// <summary>The bound or rule that a design is outside of, if any.</summary>
    private Obstacle? Beyond(double[] design) => !design.AsSpan().SequenceEqual(Optimum.Problem.Clamp(design)) ? new(Limit.Bound)
        : OpenRules.FirstOrDefault(rule => rule.Excess(design) > 0) is { } broken ? new(Limit.Constraint, broken.Row) : null;

    private bool IsOnLimit(Point point, int i) =>
        Band(i) is var (low, high) && point.Values[surface.Rows[i]] is var value && value >= low && value <= high;

    private bool IsMet(Point point, int row) => Optimum.Problem.Excess(point, row) <= Optimum.Tolerances[row];

    /// <summary>The distance from the middle of each independent row's band.</summary>
    private double[] Gap(Point point)
    {
        var gap = new double[surface.Rows.Length];
        foreach (var i in surface.Independent)
        {
            var (low, high) = Band(i);
            gap[i] = (point.Values[surface.Rows[i]] - ((low + high) / 2)) / surface.Lengths[i];
        }

        return gap;
    }

    /// <summary>The correction that would cause a gap: the inverse Jacobian, as the identity plus updates of rank one.</summary>
    private double[] Undo(double[] gap)
    {
        double[] correction = [.. gap];
        foreach (var (left, right) in updates)
        {
            Vectors.AddScaled(correction, Vectors.Dot(right, gap), left);
        }

        return correction;
    }

    private void Learn(double[] step, double[] change)
    {
        var square = Vectors.Dot(change, change);
        var noise = surface.Independent.Max(i => acceptance.Resolution(surface.Rows[i]) / surface.Lengths[i]);
        if (square > noise * noise)
        {
            var left = Vectors.Step(step, -1, Undo(change));
            Vectors.Scale(left, 1 / square);
            updates.Add((left, change));
        }
    }

    /// <summary>Ends a visit. A correction that was found predicts the next one, and where the bent way meets a bound.</summary>
    private void Settle(RaySample sample, double[]? correction)
    {
        Last = sample;
        if (correction is null || sample.Point is null)
        {
            updates.Clear();
        }

        if (correction is null || !Vectors.AreFinite(correction))
        {
            return;
        }

        correctionRate = Array.ConvertAll(correction, entry => entry / (sample.T * sample.T));
        var (bend, x, problem) = (surface.Across(correctionRate), Optimum.Point.X, Optimum.Problem);
        Edge = Enumerable.Range(0, x.Length).Min(j => Math.Min(
            new Parabola(x[j] - problem.Upper[j], Direction[j], 2 * bend[j]).Crossing,
            new Parabola(problem.Lower[j] - x[j], -Direction[j], -2 * bend[j]).Crossing));
        AtEdge = new(Limit.Bound);
        foreach (var rule in OpenRules)
        {
            StopAt(rule,
                new Parabola(rule.Excess(x), Vectors.Dot(rule.Normal, Direction), 2 * Vectors.Dot(rule.Normal, bend)).Crossing);
        }
    }
}
