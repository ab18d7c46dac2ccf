using Leeway.Analysis.Listed;
using Leeway.Problems;
using Leeway.Search.Listed;

namespace Leeway.Results;

/// <summary>Adds the listed variables to the result of the continuous ones.</summary>
internal sealed class ListedReport(ListedRun run)
{
    /// <summary>About one for each three pixels of a chart.</summary>
    private const int MostSteps = 200;

    /// <summary>A listed variable that has gone this many times its start (or 1) has run away.</summary>
    private const double RunawayDistance = 1e6;

    /// <summary>A relaxed optimum that a listed design beats by this share is only a poor local one.</summary>
    private const double Beaten = 1e-6;

    private readonly ListedSearch search = run.Search;
    private readonly ListedSpace space = run.Search.Space;

    private bool HasContinuous => space.Continuous.Length > 0;

    public static IReadOnlyDictionary<string, string> ChoicesAt(CompiledProblem problem, Func<Variable, double> value) =>
        Named.Of(problem.Choices.Select(choice => (choice.Name, choice.RowNames[choice.RowAt(value)])));

    public Result AddTo(Result result)
    {
        var status = StatusOf(result.Status);
        var searched = space.Variables
            .SelectMany(each => each is ListedRow row ? row.Source.Properties.Select(pair => pair.Variable.Name) : [each.Name])
            .ToHashSet();
        var bounds = result.Bounds.Where(pair => !searched.Contains(pair.Key)).Select(pair => (pair.Key, pair.Value));
        return result with
        {
            Status = status,
            Stop = result.Stop == StopReason.Cancelled ? result.Stop : search.Stop?.Reason ?? StopOf(result.Stop, status),
            Message = new ListedVerdictText(search, result).For(status),
            Method = space.AtStart.IsCheap ? ListedSearch.TreeName : SequentialSearch.Name,
            Stages = [.. search.Stages.Concat(result.Stages).Where(IsWorthTelling)],
            Iterations = result.Iterations + search.Iterations,
            Bounds = Named.Of(bounds),
            Constraints = HasContinuous
                ? result.Constraints
                : Named.Of(result.Constraints.Select(pair => (pair.Key, pair.Value with { Price = null }))),
            Runaways = status == Status.Unbounded ? Runaways(result) : result.Runaways,
            Optima = [],
            Leeway = LeewayOf(result),
            Listed = Findings(result.Depth),
            Notes = [.. result.Notes, .. Notes()],
            PlotData = result.PlotData is { } plots ? plots with { History = plots.History with { Steps = Steps() } } : null,
        };
    }

    /// <summary>
    /// The verdict on the continuous variables, raised by a proof or lowered by a search that was not finished.
    /// </summary>
    private Status StatusOf(Status held) => search.Proof switch
    {
        _ when held is not (Status.Optimal or Status.Feasible) || !space.AtStart.HasObjective => held,
        _ when search.IsUnbounded => Status.Unbounded,
        ListedProof.Proved => Status.Optimal,
        ListedProof.None or ListedProof.Gap => Status.Feasible,
        _ => held,
    };

    private StopReason StopOf(StopReason held, Status status) => search.Proof switch
    {
        ListedProof.Gap => StopReason.Budget,
        ListedProof.Proved => StopReason.Converged,
        ListedProof.None when status == Status.Infeasible || (status == Status.Feasible && space.AtStart.HasObjective) =>
            StopReason.Stalled,
        _ => held,
    };

    /// <summary>A stage that evaluated nothing is left out, unless it made the proof.</summary>
    private bool IsWorthTelling(SearchStage stage) =>
        stage.Evaluations > 0 || (stage.Method == Enumeration.Name && search.WasEnumerated);

    private LeewayResult LeewayOf(Result result) => result.Leeway with
    {
        NextDepthEvaluations = null,
        Notes =
        [
            .. run.Leeway?.Notes ?? [],
            .. result.Leeway.Alone.Count + result.Sensitivity.Count > 0
                ? ["Prices, sensitivities and the ranges of continuous variables hold while the listed values stay as they are."]
                : (string[])[],
            .. result.Leeway.Notes,
        ],
    };

    private ListedResult Findings(Depth depth) => new()
    {
        Proof = search.Proof,
        Bound = search.Bound is { } bound ? space.AtStart.Stated(bound) : null,
        RelaxedObjective = search.Relaxed is { } relaxed && !(space.Best?.Objective < relaxed - (Beaten * Math.Abs(relaxed)))
            ? space.AtStart.Stated(relaxed)
            : null,
        Loss = depth > Depth.None ? run.Leeway?.Loss : null,
        Combinations = space.Tried.Count,
        Values = run.Leeway?.Values(depth) ?? Named.Of<IReadOnlyList<ListedValue>>(
            space.Variables.Select(each => (each.Name, (IReadOnlyList<ListedValue>)[]))),
        RunnersUp =
        [
            .. space.Ranked.Where(design => !design.Positions.SequenceEqual(space.Best!.Positions))
                .Take(search.IsUnbounded ? 0 : ListedSpace.MostRanked - 1).Select(RunnerUp),
        ],
    };

    private IEnumerable<string> Notes() => space.Variables.Where(each => each.IsImplied)
        .Select(each => Names.WithoutIndices(each.Name)).Distinct()
        .Select(name => $"A template prints {name} without decimals, so it was searched as a whole number.");

    private RunnerUp RunnerUp(ListedDesign design)
    {
        double ValueOf(Variable variable) => design.Snapshot.Columns[variable.Index];
        return new()
        {
            Objective = space.AtStart.Stated(design.Objective),
            Variables = Named.Of(space.Problem.Variables.Select(variable => (variable.Name, ValueOf(variable)))),
            Choices = ChoicesAt(space.Problem, ValueOf),
        };
    }

    private IReadOnlyDictionary<string, int> Runaways(Result result) => Named.Of(
        from variable in space.Problem.Variables
        let travel = (result.Variables[variable.Name] - variable.Start) / Math.Max(1, Math.Abs(variable.Start))
        where Math.Abs(travel) > RunawayDistance && double.IsInfinity(travel > 0 ? variable.Max : variable.Min)
        select (variable.Name, Math.Sign(travel)));

    /// <summary>The designs that were the best so far.</summary>
    private List<HistoryEntry> Steps() =>
    [
        .. from step in space.Progress.Where(step => !step.Design.Point.Failed)
               .DistinctBy(step => (step.Design.Point.Objective, step.Design.Violation)).TakeLast(MostSteps)
           let point = step.Design.Point
           let misses = Enumerable.Range(1, space.AtStart.Rows - 1)
               .Select(row => space.AtStart.Excess(point, row) / point.Allowed[row])
           select new HistoryEntry(
               step.Evaluations, space.AtStart.Stated(point.Objective) ?? double.NaN, step.Design.IsFeasible ? 0 : misses.Max()),
    ];
}
