using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Tries the principal axes of a fit's Gauss-Newton model on the real model. If what that model leaves out of the Lagrangian's
/// slope and curvature is small along each, and along a blend of them all, they stand in for a <see cref="MeasuredHessian"/>.
/// This costs an evaluation for each axis, and one more. Since each residual is seen, a curved valley does not blur the test.
/// </summary>
internal static class GaussNewtonCheck
{
    /// <summary>Each step should raise the model by this many times the gain that is to be ruled out.</summary>
    private const double Clearance = 4;

    /// <summary>In scales. Any further, and the model would no longer be tried locally.</summary>
    private const double LongestStep = 0.1;

    /// <summary>What is left out may be this share of a step's rise. A slope that hid a gain would make it more.</summary>
    private const double Agreement = 0.5;

    /// <summary>Null if the problem is no fit, the slopes are too rough, or the real model disagrees.</summary>
    /// <param name="kkt">The point.</param>
    /// <param name="negligible">The gain that an optimum may leave, which includes the noise.</param>
    public static PrincipalAxis[]? Axes(KktEstimate kkt, double negligible)
    {
        var (local, objective) = (kkt.Local, kkt.Local.Point.Objective);
        if (local.Problem.Fit is not { } fit || fit.Linearise(local.Point, local.Scales, kkt.NullSpace) is not { } model
            || model.Resolved.Length < model.Axes.Rows)
        {
            return null;
        }

        PrincipalAxis[] axes = [.. model.Axes.RowList().Select((direction, k) =>
            new PrincipalAxis(direction, Vectors.Dot(direction, kkt.Residual), 2 * model.Curvature(k), 0)
            {
                SlopeError = 2 * model.GradientError(k),
            })];
        var gain = axes.Sum(axis => axis.GainFor(Math.Abs(axis.Slope) + axis.SlopeError));
        var resolution = (Accuracy.Demanded(local.Problem).Share * objective)
            + (Clearance * local.Derivatives.NoiseOf(kkt.Multipliers));

        // A sum of squares cannot fall below 0.
        return gain <= negligible
            && (objective <= negligible || Holds(kkt, fit, model, axes, Clearance * Math.Max(gain, resolution)))
            ? axes
            : null;
    }

    private static bool Holds(KktEstimate kkt, FitResiduals fit, GaussNewtonModel model, PrincipalAxis[] axes, double rise)
    {
        var (local, random) = (kkt.Local, new SeededGenerator(0));
        var (newton, blend) = (new double[local.Size], new double[local.Size]);
        var steps = axes.Select(axis => axis.Step(Math.CopySign(Math.Sqrt(2 * rise / axis.Curvature), axis.Slope))).ToList();
        foreach (var (axis, step) in axes.Zip(steps))
        {
            Vectors.AddScaled(newton, -axis.Slope / axis.Curvature, axis.Direction);
            Vectors.AddScaled(blend, Math.CopySign(1, random.Between(-1, 1)) / Math.Sqrt(axes.Length), step);
        }

        // Only the part of the residuals that no step removes turns their curvature into the objective's.
        var lasting = Vectors.Step(model.Residuals, 1, model.Change(newton));
        bool Agrees(Point point)
        {
            var step = local.StepTo(point.X);
            var change = model.Change(step);
            var bend = Vectors.Step(Vectors.Step(fit.At(point), -1, model.Residuals), -1, change);
            var omitted = (2 * Vectors.Dot(lasting, bend))
                + Vectors.Dot(kkt.ScaledMultipliers, Vectors.Step(local.ValuesAt(point), -1, local.Predict(step)));
            return Vectors.Dot(change, change) is var predicted && predicted > Agreement * rise
                && Math.Abs(omitted) <= Agreement * predicted;
        }

        steps.AddRange(axes.Length > 1 ? [blend] : []);
        return steps.TrueForAll(step => Vectors.Norm(step) <= LongestStep) && Array.TrueForAll(
            local.Problem.Evaluate(steps.ConvertAll(step => local.Design(step))), point => !point.Failed && Agrees(point));
    }
}
