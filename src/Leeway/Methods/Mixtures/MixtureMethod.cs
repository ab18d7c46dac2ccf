using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// The gradient method with the t procedure, from Aeronutronic's program for the propellant of greatest impulse.
/// </summary>
internal sealed class MixtureMethod : IMethod
{
    public const string MethodName = "mixture";

    private readonly Domain domain;
    private readonly MixtureProcedure procedure;

    /// <exception cref="ProblemException">There is no mixture or no objective, or a constraint is not a plane.</exception>
    public MixtureMethod(DesignSpace space, MixtureProcedure procedure = MixtureProcedure.Improved)
    {
        if (Objection(space) is { } reason)
        {
            throw new ProblemException(Place.Of("solve", "method"), $"the method 'mixture' {reason}, or use the method 'auto'");
        }

        (domain, this.procedure) = Enum.IsDefined(procedure)
            ? (space.Domain, procedure)
            : throw new ProblemException(Place.Of("solve", "mixture", "procedure"), "it must be improved, t or gradient");
    }

    public string Name => MethodName;

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        // As in the report, distances are in fractions. The improved search measures one with narrow bounds by their width.
        var isPlain = procedure != MixtureProcedure.Improved;
        double[] units = [.. new Scales(problem, start.X, scales).Values
            .Select((scale, j) => !domain.Members.Contains(j) ? scale : isPlain ? 1 : problem.Upper[j] - problem.Lower[j])];

        // The report solves for the first fractions.
        var elimination = isPlain ? new(domain, problem.Size, j => -j) : Elimination.At(problem, domain, start.X);
        var reduced = new ReducedSpace(problem, domain, elimination, units);
        var shortLine = procedure == MixtureProcedure.T ? MixtureSearch.ShortLine : 0;
        return reduced.Size == 0 ? new(start, StopReason.Converged, 0, units)
            : !isPlain ? new MixtureSearch(problem, reduced, start, units).Run()
            : new PlainSearch(problem, reduced, start, units, shortLine).Run();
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
                ? "keeps only bounds, and constraints that are linear formulas of fractions or ratios of those, " +
                    $"and '{problem.ConstraintNames[problem.Sides[row - 1].Constraint]}' is not one. Leave it out"
                : null;
    }
}
