using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// Finds a readjusted end the plain way: hold the variable, re-optimise the rest, and seek the distance at which that spends
/// the loss. It follows bent valleys and creases, along which a <see cref="Stretch"/> crawls.
/// </summary>
internal sealed class ProfileWalk(Setting setting, Aim aim)
{
    /// <summary>Enough to halve a bracket down to its precision.</summary>
    private const int MostSteps = 30;

    /// <summary>The share of its distance to which an end is found where there are no values to interpolate.</summary>
    private const double Precision = 1e-5;

    /// <summary>The most by which the distance grows in a step.</summary>
    private const double Growth = 3;

    private Optimum Optimum => setting.Optimum;

    /// <param name="inside">An acceptable design.</param>
    /// <param name="start">The first design to readjust, which is further out.</param>
    public Furthest Run(Point inside, double[] start)
    {
        var (origin, j, loss) = (Optimum.Point.X, aim.Variable, setting.Acceptance.Loss ?? double.PositiveInfinity);
        var bound = (aim.Sign > 0 ? Optimum.Problem.Upper : Optimum.Problem.Lower)[j];
        (double Distance, Obstacle Obstacle) outside = (double.PositiveInfinity, new(Limit.Unknown));
        (double Distance, double Rise)? last = null;
        for (var step = 0; step < MostSteps && aim.Sign * (start[j] - inside.X[j]) > 0; step++)
        {
            start = Optimum.Problem.Clamp(start);
            var distance = aim.Sign * (start[j] - origin[j]);
            var (point, status) =
                new Held(setting, Optimum.Problem, j, start, Growth * Math.Max(1, setting.Distance(origin, start))).Solve();
            var rise = status is Status.Optimal or Status.Feasible ? point?.Objective - Optimum.Point.Objective : null;
            if (point is not null && setting.Accepts(point, aim))
            {
                inside = point;
                if (point.X[j] == bound || distance > aim.Horizon
                    || rise >= loss * (1 - (Precision / 10)) - (2 * setting.LossMargin))
                {
                    return new(point, new(point.X[j] == bound ? Limit.Bound : distance > aim.Horizon ? Limit.None
                        : status == Status.Optimal ? Limit.Loss : Limit.Unknown));
                }
            }
            else
            {
                outside = (distance, ObstacleAt(point, status));
            }

            var reached = aim.Progress(inside);
            if (outside.Distance - reached <= Precision * Math.Max(reached, aim.Unit / 10))
            {
                return new(inside, outside.Obstacle);
            }

            var next = rise > 0 ? Extrapolated(last, (distance, rise.Value), loss - setting.LossMargin) : double.PositiveInfinity;
            next = Math.Min(next, Growth * distance);
            next = next > reached && next < outside.Distance
                ? next
                : (reached + Math.Min(outside.Distance, Growth * distance)) / 2;
            last = rise > 0 ? (distance, rise.Value) : null;
            var from = rise is not null && point is not null ? point.X : reached > 0 ? inside.X : start;
            start = Vectors.Step(origin, next / (aim.Sign * (from[j] - origin[j])), Vectors.Step(from, -1, origin));
        }

        return new(inside, new(Limit.Unknown));
    }

    /// <summary>The rise is taken to be a power of the distance: the square, until two values say otherwise.</summary>
    private static double Extrapolated((double Distance, double Rise)? last, (double Distance, double Rise) now, double target)
    {
        var power = last is var (distance, rise) ? Math.Log(now.Rise / rise) / Math.Log(now.Distance / distance) : 2;
        return now.Distance * Math.Pow(target / now.Rise, 1 / (power > 0 && double.IsFinite(power) ? power : 2));
    }

    private Obstacle ObstacleAt(Point? point, Status status) => point is null ? new(Limit.Failure)
        : Tolerances.Worst(Optimum.Problem, point, Optimum.Tolerances) is { } row ? new(Limit.Constraint, row)
        : new(status == Status.Optimal ? Limit.Loss : Limit.Unknown);
}
