using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.LevenbergMarquardt;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Search.Plans;

/// <summary>
/// Levenberg-Marquardt, then SQP if that falls short. SQP adds the curvature of the residuals and of the constraints, and knows
/// how to deal with noise.
/// </summary>
internal sealed class FitPlan : SearchPlan
{
    private bool hasRun;

    /// <exception cref="ProblemException">The problem is not a fit, or is too large.</exception>
    public FitPlan(DesignSpace space)
        : base(new LevenbergMarquardtMethod())
    {
        TriesOtherMethod = true;
        if (!Suits(space))
        {
            throw new ProblemException(Place.Of("solve", "method"), $"'{Name}' " + (space.Evaluator.Problem.Fit is null
                ? "is for a fit: state the residuals in [fit], in place of the objective"
                : Invariant($"takes up to {FitResiduals.MostVariables} variables, {FitResiduals.MostSlopes:N0} variables times ")
                    + Invariant($"residuals, {NumericProblem.LargeSize} variables and constraints, and no mixture; use 'auto'")));
        }
    }

    public static bool Suits(DesignSpace space) => space is { Fit: not null, IsLarge: false, Domain.IsRestricted: false };

    public override SearchOutcome Search(NumericProblem problem, Point start, double[]? scales, StageLog log)
    {
        if (problem.Fit is null)
        {
            return Sqp.Search(problem, start, scales, log);
        }

        // A second search means that the verdict beat the first, so Gauss and Newton's model is not the whole truth.
        var (outcome, isResumed) = (log.Run(Method, problem, start, scales), hasRun);
        hasRun = true;
        return outcome.Stop == StopReason.Stalled || (outcome.Stop == StopReason.Converged && isResumed)
            ? Sqp.Search(problem, outcome.Point, outcome.Scales, log).After(outcome)
            : outcome;
    }
}
