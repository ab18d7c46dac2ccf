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
