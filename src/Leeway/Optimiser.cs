using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.Mixtures;
using Leeway.Problems;
using Leeway.Results;
using Leeway.Search;

namespace Leeway;

/// <summary>
/// Solves and evaluates problems. A problem may be solved many times, and from several threads if its models allow.
/// </summary>
public static class Optimiser
{
    /// <summary>Finds the best design, checks it, and says how far each value may stray.</summary>
    /// <param name="problem">What to solve. It is not changed.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="progress">Told of each batch of evaluations.</param>
    /// <param name="cancellation">Ends the run early. The best design so far is still returned.</param>
    /// <exception cref="ProblemException">The problem is stated wrongly, or the options do not suit it.</exception>
    public static Result Solve(
        this Problem problem, SolveOptions? options = null, IProgress<SolveProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Jobs, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxEvaluations ?? 1, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Starts, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Starts, SolveOptions.MostStarts);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Confidence);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(options.Confidence, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.MaxNodes ?? 1, 1);
        options.CheckLeewayVariables(problem.Variables);
        var budget = new EvaluationBudget(options.MaxEvaluations, options.Jobs, progress, cancellation);
        using var solvers = budget.Solvers;
        var compiled = ProblemCompiler.Compile(problem, clearsRatios: options.Method == MixtureMethod.MethodName);
        var (evaluator, stages) = RobustSpreads.Estimate(new(compiled, budget));
        ScatterRun.CheckObjective(evaluator.Problem, options.Objective);
        var result = evaluator.Problem.Scatter is { } scatter
            ? new ScatterRun(evaluator, scatter, options).Finish()
            : new Run(evaluator, options).Finish();
        return result with
        {
            Stages = [.. stages, .. result.Stages],
            SolverCost = solvers.Cost,
            Statement = Statement.Of(problem),
        };
    }

    /// <summary>Evaluates the start once, with every definition and model, used or not.</summary>
    /// <exception cref="ProblemException">The problem is stated wrongly.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public static Evaluated Evaluate(this Problem problem, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var compiled = ProblemCompiler.Compile(problem);
        var space = DesignSpace.Over(
            new Evaluator(compiled, new EvaluationBudget(null, 1, null, cancellation)), FreeVariables.Of(compiled));
        using var solvers = space.Evaluator.Budget.Solvers;
        try
        {
            var point = space.Evaluate(space.Free.Start);
            var report = new DesignReport(space, point);
            cancellation.ThrowIfCancellationRequested();
            return new()
            {
                Failure = point.Failure ?? report.OutsideTable ?? (report.Failures.Count > 0 ? report.Failures[0] : null),
                Objective = report.Objective,
                Variables = report.Variables(),
                Choices = ListedReport.ChoicesAt(compiled, report.ValueOf),
                Outputs = report.Outputs(),
                Constraints = report.Constraints(point.Allowed, null),
                Notes = compiled.Notes,
            };
        }
        catch (RunStoppedException stopped) when (stopped.Reason != StopReason.Cancelled)
        {
            var report = new DesignReport(space, Point.FailedAt(space.Free.Start, stopped.Message), wasEvaluated: false);
            return new() { Failure = stopped.Message, Variables = report.Variables(), Notes = compiled.Notes };
        }
        catch (RunStoppedException)
        {
            throw new OperationCanceledException(cancellation);
        }
    }
}
