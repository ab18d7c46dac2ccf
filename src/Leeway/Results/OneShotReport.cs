using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Methods.OneShot;
using Leeway.Numerics;
using Leeway.Problems;
using Leeway.Search.Plans;
using static System.FormattableString;

namespace Leeway.Results;

/// <summary>
/// Adds the one-shot iterations of a run to its result: the cost of all, and the course of the one that led to the design.
/// </summary>
internal sealed class OneShotReport(DesignSpace space, IReadOnlyList<Arrival> arrivals)
{
    /// <summary>Enough for a smooth plot.</summary>
    private const int UsualEntries = 200;

    private readonly CompiledProblem problem = space.Evaluator.Problem;

    public Result AddTo(Result result, string? saveFailure)
    {
        var arrival = arrivals.OrderBy(each => each.NeverLeft).ThenBy(each => Distance(each.March.State, result)).First();
        var (iteration, solvers) = (arrival.March, space.Evaluator.Budget.Solvers);
        var handover = arrival.Handover is { } cause
            ? $"The one-shot march ended because {cause.TrimEnd('.')}. SQP went on from there."
            : null;
        result = result with
        {
            Notes = [.. result.Notes, .. iteration.Notes, .. new[] { handover, saveFailure }.OfType<string>()],
            OneShot = new()
            {
                Rotation = iteration.State.Rotation,
                Solutions = iteration.Solutions,
                Updates = iteration.State.Updates,
                Interval = iteration.Tuning.Interval,
                Recoveries = iteration.State.Recoveries,
                WasChecked = arrival.WasChecked,
                WasFinishedBySqp = handover is not null,
                MarchCost = solvers.Analyses(Purpose.Marching),
                SettlingCost = solvers.Analyses(Purpose.Settling),
                CheckCost = solvers.Analyses(Purpose.Search),
                MarchIterations = solvers.Iterations(Purpose.Marching),
                SettlingIterations = solvers.Iterations(Purpose.Settling),
                CheckIterations = solvers.Iterations(Purpose.Search),
                History = [.. Thinned(iteration.State.History, iteration.Tuning.Options.HistoryInterval).Select(Describe)],
            },
        };
        return (result, arrival) switch
        {
            ({ Status: Status.Failed, Stop: StopReason.Cancelled }, { March.State.History.Count: > 0 }) => result with
            {
                Iterations = iteration.State.Updates,
                Message = "The run was cancelled before a solution had converged. The design is where it had got to, "
                    + "and the history has its unconverged outputs.",
            },
            ({ Status: Status.Optimal }, { WasCheckedInStep: true, Handover: null }) => result with
            {
                Message = result.Message + " The slopes and curvatures that show it are from solutions advanced side by side.",
            },
            ({ Status: Status.Feasible, Stop: StopReason.Converged, Objective: not null }, { WasChecked: false })
                when space.Size > 0 => Unchecked(result, iteration),
            _ => result,
        };
    }

    private static IEnumerable<MainIterate> Thinned(List<MainIterate> history, int? interval)
    {
        var every = interval ?? Math.Max(1, (history.LastOrDefault()?.Iteration ?? 0) / UsualEntries);
        return history.Where(
            (iterate, k) => k == 0 || k == history.Count - 1 || iterate.Iteration / every > history[k - 1].Iteration / every);
    }

    private double Distance(OneShotState state, Result result) => state.Design.Select((value, j) =>
        Math.Abs(value - result.Variables[problem.Variables[space.Free.Columns[j]].Name]) / state.Scales[j]).Sum();

    private OneShotStep Describe(MainIterate iterate) => new()
    {
        Iteration = iterate.Iteration,
        Residual = iterate.Residual,
        Objective = space.Stated(iterate.Values[0]),
        Variables = Named.Of(problem.Variables.Select((variable, j) => (variable.Name, iterate.Columns[j]))),
        Outputs = Named.Of(space.Evaluator.Graph.NeededModels.Select(model => model.Use).Where(use => use.Name is not null)
            .SelectMany(
                use => use.Model.Outputs.Select((name, k) => ($"{use.Name}.{name}", iterate.Columns[use.FirstColumn + k])))),
    };

    /// <summary>Says what was and was not shown, and gives the prices that the perturbed solutions measured.</summary>
    private Result Unchecked(Result result, OneShotIteration iteration)
    {
        var hasPrices = iteration.State is { Probes: null, Binding: not null };
        result = result with
        {
            Message = Invariant($"Every constraint is met, and the design came to rest within {iteration.Tuning.Tolerance:G2}")
                + (iteration.Tuning.Options.Units == Axes.Raw ? "" : " of each variable's size")
                + (hasPrices ? ". Prices are from the perturbed solutions" : "")
                + ". The check of optimality, which adds much to the cost, was left out: ask for any depth but none, "
                + "or set check = true in [solve.one-shot].",
        };
        return hasPrices ? Priced(result, iteration.State, iteration.State.Binding!) : result;
    }

    private Result Priced(Result result, OneShotState state, WorkingSet binding)
    {
        var (weights, slopes) = binding.Multipliers(state.Jacobian);
        var prices = new double[problem.ConstraintNames.Count];
        foreach (var (side, weight) in problem.Sides.Zip(weights.Skip(1)))
        {
            prices[side.Constraint] += side.Relation == Relation.AtLeast ? weight : -weight;
        }

        var pushes = Vectors.Where(space.Size, j => binding.Bounds[j] != 0)
            .ToDictionary(j => problem.Variables[space.Free.Columns[j]].Name, j => slopes[j] / state.Scales[j]);
        return result with
        {
            Constraints = Named.Of(problem.ConstraintNames.Select((name, k) =>
                (name, result.Constraints[name] with { Price = space.Stated(prices[k]) }))),
            Bounds = Named.Of(result.Bounds.Select(bound => (bound.Key, pushes.TryGetValue(bound.Key, out var push)
                ? bound.Value with { Price = space.Stated(push) }
                : bound.Value))),
        };
    }
}
