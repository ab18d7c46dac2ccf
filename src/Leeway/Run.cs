using Leeway.Analysis;
using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.Creases;
using Leeway.Methods.Sqp;
using Leeway.Results;

namespace Leeway;

/// <summary>One run from end to end: search, verdict, analysis, result.</summary>
internal sealed class Run(Evaluator evaluator, SolveOptions options)
{
    private readonly DesignSpace space = DesignSpace.Over(evaluator, Freedom.Of(evaluator.Problem));
    private readonly CheckedSearch general = new(new SqpMethod(), new SqpMethod(), new CreaseMethod());
    private readonly Ledger ledger = evaluator.Ledger;

    public Result Finish()
    {
        var method = MethodTable.Choose(options, space);
        var finding = BestSoFar(new CheckedSearch(method, new SqpMethod(), new CreaseMethod()).Run(space, space.Freedom.Start));
        var (outcome, verdict) = finding;
        var (searched, labels) = (ledger.Count, DesignReport.LabelsOf(space));
        var report = new DesignReport(space, verdict.Point, wasEvaluated: searched > 0);
        var depth = options.Depth ?? Depth.Verify;
        ledger.Stage = "analysing";
        var leeway = depth > Depth.None && verdict.Optimum is { } optimum ? LeewayAnalysis.Run(optimum, labels, options, depth, general) : new();
        var result = new Result
        {
            Status = verdict.Status,
            Stop = ledger.Cancellation.IsCancellationRequested ? StopReason.Cancelled : outcome.Stop,
            Message = VerdictText.Of(finding, labels, space.HasObjective),
            Method = method.Name,
            Iterations = outcome.Iterations,
            Objective = report.Objective,
            Variables = report.Variables(),
            Outputs = report.Outputs(),
            Constraints = report.Constraints(verdict.Tolerances, verdict.Optimum),
            Bounds = report.Bounds(verdict.Optimum),
            Evaluations = new() { Search = searched, Analysis = ledger.Count - searched, Failed = ledger.Failures },
            Depth = depth,
            Leeway = leeway,
            Notes = [.. evaluator.Problem.Notes, .. VerdictText.Allowances(verdict, labels), .. report.Failures.Select(reason => $"Some outputs are missing: {reason}")],
        };
        return method is IAddsToResult finder ? finder.AddTo(result, space) : result;
    }

    /// <summary>A search that did not finish may have passed through a better feasible design than the one it ended on.</summary>
    private Finding BestSoFar(Finding finding)
    {
        var (outcome, verdict) = finding;
        if (verdict.Status is not (Status.Feasible or Status.Infeasible) || verdict.Optimum is not null || space.Best is not { } best)
        {
            return finding;
        }

        var isFeasible = Tolerances.Worst(space, best, verdict.Tolerances) is null;
        if (!isFeasible || (verdict.Status == Status.Feasible && (!finding.WasInterrupted || best.Objective >= verdict.Point.Objective)))
        {
            return finding;
        }

        outcome = outcome with { Point = best, Witnesses = [] };
        return new(outcome, Verdict.Of(space, outcome));
    }
}
