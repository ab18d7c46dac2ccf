using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Analysis.Readjusted;

/// <summary>What all searches for a readjusted end share.</summary>
/// <param name="Acceptance">What is acceptable.</param>
/// <param name="Units">For each variable, about how far it is expected to go.</param>
/// <param name="Accuracy">How much to spend.</param>
internal sealed record ProfileContext(Acceptance Acceptance, double[] Units, RangeAccuracy Accuracy)
{
    /// <summary>An end at the optimum itself has no distance to be a share of, so this much of a unit serves.</summary>
    public const double LeastDistance = 0.1;

    /// <summary>A local solve is not asked to settle an end to less than this share of its distance.</summary>
    private const double FinestShare = 1e-5;

    /// <summary>Whether a search may go on evaluating the problem.</summary>
    public Func<bool> MaySpend { get; init; } = () => true;

    public Optimum Optimum => Acceptance.Optimum;

    /// <summary>How far short of the whole loss a search aims, so that where it lands is acceptable.</summary>
    public double LossMargin => Acceptance.Loss is { } loss
        ? Math.Min(loss / 4, (Accuracy.Precision * loss) + (Acceptance.NoiseMargin * Optimum.Derivatives.Noise[0]))
        : 0;

    /// <summary>Whether a design is within the loss and meets every constraint but the one that is the target.</summary>
    public bool Accepts(Point point, ProfileTarget target) =>
        !point.Failed && !(point.Objective > Optimum.Point.Objective + Acceptance.Loss)
        && Enumerable.Range(1, point.Values.Length - 1)
            .All(row => row == target.Row || Optimum.Problem.Excess(point, row) <= Tolerance(point, row));

    /// <summary>The progress by which two designs near an end cannot be told apart.</summary>
    public double Resolution(Point point, ProfileTarget target) =>
        Math.Max(Math.Max(Accuracy.Precision, FinestShare), LossMargin / Acceptance.Loss ?? 0)
            * Math.Max(target.Progress(point), LeastDistance * target.Unit);

    public bool IsBeyond(Point point, Point other, ProfileTarget target) =>
        target.Progress(point) - target.Progress(other) > Resolution(point, target);

    /// <summary>A limit that is a formula changes with the design, and its default tolerance changes with it.</summary>
    public double Tolerance(Point point, int row) =>
        Math.Min(Optimum.Tolerances[row], Math.Max(point.Allowed[row], Tolerances.NoiseWidths * Optimum.Derivatives.Noise[row]));

    /// <summary>What a search may miss each row by: far less than the tolerance, which is not handed out as leeway.</summary>
    public double[] Strict(Point point) =>
        [.. point.Values.Select((_, row) => Math.Min(Tolerance(point, row), Acceptance.Resolution(row)))];

    /// <summary>The distance between two designs, in units.</summary>
    public double Distance(double[] from, double[] to) => Units.Select((unit, j) => Math.Abs(to[j] - from[j]) / unit).Max();

    /// <summary>The designs within the bounds and within some units of a centre.</summary>
    public (double[] Low, double[] High) Around(double[] centre, double radius) => (
        Optimum.Problem.Clamp(Numerics.Vectors.Step(centre, -radius, Units)),
        Optimum.Problem.Clamp(Numerics.Vectors.Step(centre, radius, Units)));
}
