using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>A principal direction of the Lagrangian within the binding constraints, in scales.</summary>
/// <param name="Direction">One unit long.</param>
/// <param name="Curvature">The second derivative along it.</param>
/// <param name="Doubt">How much of that may be error.</param>
internal sealed record Eigendirection(double[] Direction, double Curvature, double Doubt)
{
    /// <summary>The length of the one-sided step that measured a curvature which the search had not seen; otherwise 0.</summary>
    public double Surprise { get; init; }

    public bool CurvesUp => Curvature > Doubt;
}

/// <summary>
/// The curvature in the directions that the binding constraints leave free. Where it is not exact it is measured on the
/// model: one point along each axis of the search's estimate, and one between each pair of axes. The pairs are spared only
/// where the estimate proves right and the slopes are so slight that a far flatter valley would not change the verdict.
/// </summary>
internal static class ReducedHessian
{
    /// <summary>Rounding in an eigenvalue, as a share of the largest entry of the matrix.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The limits on a measuring step, in scales: clear of rounding, and still local.</summary>
    private const double ShortestStep = 1e-3, LongestStep = 0.1;

    /// <summary>A measuring step should change the Lagrangian by this many times the error.</summary>
    private const double Clearance = 20;

    /// <summary>An estimate within this factor of the measurement is trusted for the cross terms too.</summary>
    private const double Agreement = 2;

    /// <summary>How much flatter than its axes suggest a valley between them is allowed for.</summary>
    private const double HiddenValley = 1e3;

    /// <summary>Null if the model fails where it would have to be measured.</summary>
    public static Eigendirection[]? Of(KktEstimate kkt, Matrix hessian, List<Point> probes)
    {
        var axes = Principal(hessian.Along(kkt.NullSpace), kkt.NullSpace, Rounding * Vectors.Largest(hessian.Entries));
        return kkt.Local.Problem.HasExactDerivatives || axes.Length == 0
            ? axes
            : Measure(kkt, axes, Accuracy.Variation(kkt.Local, hessian), probes);
    }

    private static Eigendirection[] Principal(Matrix reduced, Matrix basis, double doubt)
    {
        var eigen = SymmetricEigen.Of(reduced);
        return [.. eigen.Values.Select((value, k) => new Eigendirection(basis.TransposedTimes(eigen.Vectors.Row(k)), value, doubt))];
    }

    private static Eigendirection[]? Measure(KktEstimate kkt, Eigendirection[] estimate, double variation, List<Point> probes)
    {
        var local = kkt.Local;
        var (noise, errors) = (local.Derivatives.NoiseOf(kkt.Multipliers), local.GradientError(kkt.Multipliers));
        var slopeErrors = Array.ConvertAll(
            estimate, axis => Vectors.Norm([.. axis.Direction.Select((share, j) => share * errors[j])]));
        var lengths = estimate.Select((axis, k) =>
        {
            var curvature = Math.Max(axis.Curvature > 0 ? axis.Curvature : variation / 100, double.Epsilon);
            var length = Math.Max(Math.Sqrt(2 * Clearance * noise / curvature), Clearance * slopeErrors[k] / curvature);
            return Inward(local, axis.Direction, Math.Clamp(length, ShortestStep, LongestStep));
        }).ToArray();

        var bends = Bends(
            kkt, [.. estimate.Select((axis, k) => Vectors.Step(new double[local.Size], lengths[k], axis.Direction))], probes);
        if (!Vectors.AreFinite(bends))
        {
            return null;
        }

        var axes = estimate.Select((axis, k) => new Eigendirection(
            axis.Direction,
            bends[k] / (lengths[k] * lengths[k]),
            2 * (noise + (slopeErrors[k] * Math.Abs(lengths[k]))) / (lengths[k] * lengths[k]))).ToArray();
        int[] wrong = [.. Enumerable.Range(0, axes.Length).Where(k =>
            !(axes[k].CurvesUp
                && axes[k].Curvature < Agreement * estimate[k].Curvature
                && estimate[k].Curvature < Agreement * axes[k].Curvature))];
        Array.ForEach(wrong, k => axes[k] = axes[k] with { Surprise = Math.Abs(lengths[k]) });
        var gain = axes.Sum(axis => Math.Pow(Vectors.Dot(axis.Direction, kkt.Residual), 2) / (2 * Math.Abs(axis.Curvature)));
        double Negligible() => Accuracy.Demanded(local.Problem).Gain(local.Point.Objective, axes.Max(axis => axis.Curvature));
        var isSettled = wrong.Length == 0 && (HiddenValley * gain <= Negligible());
        return isSettled || axes.Length == 1 ? axes : WithCrossTerms(kkt, [.. axes.Zip(lengths)], probes);
    }

