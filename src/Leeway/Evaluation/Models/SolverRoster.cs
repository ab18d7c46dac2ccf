using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>The solutions and the work of each iterative model in a run, which all the run's evaluators share.</summary>
internal sealed class SolverRoster : IDisposable
{
    private readonly Dictionary<ModelUse, WarmStarts> solvers = [];
    private readonly Lock gate = new();

    /// <summary>What has been spent so far; null if no iterative model has run.</summary>
    public SolverCost? Cost => Works.Count == 0 ? null : new()
    {
        Iterations = Works.Sum(work => work.Iterations),
        IterationsPerAnalysis = PerAnalysis,
        Search = Analyses(Purpose.Marching) + Analyses(Purpose.Settling) + Analyses(Purpose.Search),
        Analysis = Analyses(Purpose.Analysis),
    };

    private List<SolverWork> Works => [.. solvers.Values.Select(solver => solver.Work).Where(work => work.Iterations > 0)];

    /// <summary>An analysis converges every model once.</summary>
    private double? PerAnalysis => Works.Aggregate((double?)0, (sum, work) => sum + work.PerAnalysis);

    /// <summary>Null unless the model is iterative.</summary>
    public WarmStarts? Of(ModelUse use, EvaluationBudget budget)
    {
        lock (gate)
        {
            return use.Model is not IterativeModel model ? null
                : solvers.TryGetValue(use, out var known) ? known
                : solvers[use] = new(model, budget);
        }
    }

    public long Iterations(Purpose purpose) => Works.Sum(work => work[purpose]);

    /// <summary>Null until an analysis has been run whole.</summary>
    public double? Analyses(Purpose purpose) => PerAnalysis > 0 ? Iterations(purpose) / PerAnalysis : null;

    /// <summary>Ends the solutions kept for warm starts, which may be processes.</summary>
    public void Dispose()
    {
        foreach (var solver in solvers.Values)
        {
            solver.Release();
        }
    }
}
