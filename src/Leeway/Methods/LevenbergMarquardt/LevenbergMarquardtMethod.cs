using Leeway.Evaluation;

namespace Leeway.Methods.LevenbergMarquardt;

/// <summary>
/// Damped Gauss-Newton steps for a fit, in Moré's trust-region form (Lecture Notes in Mathematics 630, 1978). Each step keeps
/// the bounds and the constraints' tangents. docs/fits.md gives the two additions that save evaluations.
/// </summary>
internal sealed class LevenbergMarquardtMethod : IMethod
{
    public const string StageName = "levenberg-marquardt";

    public string Name => StageName;

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales) => problem.Fit is { } residuals
        ? new LevenbergMarquardtSearch(problem, residuals, start, new Scales(problem, start.X, scales)).Run()
        : new(start, StopReason.Stalled, 0, new Scales(problem, start.X, scales).Values);
}
