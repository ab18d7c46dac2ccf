using Leeway.Evaluation;

namespace Leeway.Methods.Targeting;

/// <summary>
/// Moore's generalized iterator (MSC internal note 66-FM-131): damped least squares on equalities and windows, first to meet
/// them and then to improve the objective while keeping them. docs/methods/targeting.md lists the departures.
/// </summary>
internal sealed class TargetingMethod(TargetingOptions options, DesignSpace space) : IMethod
{
    public string Name => "targeting";

    /// <summary>Whether it runs select mode alone, and so has converged once it meets the requirements.</summary>
    public bool SelectsOnly { get; init; }

    public bool RunsAlone => !options.Refine;

    public TargetingHistory History { get; } = new(space);

    /// <exception cref="ProblemException">The settings are wrong, or do not suit the problem.</exception>
    public static TargetingMethod For(SolveOptions options, DesignSpace space)
    {
        TargetingChecks.Check(options.Targeting, space);
        return new(options.Targeting, space);
    }

    /// <summary>The problem is the space that it was made for. If SQP follows, it stalls only on least squares.</summary>
    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var search = new TargetingSearch(space, start, new Scales(space, start.X, scales), options, History);
        var isResumed = History.Steps.Any(step => step.Mode == TargetingMode.Optimize);
        return SelectsOnly ? search.Select() : search.Run(startsOptimising: options.StartOptimizing || isResumed);
    }
}
