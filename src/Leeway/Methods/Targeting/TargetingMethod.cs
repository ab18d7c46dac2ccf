using Leeway.Evaluation;
using Leeway.Problems;
using Leeway.Results;

namespace Leeway.Methods.Targeting;

/// <summary>
/// Moore's generalized iterator (MSC internal note 66-FM-131): damped least squares on equalities and windows, first to meet
/// them and then to improve the objective while keeping them. docs/methods/targeting.md lists the departures.
/// </summary>
internal sealed class TargetingMethod(TargetingOptions options) : IMethod, IAddsToResult
{
    private (NumericProblem Problem, Trail Trail)? earlier;

    public string Name => "targeting";

    /// <exception cref="ProblemException">The settings are wrong, or do not suit the problem.</exception>
    public static TargetingMethod For(SolveOptions options, DesignSpace space)
    {
        TargetingChecks.Check(options.Targeting, space);
        return new(options.Targeting);
    }

    /// <summary>A result with the history of a search, and what its design misses.</summary>
    public static Result With(Trail trail, Result result) => result with
    {
        Targeting = new()
        {
            History = trail.Steps,
            Misses = Named.Of(result.Constraints.Where(pair => result.Status == Status.Infeasible && !pair.Value.Met)
                .Select(pair => (pair.Key, Miss(pair.Value)))),
        },
    };

    /// <summary>Handed a better point by the checks that followed a search, it only refines that.</summary>
    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var trail = earlier is { } last && last.Problem == problem ? last.Trail : null;
        earlier = (problem, trail ?? new Trail(problem as DesignSpace));
        var search = new TargetingSearch(problem, start, new Scales(problem, start.X, scales), options, earlier.Value.Trail);
        return trail is null ? search.Run() : search.Refine();
    }

    public Result AddTo(Result result, DesignSpace space) => With(earlier?.Trail ?? new(space), result);

    private static double Miss(ConstraintResult broken) =>
        broken.Value - ((broken.Value < broken.Min ? broken.Min : broken.Max ?? broken.Min) ?? broken.Value);
}
