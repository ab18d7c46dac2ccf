using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Mixtures;

/// <summary>A base point, and what the lines that leave it share.</summary>
/// <param name="Problem">What is searched.</param>
/// <param name="Domain">Where lines may go.</param>
/// <param name="Point">The report's y.</param>
/// <param name="Gradient">The slope of the gain there.</param>
/// <param name="Negligible">The gain that is not worth an evaluation.</param>
internal sealed record BasePoint(NumericProblem Problem, ReducedSpace Domain, Point Point, double[] Gradient, double Negligible);

/// <summary>A line from a base point, searched up to the nearest limiting plane.</summary>
/// <param name="Direction">The report's V, one unit long.</param>
/// <param name="Distance">λ*; 0 if nothing on the line is better than the base.</param>
/// <param name="Best">The point there.</param>
/// <param name="Height">The gain there. If there is none, the loss at the first trial, which tells how near a miss the line
/// is.</param>
/// <param name="Beyond">The nearest point that was tried past the best, if the model worked there.</param>
internal sealed record Line(double[] Direction, double Distance, Point Best, double Height, Point? Beyond)
{
    /// <summary>A line is left when this share of its gain remains: the next one starts from a better direction.</summary>
    private const double Share = 0.05;

    /// <summary>Enough to back away from a failure, or to lengthen a step, a thousand times over.</summary>
    private const int Rounds = 12;

    /// <summary>Why the model failed, if that is what ended the line.</summary>
    public string? Failure { get; private init; }

    /// <summary>Maximises eq. 17 over λ.</summary>
    /// <param name="from">The base point.</param>
    /// <param name="step">The direction, and the first distance to try.</param>
    /// <param name="rise">The gain over that step to first order, if the gradient does not give it.</param>
    public static Line Search(BasePoint from, double[] step, double? rise = null)
    {
        var (origin, length) = (from.Point, Vectors.Norm(step));
        var direction = Scaled.By(length > 0 ? 1 / length : 0, step);
        var (reach, slope) = (from.Domain.Reach(origin.X, direction), rise / length ?? Vectors.Dot(from.Gradient, direction));
        if (!(slope > 0 && reach > 0))
        {
            return new(direction, 0, origin, double.NegativeInfinity, null);
        }

        var points = new Dictionary<double, Point> { [0] = origin };
        var search = new PeakSearch(Gain, 0, reach) { Slope = slope, Share = Share, Negligible = from.Negligible };
        search.Add(0, 0);
        var first = Math.Min(length, reach);
        search.Try(first);
        var miss = search.Samples[1].Y;
        search.Run(Rounds);

        // A plane a hair away is worth stepping onto even if the gain is lost in rounding.
        var isAtPlane = first == reach && slope * reach <= from.Negligible && miss >= -from.Negligible;
        var (distance, gain) = search.Best.Y <= 0 && isAtPlane ? (reach, 0) : search.Best;
        var next = search.Samples.Where(sample => sample.X > distance).Select(sample => points[sample.X]).FirstOrDefault();
        return new(direction, distance, points[distance], distance > 0 ? gain : miss, next is { Failed: false } ? next : null)
        {
            Failure = next?.Failure,
        };

        double Gain(double along)
        {
            var point = points[along] = from.Problem.Evaluate(from.Domain.Design(origin.X, along, direction));
            return point.Failed ? double.NegativeInfinity : origin.Objective - point.Objective;
        }
    }
}
