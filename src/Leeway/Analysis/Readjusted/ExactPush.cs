using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// Finds a readjusted end of formulas. It solves within a region that grows only while it is in the way, so that the search
/// stays with this optimum, and then looks for a gap on the way to the end.
/// </summary>
internal sealed class ExactPush(Setting setting, Aim aim)
{
    /// <summary>In units: wide enough for an end that is a few times further than predicted.</summary>
    private const double FirstRadius = 4;

    /// <summary>Enough to reach the horizon from the least unit, twelve powers of ten away.</summary>
    private const int MostRegions = 14;

    private const double Growth = 10;

    /// <summary>A wider region that gains less than this share shows an end that is only approached.</summary>
    private const double Levelling = 1e-6;

    /// <summary>A predicted end that costs this many losses shows a valley that bends.</summary>
    private const double Bent = 3;

    /// <summary>Where a search has stuck, a walk starts this share of the distance further out.</summary>
    private const double Stride = 0.1;

    /// <summary>The shares of the way to an end at which an acceptable design must exist too.</summary>
    private static readonly double[] Stations = [1.0 / 3, 2.0 / 3];

    private NumericProblem Problem => setting.Optimum.Problem;

    public Furthest Run()
    {
        var canWalk = aim.Row == 0 && Problem.Size > 1;
        var end = canWalk && IsBent() ? new ProfileWalk(setting, aim).Run(aim.Known, aim.Guess) : null;
        if (end is null || end.Obstacle.Limit == Limit.Unknown)
        {
            end = Outward(end?.Point ?? aim.Known, end?.Point.X ?? aim.Guess);
        }

        if (end.Obstacle.Limit is Limit.Unknown or Limit.Failure)
        {
            end = canWalk ? new ProfileWalk(setting, aim).Run(end.Point, Beyond(end.Point)) : Outward(end.Point, end.Point.X);
        }

        return canWalk && end.Obstacle.Limit != Limit.None ? BeforeAnyGap(end) : end;
    }

    /// <summary>
    /// Whether the predicted end loses far more than was predicted, even allowing for the constraints that it misses.
    /// </summary>
    private bool IsBent() =>
        Problem.Evaluate(aim.Guess) is { Failed: false } guess && aim.Progress(guess) > aim.Progress(aim.Known)
        && SecondDifference.Rise(setting.Optimum, guess, setting.Optimum.Multipliers) > Bent * setting.Acceptance.Loss;

    private double[] Beyond(Point point)
    {
        double[] design = [.. point.X];
        design[aim.Variable] += aim.Sign * Stride * Math.Max(aim.Progress(point), aim.Unit);
        return design;
    }

    private Furthest Outward(Point best, double[] start)
    {
        var origin = setting.Optimum.Point.X;
        var radius = Math.Max(FirstRadius, 2 * setting.Distance(origin, best.X));
        for (var round = 0; round < MostRegions; round++, radius *= Growth)
        {
            var before = aim.Progress(best);
            var (end, isFenced) = Within(setting.Around(origin, radius), start, best);
            if (aim.Progress(end.Point) > aim.Horizon && isFenced)
            {
                return end with { Obstacle = new(Limit.None) };
            }

            if (!isFenced || (round > 0 && aim.Progress(end.Point) - before <= Levelling * before))
            {
                return end;
            }

            (best, start) = (end.Point, end.Point.X);
        }

        return new(best, new(Limit.Unknown));
    }

    private (Furthest End, bool IsFenced) Within((double[] Low, double[] High) region, double[] start, Point known)
    {
        var stretch = new Stretch(setting, Problem, aim, region);
        var (point, obstacle, isFenced) = stretch.Solve(start);
        var slack = Levelling * Math.Max(aim.Unit, aim.Progress(known));
        if (obstacle.Limit is not (Limit.Unknown or Limit.Failure)
            && point is not null && setting.Accepts(point, aim) && aim.Progress(point) >= aim.Progress(known) - slack)
        {
            return (new(aim.Progress(point) > Math.Max(aim.Progress(known), slack) ? point : known, obstacle), isFenced);
        }

        var best = stretch.FurthestSeen is { } passed && aim.Progress(passed) > aim.Progress(known) ? passed : known;
        return (new(best, new(obstacle.Limit == Limit.Failure ? Limit.Failure : Limit.Unknown)), isFenced);
    }

    /// <summary>
    /// A search can leap to another island of acceptable designs. The range then ends on this side of the water.
    /// </summary>
    private Furthest BeforeAnyGap(Furthest end)
    {
        var (origin, reached) = (setting.Optimum.Point.X, aim.Known);
        foreach (var share in Stations.Where(share => share * aim.Progress(end.Point) > aim.Progress(aim.Known)))
        {
            var station = Vectors.Step(origin, share, Vectors.Step(end.Point.X, -1, origin));
            var radius = Math.Max(FirstRadius, setting.Distance(origin, end.Point.X));
            var held =
                new Held(setting, Problem, aim.Variable, station, radius) { IsEnough = point => setting.Accepts(point, aim) };
            if (held.Solve().Point is { } point && setting.Accepts(point, aim))
            {
                reached = point;
                continue;
            }

            return new ProfileWalk(setting, aim).Run(reached, station);
        }

        return end;
    }
}
