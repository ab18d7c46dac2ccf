using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>Decides when the search has done enough.</summary>
internal sealed class Convergence
{
    /// <summary>
    /// Constraints are met to this share of their tolerance, so that prices and ranges are not blurred; a larger one if
    /// steps are costly.
    /// </summary>
    private const double ToleranceShare = 1e-2, CostlyShare = 0.5;

    /// <summary>
    /// A degenerate optimum is approached slowly, so a run of gains this far below the verdict's threshold will do.
    /// </summary>
    private const double Trifle = 0.1;

    private Streak trifling = new(4);

    public bool IsReached(Subproblem model, Step step)
    {
        var (local, problem, objective) = (model.Local, model.Local.Problem, model.Local.Point.Objective);
        var gain = Math.Abs(model.Change(step.Move)) + Vectors.AbsoluteDot(step.Multipliers, local.Values);
        var (sought, variation) = (Accuracy.Sought(problem), Accuracy.Variation(local, model.Hessian));
        var noise = 2 * local.Derivatives.NoiseOf(local.RowMultipliers(step.Multipliers));
        var negligible = step.Length <= Accuracy.Close
            ? sought.Gain(objective, variation)
            : sought.DistantGain(objective, variation);
        bool IsBelow(double threshold, double allowance) => gain <= threshold + allowance
            && gain <= (Trifle * Accuracy.Capped(threshold / Trifle, problem, local.Point, local.Scales)) + allowance;
        trifling.Record(problem.IsCheap && IsBelow(Trifle * Accuracy.Demanded(problem).Gain(objective, variation), 0));
        var isNegligible = !step.IsCut && (gain <= noise || IsBelow(negligible, noise));
        var share = trifling.IsLong ? 1 : problem.IsCheap ? ToleranceShare : CostlyShare;
        return (!problem.HasObjective || isNegligible || trifling.IsLong)
            && Tolerances.AreMet(problem, local.Point, local.Derivatives, local.Scales, share);
    }
}
