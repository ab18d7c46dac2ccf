using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// The report's search with none of the additions of <see cref="MixtureSearch"/>: its differences (section 6), its steps (a) to
/// (d) with only the last step as V′ (section 5), and its two tests of convergence (appendix F).
/// </summary>
/// <param name="problem">What is searched.</param>
/// <param name="domain">Where lines may go.</param>
/// <param name="start">The first base point.</param>
/// <param name="scales">1 for a fraction.</param>
/// <param name="shortLine">The report's e_λ. With 0, the t procedure is bypassed.</param>
internal sealed class PlainSearch(NumericProblem problem, ReducedSpace domain, Point start, double[] scales, double shortLine)
{
    /// <summary>The report's difference step is this share of a fraction, and at least the second figure.</summary>
    private const double StepShare = 0.0015625, LeastStep = 0.000625;

    /// <summary>The first line is tried this far out, and each other as far as the last. The report does not say.</summary>
    private const double FirstDistance = 0.1;

    /// <summary>A trial that is too far is cut back, and one that still rises is lengthened, by this factor.</summary>
    private const double Stretch = 3;

    /// <summary>Enough to change the distance by a factor of 1e14.</summary>
    private const int MostStretches = 30;

    /// <summary>The t that are tried for a bracket. A narrow ridge crowds the peak against 1.</summary>
    private static readonly double[] Turns = [0.5, 0.9, 0.99, 0.999, 1];

    private readonly int mostSteps = 200 + (50 * domain.Size);
    private Point point = start;
    private double stride = FirstDistance;
    private int steps;

    public SearchOutcome Run()
    {
        try
        {
            return Iterate();
        }
        catch (RunStoppedException stopped)
        {
            return Outcome(stopped.Reason, stopped.Message);
        }
    }

    private SearchOutcome Outcome(StopReason stop, string? cause = null) => new(point, stop, steps, scales) { Cause = cause };

    private SearchOutcome Iterate()
    {
        var (previous, lastGain, steepest) = ((double[]?)null, double.PositiveInfinity, 0.0);
        while (steps < mostSteps)
        {
            if (Gradient() is not { } gradient)
            {
                return Outcome(StopReason.ModelFailed, "the model fails on both sides of the design");
            }

            // The report's tolerances are in seconds of impulse. Here they are the gain that the verdict would let pass.
            steepest = Math.Max(steepest, Vectors.Norm(gradient));
            var tolerance = Accuracy.Demanded(problem).Gain(point.Objective, steepest);
            var here = new BasePoint(problem, domain, point, gradient, tolerance);
            var line = Search(here, gradient);
            if (line.Distance < shortLine && previous is not null)
            {
                line = Turn(here, line, previous);
            }

            (point, previous, stride) = (line.Best, line.Direction, line.Distance);
            steps += line.Distance > 0 ? 1 : 0;
            if (line.Distance == 0 || lastGain + line.Height <= tolerance)
            {
                return Outcome(StopReason.Converged);
            }

            lastGain = line.Height;
        }

        return Outcome(StopReason.Budget, FormattableString.Invariant($"the search took its limit of {mostSteps} iterations"));
    }

    /// <summary>Eq. 33. A side is cut short at a limiting plane, and dropped if the model fails there.</summary>
    private double[]? Gradient()
    {
        var axes = Matrix.Identity(domain.Size).RowList();
        var sides = axes.SelectMany((axis, k) => ((double[])[1, -1]).Select(sign => (Axis: axis, Distance: sign * Math.Min(
            Math.Max(StepShare * Math.Abs(domain.Coordinate(point.X, k)), LeastStep),
            domain.Reach(point.X, Scaled.By(sign, axis)))))).ToList();
        var ends = problem.Evaluate(
                [.. sides.Select(side => side.Distance == 0 ? point.X : domain.Design(point.X, side.Distance, side.Axis))])
            .Zip(sides, (end, side) => end.Failed ? (X: 0, Y: point.Objective) : (X: side.Distance, Y: end.Objective)).ToList();
        double[] gradient = [.. ends.Chunk(2).Select(pair => (pair[1].Y - pair[0].Y) / (pair[0].X - pair[1].X))];

        // In a corner an axis may be blocked both ways, and other directions are needed.
        return Vectors.AreFinite(gradient) ? gradient
            : problem.Differentiate(point, scales, Effort.Quick) is { } slopes ? domain.Gradient(slopes)
            : null;
    }

    /// <summary>Eq. 14 and 18: the best of the lines √(1 - t²) U + t V′.</summary>
    private Line Turn(BasePoint here, Line steepest, double[] previous)
    {
        var best = steepest;
        (double X, double Y) At(double t)
        {
            var line = Search(here, Vectors.Step(Scaled.By(Math.Sqrt(1 - (t * t)), steepest.Direction), t, previous));
            best = line.Height > best.Height ? line : best;
            return (t, line.Height);
        }

        List<(double X, double Y)> tried = [(0, steepest.Height)];
        Walk(1);
        if (best == steepest)
        {
            tried.Reverse();
            Walk(-1);
        }

        tried.Sort();
        if (tried.FindIndex(trial => trial.Y == best.Height) is > 0 and var top && top < tried.Count - 1)
        {
            new Bracket(t => At(t).Y, tried[top - 1], tried[top], tried[top + 1]).Narrow(here.Negligible);
        }

        return best;

        void Walk(int sign)
        {
            for (var k = 0; k < Turns.Length && tried[^1].Y == best.Height; k++)
            {
                tried.Add(At(sign * Turns[k]));
            }
        }
    }

    /// <summary>Eq. 17: the peak of a line, which is at the base, at the nearest limiting plane, or within a bracket.</summary>
    private Line Search(BasePoint here, double[] heading)
    {
        var direction = domain.Slide(point.X, heading);
        direction = Scaled.By(Vectors.Norm(direction) is > 0 and var length ? 1 / length : 0, direction);
        var (reach, slope) = (domain.Reach(point.X, direction), Vectors.Dot(here.Gradient, direction));
        var points = new Dictionary<double, Point> { [0] = point };
        (double X, double Y) At(double along) => (points[along] = problem.Evaluate(domain.Design(point.X, along, direction)))
            is { Failed: false } there ? (along, point.Objective - there.Objective) : (along, double.NegativeInfinity);
        Line Ending((double X, double Y) peak) => new(direction, peak.X, points[peak.X], peak.Y, null);
        if (!(slope > 0 && reach > 0))
        {
            return Ending((0, 0));
        }

        (double X, double Y) left = (0, 0), best = At(Math.Min(stride, reach)), right = best;
        for (var k = 0; k < MostStretches && best.Y <= 0 && slope * best.X > here.Negligible; k++)
        {
            (best, right) = (At(best.X / Stretch), best);
        }

        for (var k = 0; k < MostStretches && best.Y > 0 && right == best && best.X < reach; k++)
        {
            right = At(Math.Min(Stretch * best.X, reach));
            (left, best) = right.Y > best.Y ? (best, right) : (left, best);
        }

        // The line's end is its peak only if the line still rises just before it.
        if (best.Y > 0 && right == best && At(Math.Max(best.X - Bracket.Accuracy, (left.X + best.X) / 2)) is var before
            && before.Y > best.Y)
        {
            best = before;
        }

        return best.Y <= 0 ? Ending((0, 0))
            : right == best ? Ending(best)
            : Ending(new Bracket(along => At(along).Y, left, best, right).Narrow(here.Negligible));
    }
}
