namespace Leeway.Studies.Programs.Restarts;

/// <summary>The whole numbers that a restarting program's templates may use beside its inputs.</summary>
internal static class Counters
{
    /// <summary>The iterations of this run, and those of the solution once the run has ended.</summary>
    public const string Iterations = "iterations", After = "iterations_after";

    public static IReadOnlyList<string> Names { get; } = [Iterations, "iterations_before", After, "restart"];

    /// <summary>In the order of <see cref="Names"/>.</summary>
    public static double[] Values(long before, int iterations) => [iterations, before, before + iterations, before > 0 ? 1 : 0];
}
