using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// About how many evaluations of a costly model each part of the analysis takes. The factors are typical counts.
/// </summary>
internal static class CostEstimates
{
    /// <summary>
    /// Curvature takes two evaluations for each variable and each free direction, and one for each pair of those. The
    /// sensitivities pair the free directions with each other and with the parameters.
    /// </summary>
    public static int OfPredicting(Optimum optimum, CompiledProblem problem)
    {
        var free = Math.Max(0, optimum.AtBound.Count(side => side == 0) - optimum.IsActive.Count(isActive => isActive));
        var (pairs, parameters) = (free * (free - 1) / 2, problem.Parameters.Count);
        return (2 * optimum.Problem.Size) + (optimum.IsActive.Contains(true) ? 2 * free : 0) + pairs
            + (parameters == 0 ? 0 : pairs + (2 * free) + (parameters * (optimum.Problem.Size + 3)));
    }

    /// <summary>An end alone takes about two evaluations, and one along a ridge about three, or six with corrections.</summary>
    public static int OfVerifying(int variables, int ridges, bool isConstrained) =>
        (4 * variables) + (2 * ridges * (isConstrained ? 6 : 3));

    /// <summary>A value for each pair of variables.</summary>
    public static int OfSurrogate(int variables) => variables * (variables - 1) / 2;

    /// <summary>Each end takes about two gradients and three more trials.</summary>
    public static int OfEnds(int variables, int ends) => ends * ((2 * (variables + 1)) + 3);

    /// <summary>A few revisions, the samples, and a gradient for each criterion that the box touches.</summary>
    public static int OfBox(int variables, int binding) => 16 + variables + ((binding + 1) * (variables + 4));
}
