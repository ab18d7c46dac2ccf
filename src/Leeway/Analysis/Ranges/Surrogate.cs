using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// A quadratic for each row of a costly problem. The analysis plans on it for nothing, tries the plan on the real model,
/// and corrects it with what was seen. Nothing is ever reported from it. Corrections make a new one.
/// </summary>
internal sealed class Surrogate : NumericProblem
{
    /// <summary>The rank-one update divides by a cosine; below this one, Powell's symmetric update is safer.</summary>
    private const double LeastCosine = 0.01;

    /// <summary>Meeting one value disturbs the others, and this many passes over them settle it.</summary>
    private const int Passes = 8;

    private readonly NumericProblem real;
    private readonly Point centre;
    private readonly int[] redundant;
    private readonly Quadratic[] rows;

    public Surrogate(Optimum optimum, Matrix[] hessians)
        : this(optimum.Problem, optimum.Point, Redundant(optimum), [.. hessians.Select((hessian, row) =>
            new Quadratic(optimum.Point.Values[row], optimum.Derivatives.Jacobian.DenseRow(row), hessian))])
    {
    }

    private Surrogate(NumericProblem real, Point centre, int[] redundant, Quadratic[] rows)
    {
        (this.real, this.centre, this.redundant, this.rows, IsEquality) = (real, centre, redundant, rows, real.IsEquality);
        foreach (var row in redundant)
        {
            rows[row] = new(0, new double[real.Size], new(real.Size, real.Size));
        }
    }

    /// <summary>The design about which it is expanded.</summary>
    public double[] Centre => centre.X;

    public override double[] Lower => real.Lower;

    public override double[] Upper => real.Upper;

    public override bool[] IsEquality { get; }

    public override Traits Traits => Traits.OfFormulas(hasKinks: false);

