using Leeway.Analysis;
using Leeway.Analysis.Conflicts;
using Leeway.Analysis.Large;
using Leeway.Analysis.Pictures;
using Leeway.Analysis.Sensitivities;
using Leeway.Analysis.Starts;
using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Methods.Creases;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.Sqp;
using Leeway.Results;
using static System.FormattableString;

namespace Leeway;

/// <summary>One run from end to end: search, verdict, analysis, result.</summary>
internal sealed class Run(Evaluator evaluator, SolveOptions options)
{
    /// <summary>Each restart pays for the analysis again, and a surface of many dips could go on offering them.</summary>
    private const int MostRestarts = 4;

    private readonly CheckedSearch general = new(new SqpMethod(), new SqpMethod(), new CreaseMethod());
    private readonly Ledger ledger = evaluator.Ledger;
    private readonly Depth depth = options.Depth ?? (IsCostly(evaluator) ? Depth.Verify : Depth.Full);
    private readonly List<string> notes = [];
    private readonly Illustrator? illustrator = options.Pictures is { } request
        ? new(evaluator.Problem, request, options.Starts)
        : null;
    private int searched;

    public Result Finish()
    {
        var attempts = ManyStarts.Run(evaluator, options.Starts, Search);
        searched = ledger.Count;
        var best = ManyStarts.Best(attempts);
        var labels = DesignReport.LabelsOf(best.Space);
        var findings = Explore(best, labels);
        var result = Report(best, labels, findings, ManyStarts.Notes(attempts));
        var isCutShort = result.Stop != StopReason.Cancelled
            && attempts.Any(attempt => attempt.Finding.Outcome.Stop == StopReason.Budget);
        result = result with
        {
            Stop = isCutShort ? StopReason.Budget : result.Stop,
            Optima = options.Starts > 1 ? ManyStarts.Optima(attempts, best) : [],
        };
        result = illustrator?.AddTo(result, best.Space, best.Finding.Verdict) ?? result;
        return best.Method is IAddsToResult finder ? finder.AddTo(result, best.Space) : result;
    }

    /// <summary>Whether the objective or a constraint needs a model whose evaluations are worth saving.</summary>
    private static bool IsCostly(Evaluator evaluator) => evaluator.Graph.NeededModels.Any(model => model.Use.Model.IsCostly);

    /// <summary>
    /// Curvature takes two evaluations for each variable and each free direction, and one for each pair of those. The
    /// sensitivities pair the free directions with each other and with the parameters.
    /// </summary>
    private int CostOfPredicting(Optimum optimum)
    {
        var free = Math.Max(0, optimum.AtBound.Count(side => side == 0) - optimum.IsActive.Count(isActive => isActive));
        var (pairs, parameters) = (free * (free - 1) / 2, evaluator.Problem.Parameters.Count);
        return (2 * optimum.Problem.Size) + (optimum.IsActive.Contains(true) ? 2 * free : 0) + pairs
            + (parameters == 0 ? 0 : pairs + (2 * free) + (parameters * (optimum.Problem.Size + 3)));
    }

    private Attempt Search(Evaluator own, double[] start)
    {
        var space = DesignSpace.Over(own, Freedom.Of(own.Problem));
        illustrator?.Watch(space);
        return new(space, start, MethodTable.Choose(options, space), new SqpMethod(), new CreaseMethod());
    }

    /// <summary>
    /// The parts of the analysis that roam, and so may come upon a better design, from which the search goes on.
    /// </summary>
    private Findings Explore(Attempt attempt, Labels labels)
    {
        for (var restarts = 0; ; restarts++)
        {
            ledger.Stage = "analysing";
            var findings = Analyse(attempt, labels);
            if (restarts == MostRestarts || (depth == Depth.None && findings.Conflict is null)
                || attempt.Rival(findings.Leeway.Loss) is not { } rival)
            {
                return findings;
            }

            var (before, spent) = (attempt.Finding.Verdict, ledger.Count);
            ledger.Stage = "searching";
            var hasMoved = attempt.RestartFrom(rival);
            searched += ledger.Count - spent;
            if (!hasMoved)
            {
                return findings;
            }

            notes.Add(before.Status == Status.Infeasible
                ? "The search for a conflict came upon a design that meets every constraint, and the search went on from there."
                : Invariant($"The search first ended on a local optimum of {attempt.Space.Stated(before.Point.Objective):G6}. ")
                    + "The analysis came upon a better design, and the search went on from there.");
        }
    }

    private Findings Analyse(Attempt attempt, Labels labels)
    {
        var (space, finding, remarks) = (attempt.Space, attempt.Finding, new List<string>());
        if (finding is { Verdict.Status: Status.Infeasible, WasInterrupted: false })
        {
            return new(new(), new ConflictSearch(space, finding, labels, general, remarks).Run(IsCostly(evaluator)), remarks);
        }

        var leeway = finding.Verdict.Optimum is not { } optimum ? new()
            : depth > Depth.None && space.IsExact && Certificate.IsLarge(space)
                ? LargeLeeway.Run(optimum, labels, options, depth, new InteriorPointMethod())
            : depth > Depth.None ? LeewayAnalysis.Run(optimum, labels, options, depth, general)
            : new LeewayResult { NextDepthEvaluations = space.IsExact ? null : CostOfPredicting(optimum) };
        return new(leeway, null, remarks);
    }

    private Result Report(Attempt attempt, Labels labels, Findings findings, IEnumerable<string> onStarts)
    {
        var (space, (outcome, verdict)) = (attempt.Space, attempt.Finding);
        var response = verdict.Optimum is { } optimum && space.HasObjective
            ? new SensitivityAnalysis(space, optimum, labels, notes).Run(depth, IsCostly(evaluator))
            : Response.None;
        var report =
            new DesignReport(space, verdict.Point, wasEvaluated: !verdict.Point.Failed || space.HasVisited(verdict.Point));
        return new()
        {
            Status = verdict.Status,
            Stop = ledger.Cancellation.IsCancellationRequested ? StopReason.Cancelled : outcome.Stop,
            Message = VerdictText.Of(attempt.Finding, labels, space.HasObjective),
            Method = attempt.Method.Name,
            Iterations = outcome.Iterations,
            Objective = report.Objective,
            Variables = report.Variables(),
            Outputs = report.Outputs(),
            Constraints = report.Constraints(verdict.Tolerances, verdict.Optimum),
            Bounds = report.Bounds(verdict.Optimum, response.HeldPrices),
            Conflict = findings.Conflict,
            Runaways = verdict.Status == Status.Unbounded ? Runaways.At(space, verdict.Point, labels) : Runaways.None,
            Sensitivity = response.Parameters,
            Evaluations = new() { Search = searched, Analysis = ledger.Count - searched, Failed = ledger.Failures },
            Depth = depth,
            Leeway = findings.Leeway,
            Notes =
            [
                .. evaluator.Problem.Notes, .. onStarts, .. attempt.Notes(), .. VerdictText.Allowances(verdict, labels),
                .. findings.Notes, .. notes, .. report.Failures.Select(reason => $"Some outputs are missing: {reason}"),
            ],
        };
    }

    private sealed record Findings(LeewayResult Leeway, Conflict? Conflict, List<string> Notes);
}
