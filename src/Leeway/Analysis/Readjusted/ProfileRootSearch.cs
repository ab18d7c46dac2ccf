using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// Finds a readjusted end the plain way: hold the variable, re-optimise the rest, and seek the distance at which that spends
/// the loss. It follows bent valleys and kinks, along which a <see cref="ProfileSubproblem"/> crawls.
/// </summary>
internal sealed class ProfileRootSearch(ProfileContext context, ProfileTarget target)
{
    /// <summary>Enough to halve a bracket down to its precision.</summary>
    private const int MostSteps = 30;

    /// <summary>The share of its distance to which an end is found where there are no values to interpolate.</summary>
    private const double Precision = 1e-5;

    /// <summary>The most by which the distance grows in a step.</summary>
    private const double Growth = 3;

    private Optimum Optimum => context.Optimum;

    /// <param name="inside">An acceptable design.</param>
    /// <param name="start">The first design to readjust, which is further out.</param>
    public ProfileEnd Run(Point inside, double[] start)
    {
        var (origin, j, loss) = (Optimum.Point.X, target.Variable, context.Acceptance.Loss ?? double.PositiveInfinity);
        var bound = (target.Sign > 0 ? Optimum.Problem.Upper : Optimum.Problem.Lower)[j];
        (double Distance, Obstacle Obstacle) outside = (double.PositiveInfinity, new(Limit.Unknown));
        (double Distance, double Rise)? last = null;
        for (var step = 0; step < MostSteps && context.MaySpend() && target.Sign * (start[j] - inside.X[j]) > 0; step++)
        {
            start = Optimum.Problem.Clamp(start);
            var distance = target.Sign * (start[j] - origin[j]);
            var radius = Growth * Math.Max(1, context.Distance(origin, start));
            var (point, isFeasible, isConclusive) = new FixedVariableProblem(context, Optimum.Problem, j, start, radius).Solve();
            var rise = isFeasible ? point?.Objective - Optimum.Point.Objective : null;
            if (point is not null && context.Accepts(point, target))
            {
                inside = point;
                if (point.X[j] == bound || distance > target.Horizon
                    || rise >= loss * (1 - (Precision / 10)) - (2 * context.LossMargin))
                {
                    return new(point, new(point.X[j] == bound ? Limit.Bound : distance > target.Horizon ? Limit.None
                        : isConclusive ? Limit.Loss : Limit.Unknown));
                }
            }
            else
            {
                outside = (distance, ObstacleAt(point, isConclusive));
            }

            var reached = target.Progress(inside);
            var precision = Math.Max(Precision, context.Accuracy.BisectionPrecision);
            if (outside.Distance - reached <= precision * Math.Max(reached, target.Unit / 10))
            {
                return new(inside, outside.Obstacle);
            }

            var next = rise > 0 ? Extrapolated(last, (distance, rise.Value), loss - context.LossMargin) : double.PositiveInfinity;
            next = Math.Min(next, Growth * distance);
            next = next > reached && next < outside.Distance
                ? next
                : (reached + Math.Min(outside.Distance, Growth * distance)) / 2;
            last = rise > 0 ? (distance, rise.Value) : null;
            var from = rise is not null && point is not null ? point.X : reached > 0 ? inside.X : start;
            start = Vectors.Step(origin, next / (target.Sign * (from[j] - origin[j])), Vectors.Step(from, -1, origin));
        }

        return new(inside, new(Limit.Unknown));
    }

    /// <summary>The rise is taken to be a power of the distance: the square, until two values say otherwise.</summary>
    private static double Extrapolated((double Distance, double Rise)? last, (double Distance, double Rise) now, double goal)
    {
        var power = last is var (distance, rise) ? Math.Log(now.Rise / rise) / Math.Log(now.Distance / distance) : 2;
        return now.Distance * Math.Pow(goal / now.Rise, 1 / (power > 0 && double.IsFinite(power) ? power : 2));
    }

    private Obstacle ObstacleAt(Point? point, bool isConclusive) => !isConclusive ? new(Limit.Unknown)
        : point is null ? new(Limit.Failure)
        : Tolerances.Worst(Optimum.Problem, point, Optimum.Tolerances) is { } row ? new(Limit.Constraint, row)
        : new(Limit.Loss);
}
