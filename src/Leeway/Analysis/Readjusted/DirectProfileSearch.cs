using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// Finds a readjusted end on the problem itself. It solves within a region that grows only while it is in the way, so that the
/// search stays with this optimum. Where evaluations are cheap it then looks for a gap on the way to the end.
/// </summary>
internal sealed class DirectProfileSearch(ProfileContext context, ProfileTarget target)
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

    private NumericProblem Problem => context.Optimum.Problem;

    private bool CanWalk => target.Row == 0 && Problem.Size > 1;

    public ProfileEnd Run()
    {
        var end = CanWalk && IsBent() ? new ProfileRootSearch(context, target).Run(target.Known, target.Guess) : null;
        if (end is null || end.Obstacle.Limit == Limit.Unknown)
        {
            end = Outward(end?.Point ?? target.Known, end?.Point.X ?? target.Guess);
        }

        // Constraints are often degenerate at an optimum, and the KKT conditions then do not show that nothing can move.
        if (CanWalk && end.Obstacle.Limit == Limit.Constraint && !context.IsBeyond(end.Point, context.Optimum.Point, target)
            && Acceptable(Beyond(end.Point), FirstRadius) is { } further)
        {
            end = Outward(further, further.X);
        }

        end = end.Obstacle.Limit is Limit.Unknown or Limit.Failure ? Resume(end.Point) : end;
        return CanWalk && Problem.IsCheap && end.Obstacle.Limit != Limit.None ? BeforeAnyGap(end) : end;
    }

    /// <summary>
    /// Goes on from where a search has stuck. A failure ends a range only if no readjustment was found that avoids it.
    /// </summary>
    public ProfileEnd Resume(Point stuck) => CanWalk ? new ProfileRootSearch(context, target).Run(stuck, Beyond(stuck))
        : Outward(stuck, stuck.X) is var end && end.Obstacle.Limit == Limit.Failure && Problem.Size > 1
            ? new(end.Point, new(Limit.Unknown))
            : end;

    /// <summary>
    /// Whether the predicted end loses far more than was predicted, even allowing for the constraints that it misses.
    /// </summary>
    private bool IsBent() =>
        Problem.Evaluate(target.Guess) is { Failed: false } guess && target.Progress(guess) > target.Progress(target.Known)
        && SecondDifference.Rise(context.Optimum, guess, context.Optimum.Multipliers) > Bent * context.Acceptance.Loss;

    private double[] Beyond(Point point)
    {
        double[] design = [.. point.X];
        design[target.Variable] += target.Sign * Stride * Math.Max(target.Progress(point), target.Unit);
        return design;
    }

    /// <summary>An acceptable design with the variable held as in a start, and the others within some units of it.</summary>
    private Point? Acceptable(double[] start, double radius)
    {
        var held = new FixedVariableProblem(context, Problem, target.Variable, start, radius)
        {
            IsEnough = point => context.Accepts(point, target),
        };
        return held.Solve().Point is { } found && context.Accepts(found, target) ? found : null;
    }

    private ProfileEnd Outward(Point best, double[] start)
    {
        var origin = context.Optimum.Point.X;
        var radius = Math.Max(FirstRadius, 2 * context.Distance(origin, best.X));
        for (var round = 0; round < MostRegions; round++, radius *= Growth)
        {
            var before = target.Progress(best);
            var (end, isOnRegionEdge) = Within(context.Around(origin, radius), start, best);
            if (target.Progress(end.Point) > target.Horizon && isOnRegionEdge)
            {
                return end with { Obstacle = new(Limit.None) };
            }

            if (!isOnRegionEdge || (round > 0 && target.Progress(end.Point) - before <= Levelling * before))
            {
                return end;
            }

            (best, start) = (end.Point, end.Point.X);
        }

        return new(best, new(Limit.Unknown));
    }

    private (ProfileEnd End, bool IsFenced) Within((double[] Low, double[] High) region, double[] start, Point known)
    {
        var subproblem = new ProfileSubproblem(context, Problem, target, region);
        var (point, obstacle, isOnRegionEdge) = subproblem.Solve(start);
        var slack = Levelling * Math.Max(target.Unit, target.Progress(known));
        if (obstacle.Limit is not (Limit.Unknown or Limit.Failure)
            && point is not null && context.Accepts(point, target) && target.Progress(point) >= target.Progress(known) - slack)
        {
            return (new(target.Progress(point) > Math.Max(target.Progress(known), slack) ? point : known, obstacle),
                isOnRegionEdge);
        }

        var best = subproblem.FurthestSeen is { } passed && target.Progress(passed) > target.Progress(known) ? passed : known;
        return (new(best, new(obstacle.Limit == Limit.Failure ? Limit.Failure : Limit.Unknown)), isOnRegionEdge);
    }

    /// <summary>
    /// A search can jump to acceptable designs that are not connected to the optimum. The range then ends before the gap.
    /// </summary>
    private ProfileEnd BeforeAnyGap(ProfileEnd end)
    {
        var (origin, reached) = (context.Optimum.Point.X, target.Known);
        foreach (var share in Stations.Where(share => share * target.Progress(end.Point) > target.Progress(target.Known)))
        {
            var station = Vectors.Step(origin, share, Vectors.Step(end.Point.X, -1, origin));
            var radius = Math.Max(FirstRadius, context.Distance(origin, end.Point.X));
            if (Acceptable(station, radius) is { } point)
            {
                reached = point;
                continue;
            }

            return new ProfileRootSearch(context, target).Run(reached, station);
        }

        return end;
    }
}
