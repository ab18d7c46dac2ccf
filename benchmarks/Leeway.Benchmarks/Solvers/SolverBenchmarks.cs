using static System.FormattableString;

namespace Leeway.Benchmarks.Solvers;

/// <summary>Times a whole solve beside the peers'. Each peer's column is its time over ours, so above 1 we are faster.</summary>
internal abstract class SolverBenchmark(string name, params string[] peers) : IBenchmark
{
    public string Name => name;

    protected abstract IEnumerable<Case> Cases { get; }

    public void Run(TextWriter output)
    {
        output.WriteLine($"| Problem | Variables | Method | Leeway, ms | {string.Join(" | ", peers)} |");
        output.WriteLine("|---|--:|---|--:|" + string.Concat(peers.Select(_ => "--:|")));
        foreach (var problem in Cases)
        {
            var result = problem.Solve();
            var best = result is { Status: Status.Optimal, Objective: { } objective }
                ? objective
                : throw new InvalidOperationException($"{problem.Name}: {result.Message}");
            var ours = Timing.Of(() => problem.Solve());
            using var rivals = new Rivals(problem);
            var ratios = peers.Select(peer => rivals.Time(peer, best))
                .Select(time => time.Seconds is { } seconds ? Timing.Round(seconds / ours) : time.Why);
            output.WriteLine(Invariant($"| {problem.Name} | {result.Variables.Count:N0} | {result.Method} | ")
                + $"{Timing.Round(1e3 * ours)} | {string.Join(" | ", ratios)} |");
        }
    }
}

internal sealed class SmallBenchmark() : SolverBenchmark("small", "NLopt", "SciPy", "Ipopt")
{
    protected override IEnumerable<Case> Cases => Case.Small;
}

internal sealed class DenseBenchmark() : SolverBenchmark("dense", "NLopt", "SciPy", "Ipopt")
{
    protected override IEnumerable<Case> Cases =>
        new[] { Case.Portfolio, Case.Entropy }.SelectMany(family => ((int[])[100, 250, 500]).Select(family));
}

internal sealed class SparseBenchmark() : SolverBenchmark("sparse", "Ipopt")
{
    protected override IEnumerable<Case> Cases =>
        new[] { Case.Obstacle, Case.Shaft, Case.Control }.SelectMany(family => ((int[])[1000, 10_000, 100_000]).Select(family));
}
