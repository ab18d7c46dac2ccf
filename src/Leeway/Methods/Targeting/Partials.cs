using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.Targeting;

/// <summary>
/// The matrix P of section 5.6 at the nominal design. The evaluator measures it, with the reverse step where a run fails.
/// Between measurements, Broyden's update makes it agree with each step taken, which costs no evaluation.
/// </summary>
internal sealed class Partials(NumericProblem problem, Scales scales)
{
    /// <summary>
    /// Bounds more than this many scales apart are a formality, and say nothing of how far a variable may have to go.
    /// </summary>
    private const double Formality = 1000;

    private (Point Point, Derivatives Slopes)? last;

    /// <summary>A row for each row of the problem, in the user's units.</summary>
    public Matrix Matrix { get; private set; } = new(0, 0);

    /// <summary>The last slopes that were measured, which tell the noise.</summary>
    public Derivatives Measured => Last.Slopes;

    /// <summary>How many steps ago that was.</summary>
    public int Age { get; private set; }

    /// <summary>The most that the objective changes by, to first order, when every variable moves one scale.</summary>
    public double ObjectiveChange => Measured.Jacobian.DenseRow(0)
        .Select((slope, j) => Measured.Infinite.Contains(j) ? 0 : Math.Abs(slope) * scales.Values[j]).Sum();

    private (Point Point, Derivatives Slopes) Last =>
        last ?? throw new InvalidOperationException("No partials have been measured.");

    /// <summary>
    /// The unit in which each variable's moves are counted: the width of its bounds, or else its scale. A rough guess that
    /// happens to be near 0, as an angle may be, must not tie its variable down.
    /// </summary>
    public double[] Spans => [.. scales.Values.Select((scale, j) =>
        problem.Upper[j] - problem.Lower[j] is var width && width <= Formality * scale ? width : scale)];

    /// <summary>False if the model fails on both sides of the point.</summary>
    public bool Measure(Point point)
    {
        if (scales.Differentiate(point, Effort.Quick) is not { } slopes)
        {
            return false;
        }

        (last, Matrix, Age) = ((point, slopes), slopes.Jacobian.ToDense(), 0);
        return true;
    }

    /// <summary>The rows at a design, as seen from a point along these partials.</summary>
    public double[] Predict(Point from, double[] design) =>
        Vectors.Step(from.Values, 1, Matrix.Times(Vectors.Step(design, -1, from.X)));

    /// <summary>Makes the least change, with the variables counted in scales, that accounts for a step.</summary>
    public void Update(Point from, Point to)
    {
        var step = Vectors.Step(to.X, -1, from.X);
        double[] direction = [.. step.Select((change, j) => change / scales.Values[j] / scales.Values[j])];
        Matrix.AddOuter(1 / Vectors.Dot(direction, step), Vectors.Step(to.Values, -1, Predict(from, to.X)), direction);
        Age++;
    }

    /// <summary>
    /// The curvature of a weighted sum of the rows, made positive, as equations in spans whose squares add up to it. For a
    /// model it comes from how the partials have changed, and costs nothing. Where two results respond almost alike, steps
    /// without it zigzag across the one direction that tells them apart.
    /// </summary>
    public List<double[]> CurvatureRows(double[] multipliers)
    {
        var (hessian, spans) = (problem.Hessian(Last.Point, multipliers).ToDense(symmetric: true), Spans);
        for (var i = 0; i < spans.Length; i++)
        {
            for (var j = 0; j < spans.Length; j++)
            {
                hessian[i, j] *= spans[i] * spans[j];
            }
        }

        var (curvatures, axes) = SymmetricEigen.Of(hessian);
        var bends = axes.RowList();
        bends.Index().ToList().ForEach(bend => Vectors.Scale(bend.Item, Math.Sqrt(Math.Abs(curvatures[bend.Index]))));
        return bends.FindAll(bend => Vectors.Largest(bend) > 0);
    }
}
