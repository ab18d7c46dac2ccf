using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Verdicts;

/// <summary>
/// The first-order conditions at a point: which constraints and bounds push back against the objective, how hard, and
/// the slope that they leave unbalanced. It uses nothing from the method that found the point.
/// </summary>
internal sealed class Balance
{
    /// <summary>
    /// A constraint may push if it is within about this many scales. What its distance could gain is counted as a gap.
    /// </summary>
    private const double Reach = 1e-4;

    /// <summary>A bound within this many scales may push however gently the objective leans on it.</summary>
    private const double Touching = 1e-6;

    /// <summary>
    /// A push of less than this share of the objective's variation is no reason to think that a constraint binds.
    /// </summary>
    private const double LeastPush = 1e-9;

    public Balance(Linearisation local, double[] tolerances)
    {
        Local = local;
        var (rowPushes, boundPushes) = Pushes(local, tolerances);
        var weights = local.Weights(rowPushes);
        var least = LeastPush * Accuracy.Variation(local, local.Hessian(weights));
        var errors = local.GradientError(weights);
        Variables = Vectors.Where(local.Size, j => Math.Abs(boundPushes[j]) > least + errors[j]);
        var binding = Vectors.Where(
            rowPushes.Length,
            k => local.IsEquality[k] || rowPushes[k] > least + Vectors.AbsoluteDot(errors, local.Normals.Row(k)));
        Constraints = [.. Array.FindAll(binding, k => rowPushes[k] != 0), .. Array.FindAll(binding, k => rowPushes[k] == 0)];
        var span = new RowSpace(local.NormalsOf(Variables, Constraints), local.Dependence(Constraints));
        Free = span.NullSpace();

        // Least squares on the binding set alone removes the bias of the QP's curvature.
        var pushes = span.Weights(Array.ConvertAll(local.Gradient, slope => -slope));
        (Multipliers, BoundMultipliers) = (new double[rowPushes.Length], new double[local.Size]);
        for (var k = 0; k < pushes.Length; k++)
        {
            if (k < Variables.Length)
            {
                BoundMultipliers[Variables[k]] = pushes[k] * boundPushes[Variables[k]] > 0 ? pushes[k] : 0;
            }
            else
            {
                var constraint = Constraints[k - Variables.Length];
                Multipliers[constraint] = local.IsEquality[constraint] ? pushes[k] : Math.Max(0, pushes[k]);
            }
        }

        Weights = local.Weights(Multipliers);
        Residual = Vectors.Step(Vectors.Step(local.Gradient, 1, local.Normals.TransposedTimes(Multipliers)), 1, BoundMultipliers);
    }

    public Linearisation Local { get; }

    /// <summary>The variables that a bound holds back.</summary>
    public int[] Variables { get; }

    /// <summary>The equalities, and the inequalities that push.</summary>
    public int[] Constraints { get; }

    /// <summary>An orthonormal basis of the directions that keep all of those.</summary>
    public Matrix Free { get; }

    public double[] Multipliers { get; }

    /// <summary>Positive on an upper bound, negative on a lower one.</summary>
    public double[] BoundMultipliers { get; }

    public double[] Weights { get; }

    /// <summary>The Lagrangian's gradient.</summary>
    public double[] Residual { get; }

    /// <summary>
    /// What is gained or owed by being off the limits that push, and the slope that they wrongly leave across them.
    /// </summary>
    public double Gap
    {
        get
        {
            var room = Local.Region(Local.Values, double.PositiveInfinity);
            var across = Vectors.Step(Residual, -1, Free.TransposedTimes(Free.Times(Residual)));
            return Constraints.Sum(k => Math.Abs(Multipliers[k] * Local.Values[k]))
                + Variables.Sum(j => BoundMultipliers[j] == 0
                    ? 0
                    : BoundMultipliers[j] * (BoundMultipliers[j] > 0 ? room.Upper[j] : room.Lower[j]))
                + (Reach * Vectors.Norm(across));
        }
    }

    /// <summary>The Lagrangian at another point, less its value here.</summary>
    public double Rise(Point other) => Vectors.Dot(Weights, Vectors.Step(other.Values, -1, Local.Point.Values))
        + Vectors.Dot(BoundMultipliers, Local.StepTo(other.X));

    /// <summary>The multipliers of a very short steepest-descent step, which only what is close by can block.</summary>
    private static (double[] Rows, double[] Bounds) Pushes(Linearisation local, double[] tolerances)
    {
        var values = local.Values.Select((value, k) =>
            local.IsEquality[k] || value * local.RowSizes[k] >= -tolerances[k + 1] ? 0 : value);
        var hessian = new Matrix(local.Size, local.Size);
        hessian.AddToDiagonal((local.Steepness > 0 ? local.Steepness : 1) / Reach);

        // Where the limits stop the whole step, what is left of it is rounding, among which the QP would cycle.
        var rounding = Vectors.Filled(local.Values.Length, 100 * Vectors.Epsilon * Reach);
        var region = local.Region([.. values], double.PositiveInfinity) with { Slack = rounding };
        for (var j = 0; j < local.Size; j++)
        {
            region.Lower[j] = region.Lower[j] > -Touching ? 0 : region.Lower[j];
            region.Upper[j] = region.Upper[j] < Touching ? 0 : region.Upper[j];
        }

        var solution = QuadraticProgram.Solve(Cholesky.Of(hessian)!, local.Gradient, region);
        return (solution?.Multipliers ?? new double[local.Values.Length], solution?.BoundMultipliers ?? new double[local.Size]);
    }
}
