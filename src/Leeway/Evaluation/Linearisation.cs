using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// A problem's tangents at a point, dense and free of units: steps are counted in scales, and each constraint is
/// divided by its own size, so that a unit step changes it by about 1. Constraint k is row k + 1 of the problem.
/// </summary>
internal sealed class Linearisation
{
    private readonly double[] slack;
    private readonly double[] errorBounds;

    public Linearisation(NumericProblem problem, Point point, Derivatives slopes, double[] scales, double[]? rowSizes = null)
    {
        (Problem, Point, Derivatives, Scales) = (problem, point, slopes, scales);
        var count = problem.Rows - 1;
        (Gradient, Normals) = (new double[problem.Size], new(count, problem.Size) { Checkpoint = problem.ThrowIfCancelled });
        (RowSizes, slack, errorBounds) = (new double[count], new double[count], new double[count]);
        IsEquality = problem.IsEquality[1..];
        Fill(0, Gradient);
        for (var k = 0; k < count; k++)
        {
            var error = Fill(k + 1, Normals.Row(k));
            var size = Math.Max(Vectors.Norm(Normals.Row(k)), Math.Abs(point.Values[k + 1]));
            RowSizes[k] = rowSizes?[k] ?? (double.IsNormal(size) ? size : 1);
            Vectors.Scale(Normals.Row(k), 1 / RowSizes[k]);
            (slack[k], errorBounds[k]) = (slopes.Noise[k + 1] / RowSizes[k], Math.Min(0.1, error / RowSizes[k]));
        }

        (Values, Steepness) = (ValuesAt(point), slopes.Variation(0, scales));
        for (var k = 0; k < count; k++)
        {
            ViolationNoise += IsEquality[k] || Values[k] > -slack[k] ? slack[k] * slack[k] : 0;
        }

        ViolationNoise = Math.Sqrt(ViolationNoise);
    }

    public NumericProblem Problem { get; }

    public Point Point { get; }

    public Derivatives Derivatives { get; }

    public double[] Scales { get; }

    /// <summary>The objective's, in its own units for each scale.</summary>
    public double[] Gradient { get; }

    public Matrix Normals { get; }

    public double[] RowSizes { get; }

    public bool[] IsEquality { get; }

    public double[] Values { get; }

    public int Size => Gradient.Length;

    /// <summary>How much the objective changes over one scale, to first order.</summary>
    public double Steepness { get; }

    /// <summary>The length of the violations that noise alone could show.</summary>
    public double ViolationNoise { get; }

    public double[] ValuesAt(Point point)
    {
        var values = new double[RowSizes.Length];
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = point.Values[k + 1] / RowSizes[k];
        }

        return values;
    }

    /// <summary>What the tangents say the constraints are after a step.</summary>
    public double[] Predict(double[] step) => Vectors.Step(Values, 1, Normals.Times(step));

    /// <summary>The length of the vector of violations.</summary>
    public double Violation(double[] values)
    {
        var squares = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            squares += IsEquality[k] || !(values[k] < 0) ? values[k] * values[k] : 0;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>
    /// The steps of at most this radius in each variable that keep the bounds and bring these values within their limits.
    /// </summary>
    public Polytope Region(double[] values, double radius, double[]? from = null)
    {
        var (x, lower, upper) = (from ?? Point.X, new double[Size], new double[Size]);
        for (var j = 0; j < Size; j++)
        {
            lower[j] = Math.Max(-radius, (Problem.Lower[j] - x[j]) / Scales[j]);
            upper[j] = Math.Min(radius, (Problem.Upper[j] - x[j]) / Scales[j]);
        }

        return new(Normals, Array.ConvertAll(values, value => -value), IsEquality, lower, upper)
        {
            Slack = slack,
            NormalErrors = errorBounds,
        };
    }

    /// <summary>The design after a step. A step to a bound lands on it exactly.</summary>
    public double[] Design(ReadOnlySpan<double> step, double[]? from = null)
    {
        var x = (double[])(from ?? Point.X).Clone();
        for (var j = 0; j < Size; j++)
        {
            var bound = step[j] < 0 ? Problem.Lower[j] : Problem.Upper[j];
            x[j] = step[j] / ((bound - x[j]) / Scales[j]) >= 1 - (4 * Vectors.Epsilon) ? bound : x[j] + (step[j] * Scales[j]);
        }

        return x;
    }

    /// <summary>The step that leads to a design.</summary>
    public double[] StepTo(double[] design) => [.. design.Select((value, j) => (value - Point.X[j]) / Scales[j])];

    /// <summary>
    /// The weight of each of the problem's rows in the Lagrangian, from the multipliers of the scaled constraints.
    /// </summary>
    public double[] RowMultipliers(ReadOnlySpan<double> multipliers)
    {
        var weights = new double[Problem.Rows];
        weights[0] = 1;
        for (var k = 0; k < RowSizes.Length; k++)
        {
            weights[k + 1] = multipliers[k] / RowSizes[k];
        }

        return weights;
    }

    public Matrix Hessian(double[] weights)
    {
        var (lower, hessian) = (Problem.Hessian(Point, weights), new Matrix(Size, Size) { Checkpoint = Normals.Checkpoint });
        for (var i = 0; i < Size; i++)
        {
            for (var k = lower.RowStarts[i]; k < lower.RowStarts[i + 1]; k++)
            {
                var j = lower.Columns[k];
                hessian[i, j] =
                    hessian[j, i] = lower.Entries[k] * Scales[i] * Scales[j] is var entry && double.IsFinite(entry) ? entry : 0;
            }
        }

        return hessian;
    }

    /// <summary>The likely error in each entry of the Lagrangian's gradient.</summary>
    public double[] GradientError(double[] weights)
    {
        var errors = Derivatives.ErrorOf(weights);
        for (var j = 0; j < errors.Length; j++)
        {
            errors[j] *= Scales[j];
        }

        return errors;
    }

    /// <summary>The normals of some bounds, then of some constraints, as rows.</summary>
    public Matrix NormalsOf(IReadOnlyList<int> variables, IReadOnlyList<int> constraints)
    {
        var rows = new Matrix(variables.Count + constraints.Count, Size) { Checkpoint = Normals.Checkpoint };
        for (var k = 0; k < variables.Count; k++)
        {
            rows[k, variables[k]] = 1;
        }

        for (var k = 0; k < constraints.Count; k++)
        {
            Normals.Row(constraints[k]).CopyTo(rows.Row(variables.Count + k));
        }

        return rows;
    }

    /// <summary>The share of a normal below which its difference from a blend of others may be only error.</summary>
    public double Dependence(IEnumerable<int> constraints) =>
        Math.Max(RowSpace.Dependence, constraints.Select(k => errorBounds[k]).DefaultIfEmpty().Max());

    /// <summary>Writes a row's slopes for each scale, and returns the length of their errors.</summary>
    private double Fill(int row, Span<double> target)
    {
        var (jacobian, squares) = (Derivatives.Jacobian, 0.0);
        for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
        {
            var scale = Scales[jacobian.Columns[k]];
            target[jacobian.Columns[k]] = jacobian.Entries[k] * scale;
            squares += Derivatives.Errors is { } errors ? errors[k] * scale * errors[k] * scale : 0;
        }

        return Math.Sqrt(squares);
    }
}
