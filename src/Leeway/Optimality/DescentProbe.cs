using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>Tries to beat a point on the real model, where derivatives cannot say: at saddles, plateaus and corners.</summary>
/// <param name="kkt">The point.</param>
/// <param name="tolerances">A challenger must meet the constraints to these.</param>
/// <param name="margin">And must be better by more than this.</param>
internal sealed class DescentProbe(KktEstimate kkt, double[] tolerances, double margin)
{
    private const int MostCorrections = 6;

    /// <summary>
    /// A change of up to this many margins shows nothing, and the step is made at least this many times longer.
    /// </summary>
    private const double Silence = 3, Lengthening = 10;

    private readonly Linearisation local = kkt.Local;

    /// <summary>The most by which the Lagrangian was lower after a step.</summary>
    public double MostFall { get; private set; }

    /// <summary>Differences cannot tell a level direction from one whose scale is too short, so it is followed further.</summary>
    public static int Lengthenings(NumericProblem problem) => problem.HasExactDerivatives ? 0 : 5;

    /// <summary>A better feasible point near one of these steps; null if there is none.</summary>
    /// <param name="steps">In scales.</param>
    /// <param name="lengthenings">How many times a step that shows no change at all is made longer.</param>
    public Point? Along(IEnumerable<double[]> steps, int lengthenings = 0)
    {
        // Limits that are close but do not push may still block a step, so each is bent to keep their tangents.
        var bent = steps.Select(Unblocked).OfType<double[]>().ToArray();
        var points = local.Problem.Evaluate([.. bent.Select(step => local.Design(step))]);
        MostFall = points.Where(point => !point.Failed).Select(point => -kkt.LagrangianChange(point)).Append(MostFall).Max();
        var better = Among(points);
        if (lengthenings == 0)
        {
            return better;
        }

        // A step that shows no change is made longer, and so is one that gains, since its scale may be far too short.
        var faint = bent.Where((step, k) => !points[k].Failed && Vectors.Largest(step) > Accuracy.Close
            && kkt.LagrangianChange(points[k]) is var change
            && (better is null ? Math.Abs(change) <= Silence * margin : change < -margin));

        // A change that grows with the square of the step stays a small share of the objective.
        var factor =
            Math.Clamp(Math.Sqrt(Math.Abs(local.Point.Objective) / margin) / Lengthening, Lengthening, Lengthening * Lengthening);
        var further = Along(
            faint.Select(step => Vectors.Step(step, (double.IsNaN(factor) ? Lengthening : factor) - 1, step)), lengthenings - 1);
        return better is null || further?.Objective < better.Objective ? further : better;
    }

    /// <summary>Whether some of these steps can be taken, and none that can changes the Lagrangian.</summary>
    public bool IsLevel(IEnumerable<double[]> steps) =>
        local.Problem.Evaluate([.. steps.Select(Unblocked).OfType<double[]>().Select(step => local.Design(step))])
            is { Length: > 0 } points
        && Array.TrueForAll(points, point => !point.Failed && Math.Abs(kkt.LagrangianChange(point)) <= margin);

    /// <summary>A better feasible point at or near one of these; null if there is none.</summary>
    public Point? Among(IEnumerable<Point> points) => points
        .Where(point => !point.Failed && kkt.LagrangianChange(point) < -margin).OrderBy(kkt.LagrangianChange)
        .Select(Restored).FirstOrDefault(point => point is not null && point.Objective < local.Point.Objective - margin);

    private double[]? Unblocked(double[] step)
    {
        var values = local.Predict(step)
            .Select((value, k) => value - (local.IsEquality[k] ? local.Values[k] : Math.Max(0, local.Values[k])));
        var reached = Vectors.Step(local.Point.X, 1, [.. step.Zip(local.Scales, (a, b) => a * b)]);
        var correction = local.Region([.. values], double.PositiveInfinity, reached).Nearest();
        var bent = correction is null ? null : Vectors.Step(step, 1, correction);
        return bent is not null && Vectors.Largest(bent) > Vectors.Largest(step) / 100 ? bent : null;
    }

    /// <summary>Returns to the limits that bind, along their tangents at the point being judged.</summary>
    private Point? Restored(Point point)
    {
        bool[] isKept = [.. local.IsEquality.Select((isEquality, k) => isEquality || kkt.ScaledMultipliers[k] > 0)];
        for (var count = 0; !point.Failed && !IsFair(point); count++)
        {
            var region = local.Region(local.ValuesAt(point), double.PositiveInfinity, point.X) with { IsEquality = isKept };
            Array.ForEach(kkt.ActiveBounds, j => region.Lower[j] = region.Upper[j] = 0);
            if (count == MostCorrections || region.Nearest() is not { } correction)
            {
                return null;
            }

            point = local.Problem.Evaluate(local.Design(correction, point.X));
        }

        return point.Failed ? null : point;
    }

    /// <summary>
    /// Feasible, and with a gain that is its own: not borrowed from the tolerances, nor left in a limit's slack.
    /// </summary>
    private bool IsFair(Point point) => Tolerances.Worst(local.Problem, point, tolerances) is null
        && Math.Abs(point.Objective - local.Point.Objective - kkt.LagrangianChange(point))
            <= Math.Max(margin, Math.Abs(kkt.LagrangianChange(point)) / 2);
}
