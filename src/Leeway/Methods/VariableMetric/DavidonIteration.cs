using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.VariableMetric;

/// <summary>Davidon's iteration (Logan, section III) on a penalised objective, within the bounds.</summary>
internal sealed class DavidonIteration(NumericProblem problem, Linearisation start, Scales scales, MetricUpdate update)
{
    /// <summary>The first step, in scales, while the metric knows nothing (the program's STEP).</summary>
    private const double FirstStep = 0.1;

    /// <summary>One step changes no variable by more than this many times its size, so that it stays in its valley.</summary>
    private const double LongestStep = 2;

    /// <summary>The update needs a good line minimum; a model's evaluations are too dear for a very good one.</summary>
    private const double ExactPrecision = 1e-3, ModelPrecision = 0.05;

    /// <summary>Steps of less than this many scales are lost in rounding, or in the error of differences.</summary>
    private const double ExactLeast = 1e-14, ModelLeast = 1e-9;

    private readonly Metric metric = new(problem.Size, update);
    private readonly double[] units = start.Scales;

    /// <summary>The objective's size, by which it is divided so that the unit matrix is a fair first metric.</summary>
    private readonly double size = SizeOf(start);

    public Linearisation Here { get; private set; } = start;

    public int Iterations { get; private set; }

    public static double SizeOf(Linearisation local) => double.IsNormal(local.Steepness) ? local.Steepness
        : double.IsNormal(local.Point.Objective) ? Math.Abs(local.Point.Objective) : 1;

    public void ReturnTo(Linearisation earlier)
    {
        Here = earlier;
        metric.Reset();
    }

    /// <summary>Iterates until two steps running gain nothing, nothing lower is found, or the caller calls a halt.</summary>
    public void Minimise(Penalty penalty, Func<bool> halt)
    {
        for (var idle = 0; idle < 2 && !halt();)
        {
            var gradient = Gradient(penalty, Here);
            var (direction, isPinned) = Direction(gradient);
            if (Search(penalty, gradient, direction) is not { } next)
            {
                if (metric.IsFresh || idle > 0)
                {
                    return;
                }

                metric.Reset();
                continue;
            }

            var step = next.Point.X.Select((value, j) => (value - Here.Point.X[j]) / units[j]).ToArray();
            metric.Learn(step, [.. Gradient(penalty, next).Select((slope, j) => isPinned[j] ? 0 : slope - gradient[j])]);
            var gain = penalty.Value(Here.Point) - penalty.Value(next.Point);
            idle = gain <= Accuracy.Sought(problem).Gain(next.Point.Objective, size) / 100 ? idle + 1 : 0;
            (Here, Iterations) = (next, Iterations + 1);
        }
    }

    private double[] Gradient(Penalty penalty, Linearisation local)
    {
        var downhill = local.Derivatives.Jacobian.TransposedTimes(penalty.Multipliers(local.Point))
            .Select((slope, j) => -slope * units[j] / size);
        return Array.ConvertAll(OnMixtures([.. downhill], local), slope => -slope);
    }

    /// <summary>
    /// No design leaves a mixture, so no penalty can act there. A move is turned to the nearest that stays on it.
    /// </summary>
    private double[] OnMixtures(double[] move, Linearisation local)
    {
        var length = Vectors.Largest(move);
        if (!problem.Domain.IsRestricted || !double.IsNormal(length))
        {
            return move;
        }

        var (point, unit) = (local.Point, Array.ConvertAll(move, entry => entry / length));
        int[] rows = [.. problem.Domain.Rows.Where(row => problem.IsEquality[row] || point.Values[row] >= -Domain.OnPlane)];
        var normals = Matrix.FromRows(
            [.. rows.Select(row => (double[])[.. local.Derivatives.Jacobian.DenseRow(row).Zip(units, (a, b) => a * b)])],
            move.Length);
        var turns = new Polytope(
            normals,
            [.. normals.Times(unit).Select(rate => -rate)],
            [.. rows.Select(row => problem.IsEquality[row])],
            [.. unit.Select((entry, j) => point.X[j] <= problem.Lower[j] + Domain.OnPlane ? -entry : double.NegativeInfinity)],
            [.. unit.Select((entry, j) => point.X[j] >= problem.Upper[j] - Domain.OnPlane ? -entry : double.PositiveInfinity)]);
        return turns.Nearest() is { } turn ? Vectors.Step(move, length, turn) : move;
    }

    private bool IsBlocked(int j, double move) =>
        move < 0 ? Here.Point.X[j] <= problem.Lower[j] : move > 0 && Here.Point.X[j] >= problem.Upper[j];

    /// <summary>A variable is pinned to its bound if the gradient, or then the metric's direction, leads through it.</summary>
    private (double[] Direction, bool[] IsPinned) Direction(double[] gradient)
    {
        bool[] isPinned = [.. gradient.Select((slope, j) => IsBlocked(j, -slope))];
        var direction = metric.Direction(gradient, isPinned);
        while (direction.Where((move, j) => IsBlocked(j, move)).Any())
        {
            isPinned = [.. direction.Select((move, j) => isPinned[j] || IsBlocked(j, move))];
            direction = metric.Direction(gradient, isPinned);
        }

        return (OnMixtures(direction, Here), isPinned);
    }

    private Linearisation? Search(Penalty penalty, double[] gradient, double[] direction)
    {
        var (x, slope) = (Here.Point.X, Vectors.Dot(gradient, direction));
        var reach = Vectors.Largest([.. direction.Select((move, j) => move * units[j] / Here.Scales[j])]);
        if (!(slope < 0) || !double.IsNormal(reach))
        {
            return null;
        }

        Point At(double length) => problem.Evaluate([.. x.Select((value, j) => value + (length * direction[j] * units[j]))]);

        // Close to the minimum, rounding hides the fall in value while exact slopes still show the way.
        var rounding =
            10 * Math.Max(
                Here.Derivatives.NoiseOf(penalty.Multipliers(Here.Point)), Vectors.Epsilon * Math.Abs(Here.Point.Objective));
        if (problem.HasExactDerivatives && !metric.IsFresh && -slope * size < rounding
            && penalty.Value(At(1)) <= penalty.Value(Here.Point) + rounding)
        {
            return Linearise(At(1));
        }

        var length = VectorSearch.Minimise(
            step => penalty.Value(At(step)),
            metric.IsFresh ? FirstStep / reach : 1,
            ((problem.HasExactDerivatives ? ExactLeast : ModelLeast) / reach, LongestStep / reach),
            problem.HasExactDerivatives ? ExactPrecision : ModelPrecision);
        return length > 0 ? Linearise(At(length)) : null;
    }

    private Linearisation? Linearise(Point point)
    {
        scales.Follow(point.X);
        return scales.Differentiate(point, Effort.Careful) is { } slopes ? new(problem, point, slopes, scales.Values) : null;
    }
}
