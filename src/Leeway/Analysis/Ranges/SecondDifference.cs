using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// The curvature along one direction, from two evaluations: one to each side of the optimum, or both to one side next
/// to a bound. The step is tried again, longer or shorter, until the Lagrangian bends by about the amount wanted.
/// Twice the step is always inside the bounds, and therefore so is the sum of any two such steps.
/// </summary>
internal sealed class SecondDifference(Optimum optimum, double[] direction)
{
    /// <summary>A second difference has √6 times the noise of one value, and must be twice that to count.</summary>
    public const double NoiseGain = 5;

    /// <summary>A bend up to this factor below the one wanted will do; a better one is not worth two more evaluations.</summary>
    public const double Latitude = 16;

    /// <summary>Each try costs two evaluations, and the second is usually right.</summary>
    private const int Tries = 4;

    /// <summary>The most that a step changes from one try to the next.</summary>
    private const double MostStepChange = 100;

    /// <summary>A step to both sides is more accurate, so it is worth shortening by this factor to fit one in.</summary>
    private const double Shortening = 3;

    /// <summary>Curvature further out than this share of a typical size says little about the optimum.</summary>
    private const double LongestShare = 0.25;

    private Point? ahead;
    private Point? other;

    public double[] Direction { get; } = direction;

    /// <summary>The multiple of the direction that was evaluated; negative if a bound left room only behind.</summary>
    public double Step { get; private set; }

    /// <summary>Whether the other point is at minus the step. Otherwise it is at twice the step.</summary>
    public bool IsCentral { get; private set; }

    public bool IsMeasured => ahead is not null;

    /// <summary>Whether the edges of a mixture leave no room to either side.</summary>
    public bool HasNoRoom { get; private set; }

    /// <summary>The change of a weighted sum of the rows from the optimum; NaN for a failed point.</summary>
    public static double Rise(Optimum optimum, Point? point, double[] weights) =>
        point is { Failed: false } ? Vectors.Dot(Vectors.Step(point.Values, -1, optimum.Point.Values), weights) : double.NaN;

    /// <summary>The rise at the step, and with <paramref name="bothSides"/> its sum with the rise at minus the step.</summary>
    public double Rise(double[] weights, bool bothSides) =>
        Rise(optimum, ahead, weights) + (bothSides ? Rise(optimum, other, weights) : 0);

    /// <summary>The second derivative of a weighted sum of the rows; NaN if it could not be measured.</summary>
    public double Curvature(double[] weights) =>
        (IsCentral ? Rise(weights, true) : Rise(optimum, other, weights) - (2 * Rise(weights, false))) / (Step * Step);

    /// <summary>The least curvature that stands out from a given noise.</summary>
    public double Floor(double noise) => NoiseGain * noise / (Step * Step);

    /// <param name="target">The second difference to aim for, and the most that will do.</param>
    /// <param name="expected">A guess at the curvature, or 0.</param>
    /// <param name="longest">A step that there is no need to exceed.</param>
    public IEnumerable<Request> Measure(
        (double Wanted, double Most) target, double expected, double longest = double.PositiveInfinity)
    {
        var forward = new Ray(optimum, Direction);
        var backward = new Ray(optimum, Array.ConvertAll(Direction, entry => -entry));
        HasNoRoom = forward.Edge <= 0 && backward.Edge <= 0;
        longest = Math.Min(longest, Math.Min(LongestShare * forward.Reach, Math.Max(forward.Edge, backward.Edge) / 2));
        var length = expected > 0 && double.IsFinite(expected)
            ? Math.Min(longest, Math.Sqrt(target.Wanted / expected))
            : longest / Shortening;
        var (roomAhead, roomBehind) = (forward.Edge / 2, backward.Edge / 2);
        for (var attempt = 0; attempt < Tries && length > 0; attempt++)
        {
            var isCentral = Math.Min(roomAhead, roomBehind) >= length / Shortening;
            var step = isCentral ? Math.Min(length, Math.Min(roomAhead, roomBehind)) : roomAhead >= roomBehind ? length : -length;
            var (first, second) = (At(step), At(isCentral ? -step : 2 * step));
            yield return first;
            yield return second;
            if (first.Answer.Failed || second.Answer.Failed)
            {
                if (IsMeasured)
                {
                    yield break;
                }

                // A failure to one side only is treated as a bound there.
                roomAhead = isCentral && first.Answer.Failed && !second.Answer.Failed ? 0 : roomAhead;
                roomBehind = isCentral && second.Answer.Failed && !first.Answer.Failed ? 0 : roomBehind;
                longest = length /= Shortening;
                continue;
            }

            (ahead, other, Step, IsCentral) = (first.Answer, second.Answer, step, isCentral);
            var bend = Math.Abs(Curvature(optimum.Multipliers)) * step * step;
            var better = Math.Min(
                longest, Math.Abs(step) * Math.Clamp(Math.Sqrt(target.Wanted / bend), 1 / MostStepChange, MostStepChange));
            if (bend <= target.Most && (bend >= target.Wanted / Latitude || better <= Shortening * length))
            {
                yield break;
            }

            length = better;
        }
    }

    private Request At(double step) => new(Vectors.Step(optimum.Point.X, step, Direction));
}
