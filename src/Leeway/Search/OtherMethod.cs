using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.LevenbergMarquardt;
using Leeway.Methods.Sqp;

namespace Leeway.Search;

/// <summary>
/// What to try when SQP or interior-point ends short. They fail in different ways, one at the limits and the other between them,
/// so each stands in for the other: from the start if no feasible design was found, and otherwise from the best one.
/// </summary>
internal static class OtherMethod
{
    /// <summary>
    /// Starts this many scales from the user's are far enough to break a symmetry, such as that of many variables at 0.
    /// </summary>
    private static readonly double[] Perturbations = [0.1, 1];

    private const int OtherStarts = 8;

    /// <summary>
    /// A feasible design is worth a second search only on smooth formulas. A model's, or one on a kink, is held back by something
    /// that the other method would meet too.
    /// </summary>
    public static bool IsWanted(NumericProblem problem, Candidate best) =>
        problem is { Size: > 0, Domain.IsRestricted: false } && best.Outcome.Stop != StopReason.Cancelled
        && (problem.IsCheap || !best.WasInterrupted) && best.Verdict.Status switch
        {
            Status.Infeasible => !best.IsLeastViolation,
            Status.Feasible => problem is { HasObjective: true, IsCheap: true, MayHaveKinks: false },
            _ => false,
        };

    /// <summary>Each method with its start and any scales that it inherits, in the order to try them.</summary>
    public static IEnumerable<(IMethod Method, double[] Design, double[]? Scales)> Attempts(
        IMethod first, NumericProblem problem, Point start, Candidate best)
    {
        // Any method stays on a plateau, and a fit that ends short has strayed into an endless valley. Other starts may not.
        var (isFeasible, isPlateau) = (best.Verdict.Status != Status.Infeasible, best.Verdict.Gap is { IsPlateau: true });
        if (!problem.IsLarge && (isPlateau || (isFeasible && first is LevenbergMarquardtMethod)))
        {
            var sampler = new NeighbourSampler(problem, start.X);
            for (var k = 0; k < OtherStarts; k++)
            {
                yield return (first, sampler.Within(Perturbations[^1] / 2), null);
            }
        }

        if (isPlateau)
        {
            yield break;
        }

        var from = isFeasible ? best.Outcome.Point.X : start.X;
        if (first is not InteriorPointMethod)
        {
            yield return (new InteriorPointMethod(), from, null);
            yield break;
        }

        // At this size many sparse searches cost less than a dense one. The first goes on with new multipliers and units.
        if (problem.SuitsSparseAlgebra)
        {
            yield return (first, best.Outcome.Point.X, isFeasible ? best.Outcome.Scales : null);
            var around = new NeighbourSampler(problem, start.X);
            foreach (var distance in isFeasible ? [] : Perturbations)
            {
                yield return (first, around.Within(distance), null);
            }
        }

        if (!problem.IsLarge)
        {
            yield return (new SqpMethod(), from, null);
        }
    }
}
