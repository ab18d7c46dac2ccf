using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>All the columns of a compiled problem at one design: variables, parameters and model outputs.</summary>
internal sealed class Snapshot(double[] columns)
{
    public double[] Columns { get; } = columns;

    public string? Failure { get; set; }
}

/// <summary>The one door to a problem's models. It runs them in order, solves their loops, and keeps the ledger.</summary>
internal sealed class Evaluator
{
    private readonly AnswerCache[] caches;

    public Evaluator(CompiledProblem problem, EvaluationBudget budget, AnswerCache[]? caches = null)
    {
        (Problem, Budget, this.caches) = (problem, budget, caches ?? [.. problem.Models.Select(_ => new AnswerCache())]);
        Graph = new ModelGraph(problem, budget, this.caches);
    }

    private Evaluator(CompiledProblem problem, Evaluator other) =>
        (Problem, Budget, caches, Graph) = (problem, other.Budget, other.caches, other.Graph);

    public CompiledProblem Problem { get; }

    public EvaluationBudget Budget { get; }

    public ModelGraph Graph { get; }

    /// <summary>Whether the objective or a constraint needs a model whose evaluations are worth saving.</summary>
    public bool IsCostly => Graph.NeededModels.Any(model => model.Use.Model.IsCostly);

    /// <summary>
    /// An evaluator for one of several searches. It shares the budget and the answers, but for an iterative model's, which
    /// depend on the solution that each search has reached.
    /// </summary>
    public Evaluator Fork(Func<int> searches) => new(
        Problem,
        Budget.Fork(searches),
        [.. caches.Select((cache, k) => Problem.Models[k].Model is IterativeModel ? new() : cache)]);

    /// <summary>An evaluator for other formulas around the same models. It shares the budget and the answers.</summary>
    public Evaluator Restated(CompiledProblem problem) => new(problem with { Models = Problem.Models }, Budget, caches);

    /// <summary>The same, but the models' inputs may differ. If they do not, all that is known of the models is shared.</summary>
    public Evaluator WithFormulas(CompiledProblem problem) =>
        ReferenceEquals(problem.Models, Problem.Models) ? new(problem, this) : new(problem, Budget, caches);

    /// <summary>
    /// An evaluator for a problem with further models after the same ones. It shares the budget and the answers.
    /// </summary>
    public Evaluator Extended(CompiledProblem problem) =>
        new(problem, Budget, [.. caches, .. problem.Models.Skip(caches.Length).Select(_ => new AnswerCache())]);

    /// <summary>Runs one of the models that are needed, by its index, and counts each run.</summary>
    public ModelAnswer[] RunModel(int index, double[][] inputs) =>
        Graph.NeededModels.First(model => ReferenceEquals(model.Use, Problem.Models[index])).Spend(inputs);

    /// <summary>Runs the models that the objective and constraints need, then lets the caller finish each snapshot.</summary>
    /// <param name="inputs">For each design, its variables and then its parameters.</param>
    /// <param name="finish">Makes a point from the snapshot at an index.</param>
    /// <param name="failure">Why such a point is a failure; null if it is none.</param>
    public T[] Evaluate<T>(
        IReadOnlyList<double[]> inputs, Func<int, Snapshot, T> finish, Func<T, string?> failure) => Budget.Spend(
        inputs,
        () =>
        {
            var snapshots = new Snapshot[inputs.Count];
            for (var k = 0; k < snapshots.Length; k++)
            {
                snapshots[k] = Blank(inputs[k]);
            }

            foreach (var stage in Graph.Needed)
            {
                Run(stage, Array.FindAll(snapshots, snapshot => snapshot.Failure is null));
            }

            var points = new T[snapshots.Length];
            for (var k = 0; k < snapshots.Length; k++)
            {
                points[k] = finish(k, snapshots[k]);
            }

            return points;
        },
        failure);

    /// <summary>
    /// Adds the outputs of the models that only the report needs. One that fails, or is cancelled, leaves its outputs
    /// undefined; the reasons are returned.
    /// </summary>
    public List<string> Complete(Snapshot snapshot)
    {
        var reasons = new List<string>();
        foreach (var stage in Graph.Unneeded)
        {
            var attempt = new Snapshot(snapshot.Columns);
            try
            {
                Run(stage, [attempt]);
            }
            catch (RunStoppedException stopped)
            {
                attempt.Failure = stopped.Message;
            }

            if (attempt.Failure is { } reason)
            {
                reasons.Add(reason);
            }
        }

        return reasons;
    }

    private Snapshot Blank(double[] inputs)
    {
        if (Problem.Models.Count == 0)
        {
            return new(inputs);
        }

        var columns = new double[Graph.ColumnCount];
        Array.Fill(columns, double.NaN);
        inputs.CopyTo(columns, 0);
        return new(columns);
    }

    private static void Run(ModelStage stage, Snapshot[] snapshots)
    {
        if (stage.IsLoop)
        {
            LoopSolver.Solve(stage, snapshots);
        }
        else
        {
            stage.Models[0].Fill(snapshots);
        }
    }
}
