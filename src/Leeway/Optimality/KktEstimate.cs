using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// The first-order conditions at a point: which constraints and bounds push back against the objective, how hard, and
/// the slope that they leave unbalanced. It uses nothing from the method that found the point.
/// </summary>
internal sealed class KktEstimate
{
    /// <summary>
    /// A constraint may push if it is within about this many scales. What its distance could gain is counted as a gap.
    /// </summary>
    private const double Reach = 1e-4;

    /// <summary>A bound within this many scales may push however gently the objective leans on it.</summary>
    public const double NearBound = 1e-6;

    /// <summary>
    /// A push of less than this share of the objective's variation is no reason to think that a constraint binds.
    /// </summary>
    private const double LeastMultiplier = 1e-9;

    /// <param name="local">The point.</param>
    /// <param name="tolerances">Within these a constraint is at its limit.</param>
    /// <param name="variation">The objective's over one scale, if the problem has not differentiated the point itself.</param>
    public KktEstimate(Linearisation local, double[] tolerances, double? variation = null)
    {
        Local = local;
        var (rowMultipliers, boundMultipliers) = IdentifyActiveSet(local, tolerances);
        var weights = local.RowMultipliers(rowMultipliers);
        var least = LeastMultiplier * (variation ?? Accuracy.Variation(local, local.Hessian(weights)));
        var errors = local.GradientError(weights);
        ActiveBounds = Vectors.Where(local.Size, j => Math.Abs(boundMultipliers[j]) > least + errors[j]);
        var binding = Vectors.Where(
            rowMultipliers.Length,
            k => local.IsEquality[k] || rowMultipliers[k] > least + Vectors.AbsoluteDot(errors, local.Normals.Row(k)));
        ActiveConstraints =
            [.. Array.FindAll(binding, k => rowMultipliers[k] != 0), .. Array.FindAll(binding, k => rowMultipliers[k] == 0)];
        var span = new RowSpace(local.NormalsOf(ActiveBounds, ActiveConstraints), local.Dependence(ActiveConstraints));
        NullSpace = span.NullSpace();

        // Least squares on the binding set alone removes the bias of the QP's curvature.
        var fitted = span.Weights(Array.ConvertAll(local.Gradient, slope => -slope));
        (ScaledMultipliers, BoundMultipliers) = (new double[rowMultipliers.Length], new double[local.Size]);
        for (var k = 0; k < fitted.Length; k++)
        {
            if (k < ActiveBounds.Length)
            {
                BoundMultipliers[ActiveBounds[k]] = fitted[k] * boundMultipliers[ActiveBounds[k]] > 0 ? fitted[k] : 0;
            }
            else
            {
                var constraint = ActiveConstraints[k - ActiveBounds.Length];
                ScaledMultipliers[constraint] = local.IsEquality[constraint] ? fitted[k] : Math.Max(0, fitted[k]);
            }
        }

        Multipliers = local.RowMultipliers(ScaledMultipliers);
        Residual =
            Vectors.Step(Vectors.Step(local.Gradient, 1, local.Normals.TransposedTimes(ScaledMultipliers)), 1, BoundMultipliers);
    }

    public Linearisation Local { get; }

    /// <summary>The variables that a bound holds back.</summary>
    public int[] ActiveBounds { get; }

    /// <summary>The equalities, and the inequalities that push.</summary>
    public int[] ActiveConstraints { get; }

    /// <summary>An orthonormal basis of the directions that keep all of those.</summary>
    public Matrix NullSpace { get; }

    public double[] ScaledMultipliers { get; }

    /// <summary>Positive on an upper bound, negative on a lower one.</summary>
    public double[] BoundMultipliers { get; }

    public double[] Multipliers { get; }

    /// <summary>The Lagrangian's gradient.</summary>
    public double[] Residual { get; }

