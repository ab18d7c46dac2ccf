using System.Collections.Concurrent;
using Leeway.Analysis;
using Leeway.Analysis.Conflicts;
using Leeway.Analysis.Fits;
using Leeway.Analysis.Jumps;
using Leeway.Analysis.Large;
using Leeway.Analysis.Listed;
using Leeway.Analysis.Ranges;
using Leeway.Analysis.Sensitivities;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Optimality;
using Leeway.Pictures;
using Leeway.Problems;
using Leeway.Results;
using Leeway.Search;

namespace Leeway;

/// <summary>
/// One run from end to end: search from each start (see <see cref="LocalSolve"/>), analyse the best candidate, and report it.
/// </summary>
internal sealed class Run(Evaluator evaluator, SolveOptions options)
{
    private readonly EvaluationBudget budget = evaluator.Budget;
    private readonly Depth depth =
        options.Depth ?? (!evaluator.IsCostly ? Depth.Full : evaluator.Problem.Fit is null ? Depth.Verify : Depth.None);

    private readonly PlotBuilder? plots = options.Pictures is { } request
        ? new(evaluator.Problem, request, options.Starts)
        : null;

    private readonly ConcurrentQueue<DesignSpace> spaces = [];
    private ListedRun? listed;

    public Result Finish()
    {
        try
        {
            return SearchAndAnalyse();
        }
        catch (Exception error) when (Shortage.Is(error) && spaces.Any(space => space.Best is not null))
        {
            return ShortageReport.Of(spaces, budget, options.Method ?? "auto");
        }
    }

    private Result SearchAndAnalyse()
    {
        listed = ListedRun.For(evaluator, options, depth);
        var starts = listed is null ? Multistart.Run(evaluator, options.Starts, SearchFrom) : new([listed.Choose(Watch)]);
        var search = starts.Best;
        budget.Stage = EvaluationBudget.Analysing;

        // Ranges and conflicts are explored far from the candidate, and may come upon a better design.
        var findings = Analyse(search);
        while ((depth > Depth.None || findings.Conflict is not null) && search.RestartIfBeaten(findings.Leeway.Loss))
        {
            findings = Analyse(search);
        }

        var result = Report(starts, search, findings);
        result = plots?.AddTo(result, search.Space, search.Candidate.Verdict) ?? result;
        result = listed is null ? result : new ListedReport(listed).AddTo(result);
        return MethodReport.AddTo(result, search.Plan, search.Space);
    }

    private DesignSearch SearchFrom(Evaluator own, double[] start)
    {
        var space = DesignSpace.Over(own, FreeVariables.Of(own.Problem));
        Watch(space);
        return DesignSearch.Run(space, start, options);
    }

    private void Watch(DesignSpace space)
    {
        spaces.Enqueue(space);
        plots?.Watch(space);
    }

    private Findings Analyse(DesignSearch search)
    {
        var (space, candidate, notes) = (search.Space, search.Candidate, new List<string>());
        if (candidate is { Verdict.Status: Status.Infeasible, WasInterrupted: false } && options.SeeksConflict)
        {
            var conflict = listed is null
                ? new ConflictSearch(space, candidate, space.Labels, notes).Run(evaluator.IsCostly)
                : listed.FindConflict(notes);
            return new(new(), conflict, notes);
        }

        var fit = FitAnalysis.Run(space, candidate.Verdict, candidate.Outcome.Scales, options);
        var settings = fit?.Loss is { } loss ? options with { Loss = loss, WantsBox = false } : options;
        settings = candidate.Verdict.Optimum is null ? settings : settings.About(space.VariablesAt(candidate.Verdict.Point));
        var leeway = candidate.Verdict.Optimum is not { } optimum ? new()
            : depth == Depth.None
                ? new() { NextDepthEvaluations = space.IsCheap ? null : CostEstimates.OfPredicting(optimum, evaluator.Problem) }
            : search.Jumps is { } jumps ? new AcrossJumps(jumps, optimum, LeewayOf).Run(settings)
            : LeewayOf(optimum, settings);
        return new(leeway, null, [.. fit?.Notes ?? []], fit?.Result);
    }

    private LeewayResult LeewayOf(Optimum optimum, SolveOptions settings) =>
        (DesignSpace)optimum.Problem is var space && space.HasExactDerivatives && space.IsLarge
            ? LargeLeeway.Run(optimum, new(space.Labels, space), settings, depth)
            : LeewayAnalysis.Run(optimum, new(space.Labels, space), settings, depth);

    private Result Report(Multistart starts, DesignSearch search, Findings findings)
    {
        var (space, (outcome, verdict), labels) = (search.Space, search.Candidate, search.Space.Labels);
        List<string> notes =
        [
            .. evaluator.Problem.Notes, .. starts.Notes(), .. search.Fallbacks(), .. search.Jumps?.Notes() ?? [],
            .. findings.Notes, .. search.Restarts,
        ];
        var response = (verdict.Optimum?.Smooth ?? verdict.Optimum) is { Problem: DesignSpace own } optimum && space.HasObjective
            ? new SensitivityAnalysis(own, optimum, own.Labels, notes).Run(depth, evaluator.IsCostly)
            : ParametricResponse.None;
        var design =
            new DesignReport(space, verdict.Point, wasEvaluated: !verdict.Point.Failed || space.HasVisited(verdict.Point));
        return new()
        {
            Status = verdict.Status,
            Stop = budget.Cancellation.IsCancellationRequested || outcome.Stop == StopReason.Cancelled ? StopReason.Cancelled
                : starts.RanOutOfBudget ? StopReason.Budget
                : outcome.Stop,
            Message = VerdictText.Of(search.Candidate, labels, space.HasObjective),
            Method = search.Plan.Name,
            Stages = [.. search.Stages],
            Iterations = outcome.Iterations,
            Objective = design.Objective,
            Variables = design.Variables(),
            Choices = ListedReport.ChoicesAt(evaluator.Problem, design.ValueOf),
            Outputs = design.Outputs(),
            Constraints = design.Constraints(verdict.Tolerances, verdict.Optimum),
            Bounds = design.Bounds(verdict.Optimum, response.HeldPrices),
            Fit = findings.Fit,
            Conflict = findings.Conflict,
            Runaways = design.Runaways(verdict.Status),
            Optima = options.Starts > 1 ? starts.Optima() : [],
            Sensitivity = response.Parameters,
            Evaluations =
                new() { Search = budget.SearchCount, Analysis = budget.Count - budget.SearchCount, Failed = budget.Failures },
            Depth = depth,
            Leeway = findings.Leeway,
            Notes = [.. notes, .. design.Failures.Select(reason => $"Some outputs are missing: {reason}")],
        };
    }

    private sealed record Findings(LeewayResult Leeway, Conflict? Conflict, List<string> Notes, FitResult? Fit = null);
}