    private static Eigendirection[] WithCrossTerms(KktEstimate kkt, (Eigendirection Axis, double Length)[] axes, List<Point> probes)
    {
        var pairs = Enumerable.Range(0, axes.Length).SelectMany(a => Enumerable.Range(0, a).Select(b => (A: a, B: b))).ToArray();
        var origin = new double[kkt.Local.Size];
        var bends = Bends(kkt, [.. pairs.Select(pair =>
            Vectors.Step(
                Vectors.Step(origin, axes[pair.A].Length, axes[pair.A].Axis.Direction),
                axes[pair.B].Length,
                axes[pair.B].Axis.Direction))], probes);
        var reduced = new Matrix(axes.Length, axes.Length);
        for (var a = 0; a < axes.Length; a++)
        {
            reduced[a, a] = axes[a].Axis.Curvature;
        }

        foreach (var ((a, b), bend) in pairs.Zip(bends).Where(pair => double.IsFinite(pair.Second)))
        {
            var (first, second) = (axes[a].Length, axes[b].Length);
            reduced[a, b] = reduced[b, a] =
                (bend - (first * first * reduced[a, a]) - (second * second * reduced[b, b])) / (2 * first * second);
        }

        var principal = Principal(reduced, Matrix.FromRows([.. axes.Select(entry => entry.Axis.Direction)], origin.Length), 0);
        return Array.ConvertAll(principal, axis => axis with
        {
            Doubt = axes.Sum(entry => entry.Axis.Doubt * Math.Pow(Vectors.Dot(entry.Axis.Direction, axis.Direction), 2)),
            Surprise = axes.Sum(entry => entry.Axis.Surprise * Math.Pow(Vectors.Dot(entry.Axis.Direction, axis.Direction), 2)),
        });
    }

    /// <summary>The length, signed so that the bounds cut the step least.</summary>
    private static double Inward(Linearisation local, double[] direction, double length)
    {
        var room = local.Region(local.Values, double.PositiveInfinity);
        double Cut(double signed) => direction
            .Select((share, j) => Math.Abs((signed * share) - Math.Clamp(signed * share, room.Lower[j], room.Upper[j])))
            .Sum();
        return Cut(-length) < Cut(length) ? -length : length;
    }

    /// <summary>
    /// For each step s, sᵀHs. Where the model fails, a shorter step and then the opposite one stand in; NaN if all do.
    /// </summary>
    private static double[] Bends(KktEstimate kkt, double[][] steps, List<Point> probes)
    {
        var (local, bends) = (kkt.Local, Vectors.Filled(steps.Length, double.NaN));
        foreach (var share in (double[])[1, 0.7, -0.8, 0.1])
        {
            int[] open = [.. Enumerable.Range(0, steps.Length).Where(k => double.IsNaN(bends[k]))];
            var points = local.Problem.Evaluate(
                [.. open.Select(k => local.Design(Vectors.Step(new double[local.Size], share, steps[k])))]);
            foreach (var (k, point) in open.Zip(points).Where(pair => !pair.Second.Failed))
            {
                bends[k] = 2 * (kkt.LagrangianChange(point) - Vectors.Dot(kkt.Residual, local.StepTo(point.X))) / (share * share);
                probes.Add(point);
            }
        }

        return bends;
    }
}