    /// <summary>
    /// What is to be gained by closing up to the active limits, and the slope that they wrongly leave across them. What the point
    /// borrows from their tolerances is no gain, and counts only where huge multipliers make it large.
    /// </summary>
    public double Complementarity
    {
        get
        {
            var room = Local.Region(Local.Values, double.PositiveInfinity);
            var across = Vectors.Step(Residual, -1, NullSpace.TransposedTimes(NullSpace.Times(Residual)));
            double[] terms = [.. ActiveConstraints.Select(k => ScaledMultipliers[k] * Local.Values[k])];
            return terms.Sum(term => Math.Max(0, -term))
                + Math.Max(0, terms.Sum(term => Math.Max(0, term)) - (Reach * Local.Steepness))
                + ActiveBounds.Sum(j => BoundMultipliers[j] == 0
                    ? 0
                    : BoundMultipliers[j] * (BoundMultipliers[j] > 0 ? room.Upper[j] : room.Lower[j]))
                + (Reach * Vectors.Norm(across));
        }
    }

    /// <summary>The Lagrangian at another point, less its value here.</summary>
    public double LagrangianChange(Point other) => Vectors.Dot(Multipliers, Vectors.Step(other.Values, -1, Local.Point.Values))
        + Vectors.Dot(BoundMultipliers, Local.StepTo(other.X));

    public Optimum Describe(double[] tolerances, double accuracy)
    {
        const double Rounding = 1e3 * Vectors.Epsilon;
        var room = Local.Region(Local.Values, double.PositiveInfinity);
        return new()
        {
            Problem = Local.Problem,
            Point = Local.Point,
            Derivatives = Local.Derivatives,
            Scales = Local.Scales,
            Tolerances = tolerances,
            Multipliers = Multipliers,
            BoundMultipliers = [.. BoundMultipliers.Select((multiplier, j) => 0 - (multiplier / Local.Scales[j]))],
            IsActive = [.. Multipliers.Select((multiplier, row) =>
                row > 0 && (multiplier != 0 || Local.Point.Values[row] >= -tolerances[row]))],
            AtBound = [.. BoundMultipliers.Select((multiplier, j) =>
                multiplier != 0 ? Math.Sign(multiplier) : room.Lower[j] >= -Rounding ? -1 : room.Upper[j] <= Rounding ? 1 : 0)],
            Accuracy = accuracy,
        };
    }

    /// <summary>The multipliers of a very short steepest-descent step, which only what is close by can block.</summary>
    private static (double[] Rows, double[] Bounds) IdentifyActiveSet(Linearisation local, double[] tolerances)
    {
        var values = local.Values.Select((value, k) =>
            local.IsEquality[k] || value * local.RowSizes[k] >= -tolerances[k + 1] ? 0 : value);
        var hessian = new Matrix(local.Size, local.Size);
        hessian.AddToDiagonal(1 / Reach);

        // The objective is counted in its steepness, which may be too large to be divided by the reach.
        var unit = double.IsNormal(local.Steepness) ? local.Steepness : 1;

        // Where the limits stop the whole step, what is left of it is rounding, among which the QP would cycle.
        var rounding = Vectors.Filled(local.Values.Length, 100 * Vectors.Epsilon * Reach);
        var region = local.Region([.. values], double.PositiveInfinity) with { Slack = rounding };
        for (var j = 0; j < local.Size; j++)
        {
            region.Lower[j] = region.Lower[j] > -NearBound ? 0 : region.Lower[j];
            region.Upper[j] = region.Upper[j] < NearBound ? 0 : region.Upper[j];
        }

        var solution = QuadraticProgram.Solve(Cholesky.Of(hessian)!, [.. local.Gradient.Select(slope => slope / unit)], region);
        var (rows, bounds) =
            (solution?.Multipliers ?? new double[local.Values.Length], solution?.BoundMultipliers ?? new double[local.Size]);
        Vectors.Scale(rows, unit);
        Vectors.Scale(bounds, unit);
        return (rows, bounds);
    }
}
