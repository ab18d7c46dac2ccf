using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// The gradient method with the t procedure, from Aeronutronic's program for the propellant of greatest impulse.
/// </summary>
internal sealed class MixtureMethod : IMethod
{
    private readonly Domain domain;

    /// <exception cref="ProblemException">There is no mixture or no objective, or a constraint is not a plane.</exception>
    public MixtureMethod(DesignSpace space) => domain = Objection(space) is { } reason
        ? throw new ProblemException(Place.Of("solve", "method"), $"the method 'mixture' {reason}, or use the method 'auto'")
        : space.Domain;

    public string Name => "mixture";

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        // As in the report, distances are in fractions. One with narrow bounds is measured by their width.
        double[] units = [.. new Scales(problem, start.X, scales).Values
            .Select((scale, j) => domain.Members.Contains(j) ? problem.Upper[j] - problem.Lower[j] : scale)];
        var reduced = new ReducedSpace(problem, domain, start.X, units);
        return reduced.Size == 0
            ? new(start, StopReason.Converged, 0, units)
            : new MixtureSearch(problem, reduced, start, units).Run();
    }

    private static string? Objection(DesignSpace space)
    {
        if (space.Domain is not { IsRestricted: true } domain)
        {
            return "needs fractions that add up to 1, and there are none. List them under [mixtures]";
        }

        var problem = space.Evaluator.Problem;
        return !space.HasObjective ? "climbs an objective, and there is none. State one to maximize or minimize"
            : Enumerable.Range(1, space.Rows - 1).Except(domain.Rows).FirstOrDefault() is > 0 and var row
                ? "keeps only bounds, and constraints that are linear formulas of fractions, " +
                    $"and '{problem.ConstraintNames[problem.Sides[row - 1].Constraint]}' is not one. Leave it out"
                : null;
    }
}