    public override void ThrowIfCancelled() => real.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) => [.. designs.Select(design => Clamp(design)).Select(x =>
    {
        var move = MoveTo(x);
        return new Point(x, Array.ConvertAll(rows, row => row.ValueAt(move)), centre.Allowed);
    })];

    public override Derivatives Differentiate(Point point, double[] scales, Effort effort)
    {
        var move = MoveTo(point.X);
        var gradients = Array.ConvertAll(rows, row => row.GradientAt(move));
        var rounding = gradients.Select((gradient, row) =>
            Vectors.Epsilon * (Math.Abs(point.Values[row]) + gradient.Select((slope, j) => Math.Abs(slope * point.X[j])).Sum()));
        return new(SparseMatrix.FromDense(Matrix.FromRows(gradients, Size)), [.. rounding]);
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var sum = new Matrix(Size, Size);
        foreach (var row in Enumerable.Range(0, Rows).Where(row => weights[row] != 0))
        {
            Vectors.AddScaled(sum.Entries, weights[row], rows[row].Hessian.Entries);
        }

        return SparseMatrix.FromDense(sum, lowerTriangle: true);
    }

    /// <summary>The same shapes, raised or lowered to pass through a point.</summary>
    public Surrogate Through(Point point)
    {
        var move = MoveTo(point.X);
        return new(real, point, redundant,
            [.. rows.Select((row, r) => new Quadratic(point.Values[r], row.GradientAt(move), row.Hessian))]);
    }

    /// <summary>Centred on a point whose slopes were measured, with the curvature that the way there has shown.</summary>
    public Surrogate MovedTo(Point point, Derivatives slopes, double[] units)
    {
        var move = MoveTo(point.X);
        return new(real, point, redundant, [.. rows.Select((row, r) =>
        {
            var there = new Quadratic(point.Values[r], slopes.Jacobian.DenseRow(r), row.Hessian);
            var errors = slopes.ErrorOf([.. rows.Select((_, other) => other == r ? 1.0 : 0)]);
            return there with { Hessian = Updated(row, there, move, units, Vectors.Norm(Times(errors, units)), slopes.Noise[r]) };
        })]);
    }

    /// <summary>
    /// The least change of slopes and curvatures, over the given lengths, that meets more values (Kaczmarz's method).
    /// </summary>
    public Surrogate Fitted(IReadOnlyList<Point> points, double[] lengths, double[] noise)
    {
        var fitted = Array.ConvertAll(rows, row => new Quadratic(row.Value, [.. row.Gradient], row.Hessian.Copy()));
        foreach (var point in Enumerable.Repeat(points, Passes).SelectMany(pass => pass))
        {
            var move = MoveTo(point.X);
            var dual = Over(Over(move, lengths), lengths);
            var square = Vectors.Dot(move, dual);
            for (var r = 0; r < Rows && square > LeastCosine; r++)
            {
                if (point.Values[r] - fitted[r].ValueAt(move) is var miss && Math.Abs(miss) > Acceptance.NoiseMargin * noise[r])
                {
                    var amount = miss / (square + (square * square));
                    Vectors.AddScaled(fitted[r].Gradient, amount, dual);
                    fitted[r].Hessian.AddOuter(2 * amount, dual, dual);
                }
            }
        }

        return new(real, centre, redundant, fitted);
    }

    /// <summary>
    /// Errors in its slopes would make an equality that the others imply look new, and pin the design. It is left out.
    /// </summary>
    private static int[] Redundant(Optimum optimum)
    {
        var equalities = Enumerable.Range(1, optimum.Problem.Rows - 1)
            .Where(row => optimum.Problem.IsEquality[row] && optimum.Derivatives.Variation(row, optimum.Scales) > 0).ToList();
        var gradients = equalities.ConvertAll(row => Times(optimum.Derivatives.Jacobian.DenseRow(row), optimum.Scales));
        var error =
            equalities.Select((row, i) => optimum.Derivatives.ErrorAlong(row, optimum.Scales) / Vectors.Norm(gradients[i]));
        var dependence = Math.Clamp(error.DefaultIfEmpty().Max(), ActiveSurface.MeasuredDependence, LeastCosine);
        var space = new RowSpace(Matrix.FromRows(gradients, optimum.Problem.Size), dependence);
        return [.. equalities.Where((_, i) => !space.Independent.Contains(i))];
    }

    /// <summary>
    /// A secant update. The change of slope tells of the curvature halfway; with the two values it tells of the curvature at
    /// the far end, as the cubic through them has it.
    /// </summary>
    private static Matrix Updated(Quadratic here, Quadratic there, double[] move, double[] units, double error, double noise)
    {
        var step = Over(move, units);
        var miss = Times(Vectors.Step(there.Gradient, -1, here.GradientAt(move)), units);
        var (length, size) = (Vectors.Norm(step), Vectors.Norm(miss));
        if (!(size > Acceptance.NoiseMargin * error) || length == 0)
        {
            return here.Hessian;
        }

        var cubic = (6 * (here.Value - there.Value)) + (3 * Vectors.Dot(Vectors.Step(here.Gradient, 1, there.Gradient), move));
        cubic = Math.Abs(cubic) > Acceptance.NoiseMargin * ((12 * noise) + (6 * error * length)) ? cubic : 0;
        var (along, hessian) = (Vectors.Dot(miss, step), here.Hessian.Copy());
        var (left, right) = (Over(miss, units), Over(step, units));
        if (Math.Abs(along) > LeastCosine * size * length)
        {
            hessian.AddOuter(Math.Clamp(1 + (cubic / along), 0.5, 2) / along, left, left);
            return hessian;
        }

        var square = length * length;
        hessian.AddOuter(1 / square, left, right);
        hessian.AddOuter(1 / square, right, left);
        hessian.AddOuter(-along / (square * square), right, right);
        return hessian;
    }

    private static double[] Times(double[] vector, double[] factors) => [.. vector.Zip(factors, (a, b) => a * b)];

    private static double[] Over(double[] vector, double[] divisors) => [.. vector.Zip(divisors, (a, b) => a == 0 ? 0 : a / b)];

    private double[] MoveTo(double[] x) => Vectors.Step(x, -1, centre.X);

    private sealed record Quadratic(double Value, double[] Gradient, Matrix Hessian)
    {
        public double ValueAt(double[] move) => Value + Vectors.Dot(Gradient, move) + (Hessian.Quadratic(move) / 2);

        public double[] GradientAt(double[] move) => Vectors.Step(Gradient, 1, Hessian.Times(move));
    }
}
