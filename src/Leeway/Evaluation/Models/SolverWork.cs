namespace Leeway.Evaluation.Models;

/// <summary>What iterations are spent on.</summary>
internal enum Purpose
{
    /// <summary>Solutions that advance side by side while the design moves.</summary>
    Marching,

    /// <summary>The main solution of a march, on its own.</summary>
    Settling,

    /// <summary>An analysis that is run only as the unit of cost.</summary>
    Measuring,

    /// <summary>Converged evaluations for the search and the verdict.</summary>
    Search,

    /// <summary>Converged evaluations after that.</summary>
    Analysis,
}

/// <summary>Counts the iterations that a run asks of one iterative model, over all its solutions.</summary>
internal sealed class SolverWork
{
    private readonly long[] iterations = new long[(int)Purpose.Analysis + 1];

    public long Iterations => iterations.Sum();

    /// <summary>The iterations of the first solution that converged from the solver's own first guess.</summary>
    public long? PerAnalysis { get; set; }

    public long this[Purpose purpose] => iterations[(int)purpose];

    /// <summary>Safe from any thread.</summary>
    public void Add(Purpose purpose, int count) => Interlocked.Add(ref iterations[(int)purpose], count);
}
