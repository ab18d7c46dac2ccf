using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Optimality.Sensitivities;

/// <summary>
/// The Lagrangian's second derivatives between chosen moves of the variables and parameters together, counted in scales.
/// Formulas give them exactly. A model is measured at the corner that two short steps span, which costs one evaluation
/// for each move and one for each pair (twice that if it is noisy), and never the whole Hessian.
/// </summary>
internal sealed class ProjectedHessian
{
    /// <summary>With less noise than this share of the objective's variation, steps to one side are accurate enough.</summary>
    public const double Quiet = 1e-11;

    /// <summary>Beyond this many scales, a step is no longer local.</summary>
    private const double LongestStep = 0.03;

    /// <summary>
    /// Over a step this short a smooth function bends by far less than <see cref="CornerShare"/> of its change.
    /// </summary>
    private const double CornerStep = 1e-7, CornerShare = 1e-3;

    private readonly DesignSpace space;
    private readonly Point centre;
    private readonly double[] scales;
    private readonly double[] weights;
    private readonly double noise;
    private readonly double variation;
    private readonly double step;
    private Matrix? exact;

    /// <param name="optimum">The optimum, whose multipliers weight the rows.</param>
    /// <param name="space">The optimum's variables, then the parameters.</param>
    /// <param name="scales">A typical size for each of those.</param>
    public ProjectedHessian(Optimum optimum, DesignSpace space, double[] scales)
    {
        (this.space, this.scales, weights) = (space, scales, optimum.Multipliers);
        centre = space.Evaluate(space.Free.Start);
        var size = Math.Max(Math.Abs(centre.Objective), optimum.Derivatives.Variation(0, optimum.Scales));

        // The search's estimate of curvature only chooses the step.
        var estimate = optimum.Problem.Hessian(optimum.Point, weights).Diagonal();
        variation = estimate.Select((entry, j) => Math.Abs(entry) * scales[j] * scales[j]).Append(size).Append(double.Epsilon)
            .Max();
        noise = Math.Max(optimum.Derivatives.NoiseOf(weights), Vectors.Epsilon * variation);
        step = Math.Min(LongestStep, 2 * Math.Pow(noise / variation, IsQuiet ? 1.0 / 3 : 1.0 / 4));
    }

    public bool HasExactDerivatives => space.HasExactDerivatives;

    /// <summary>The least second derivative along a unit move that can be told from none.</summary>
    public double Floor => HasExactDerivatives ? 1e3 * Vectors.Epsilon * variation : 4 * noise / (step * step);

    /// <summary>About how many evaluations each pair of moves costs.</summary>
    public int PairCost => HasExactDerivatives ? 0 : IsQuiet ? 1 : 2;

    private bool IsQuiet => noise <= Quiet * variation;

    /// <summary>One entry for each left move and right move; NaN where the model fails or the bounds leave no room.</summary>
    public Matrix Between(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right)
    {
        if (left.Count == 0 || right.Count == 0 || !HasExactDerivatives)
        {
            return left.Count == 0 || right.Count == 0 ? new(left.Count, right.Count) : Measure(left, right);
        }

        exact ??= space.Differentiate(centre, scales, Effort.Quick) is { } slopes
            ? new Linearisation(space, centre, slopes, scales).Hessian(weights)
            : throw new InvalidOperationException("Formulas always have slopes.");
        return Matrix.FromRows(left, space.Size).Times(Matrix.FromRows(right, space.Size).Times(exact).Transposed());
    }

    /// <summary>
    /// Whether a formula's corner passes through the optimum, where its exact derivatives tell of one side only.
    /// </summary>
    public bool HasCorner(Func<int, bool> mayMove)
    {
        if (!space.HasKinks || !HasExactDerivatives)
        {
            return false;
        }

        var random = new SeededGenerator(0);
        double[] change = [.. scales.Select((scale, j) => mayMove(j) ? CornerStep * scale * random.Between(0.2, 1) : 0)];
        var bend = Rise(change) + Rise(Times(-1, change));
        return Math.Abs(bend) > CornerShare * CornerStep * variation;
    }

    private static double[] Times(double factor, double[] vector) => Array.ConvertAll(vector, entry => factor * entry);

    private Matrix Measure(IReadOnlyList<double[]> left, IReadOnlyList<double[]> right)
    {
        var (rows, columns) = (left.Select(StepAlong).ToArray(), right.Select(StepAlong).ToArray());
        var pairs = rows.SelectMany(first => columns.Select(second => (First: first, Second: second))).ToArray();
        space.Evaluate([.. pairs.SelectMany(pair => Corners(pair.First, pair.Second)).SelectMany(corner => corner).Select(At)]);
        var result = new Matrix(rows.Length, columns.Length);
        foreach (var (k, (first, second)) in pairs.Index())
        {
            result.Entries[k] = Corners(first, second).Select(corner => Rise(corner[2]) - Rise(corner[0]) - Rise(corner[1]))
                .DefaultIfEmpty(double.NaN).Average() / (first.Multiple * second.Multiple);
        }

        return result;
    }

    private IEnumerable<double[][]> Corners(Stride first, Stride second) =>
        from sign in (int[])(first.Multiple * second.Multiple == 0 ? []
            : !IsQuiet && first.FitsBackward && second.FitsBackward ? [1, -1] : [1])
        select (double[][])[Times(sign, first.Change), Times(sign, second.Change),
            Times(sign, Vectors.Step(first.Change, 1, second.Change))];

    /// <summary>A step that fits twice, so that its sum with any other such step fits too.</summary>
    private Stride StepAlong(double[] move)
    {
        var length = Vectors.Norm(move);

        // Rounding must not push a variable off the bound that it rests on.
        double[] unit =
            [.. move.Select((entry, j) => Math.Abs(entry) > RowSpace.Dependence * length ? entry / length * scales[j] : 0)];
        var (forward, backward) = (space.Room(centre.X, unit) / 2, space.Room(centre.X, Times(-1, unit)) / 2);
        var distance = forward >= step || forward >= backward ? Math.Min(step, forward) : -Math.Min(step, backward);
        distance = Math.Abs(distance) < step / 10 ? 0 : distance;
        return new(Times(distance, unit), distance / length, Math.Min(forward, backward) >= step);
    }

    private double[] At(double[] change) => Vectors.Step(centre.X, 1, change);

    private double Rise(double[] change) => space.Evaluate(At(change)) is { Failed: false } point
        ? Vectors.Dot(weights, Vectors.Step(point.Values, -1, centre.Values))
        : double.NaN;

    private sealed record Stride(double[] Change, double Multiple, bool FitsBackward);
}
