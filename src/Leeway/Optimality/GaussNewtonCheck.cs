using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Tries the principal axes of a fit's Gauss-Newton model on the real model. If the Lagrangian rises as predicted along each and
/// along a blend of them all, they stand in for a <see cref="MeasuredHessian"/>, at one evaluation for each axis and one more.
/// </summary>
internal static class GaussNewtonCheck
{
    /// <summary>Each step should raise the Lagrangian by this many times the negligible gain, which includes the noise.</summary>
    private const double Clearance = 4;

    /// <summary>In scales. Any further, and the model would no longer be tried locally.</summary>
    private const double LongestStep = 0.1;

    /// <summary>A rise may miss its prediction by this share of it. A slope that could hide a gain would miss by more.</summary>
    private const double Agreement = 0.5;

    /// <summary>Null if the problem is no fit, the slopes are too rough, or the real model disagrees.</summary>
    /// <param name="kkt">The point.</param>
    /// <param name="negligible">The gain that an optimum may leave.</param>
    public static PrincipalAxis[]? Axes(KktEstimate kkt, double negligible)
    {
        var local = kkt.Local;
        if (local.Problem.Residuals?.Linearise(local.Point, local.Scales).Within(kkt.NullSpace) is not { } model
            || model.Resolved.Length < model.Axes.Rows)
        {
            return null;
        }

        // The errors in the slopes of different residuals are taken to be unrelated, so they add up as squares.
        var typical = Math.Sqrt(local.Point.Objective / model.Residuals.Length);
        PrincipalAxis[] axes = [.. model.Axes.RowList().Select((direction, k) =>
            new PrincipalAxis(direction, Vectors.Dot(direction, kkt.Residual), 2 * model.Curvature(k), 0)
            {
                SlopeError = 2 * typical * model.Errors[k],
            })];
        var rise = Clearance * negligible;
        var steps = axes.Select(axis => axis.Step(Math.CopySign(Math.Sqrt(2 * rise / axis.Curvature), axis.Slope))).ToList();
        if (axes.Sum(axis => axis.GainFor(Math.Abs(axis.Slope) + axis.SlopeError)) > negligible
            || !steps.TrueForAll(step => Vectors.Norm(step) is > 0 and <= LongestStep))
        {
            return null;
        }

        if (steps.Count > 1)
        {
            var (random, blend) = (new SeededGenerator(0), new double[local.Size]);
            steps.ForEach(step => Vectors.AddScaled(blend, Math.CopySign(1, random.Between(-1, 1)) / Math.Sqrt(axes.Length), step));
            steps.Add(blend);
        }

        return Array.TrueForAll(local.Problem.Evaluate(steps.ConvertAll(step => local.Design(step))), point =>
        {
            var step = local.StepTo(point.X);
            var bend = Math.Pow(Vectors.Norm(model.Change(step)), 2);
            return !point.Failed && bend > Agreement * rise
                && Math.Abs(kkt.LagrangianChange(point) - Vectors.Dot(kkt.Residual, step) - bend) <= Agreement * bend;
        }) ? axes : null;
    }
}
