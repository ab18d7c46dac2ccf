using System.Diagnostics;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>One solve, with what it cost. Most are too long to repeat.</summary>
internal sealed record Solved(Result Result, double Seconds, double CpuSeconds, double Megabytes)
{
    public static SolveOptions Multilevel { get; } = new() { Method = "multilevel", Depth = Depth.None };

    public string Status => Result.Status.ToString().ToLowerInvariant();

    public static Solved By(Problem problem, SolveOptions options)
    {
        var (clock, cpu, bytes) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes());
        var result = problem.Solve(options);
        return new(result, clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds,
            (GC.GetTotalAllocatedBytes() - bytes) / 1e6);
    }

    public double ErrorFrom(Solved best) => Math.Abs((Result.Objective / best.Result.Objective) - 1 ?? double.NaN);
}

/// <summary>The multilevel method on more and more subsystems, beside the two all-in-one methods.</summary>
internal sealed class MultilevelScaleBenchmark : IBenchmark
{
    /// <summary>Dense algebra on ten times as many would take a thousand times as long.</summary>
    private const int MostDense = 100;

    public string Name => "multilevel-scale";

    public void Run(TextWriter output)
    {
        string[] methods = ["interior-point", "multilevel", "sqp"];
        Array.ForEach(methods, method => Timing.Of(() => SegmentedBeam.Of(10).Solve(Solved.Multilevel with { Method = method })));
        output.WriteLine(
            "| Subsystems | Method | Status | Error | Iterations | CPU, s | For each, ms | MB allocated for each |\n"
            + "|---|---|---|---|---|---|---|---|");
        foreach (var size in (int[])[10, 100, 1000])
        {
            Solved? best = null;
            foreach (var method in methods.Where(method => method != "sqp" || size <= MostDense))
            {
                var run = Solved.By(SegmentedBeam.Of(size), Solved.Multilevel with { Method = method });
                var steps = run.Result.Iterations;
                output.WriteLine(Invariant($"| {size} | {method} | {run.Status} | {run.ErrorFrom(best ??= run):0e0} | {steps} ")
                    + Invariant($"| {run.CpuSeconds:G2} | {1e3 * run.CpuSeconds / steps:F1} | {run.Megabytes / steps:F1} |"));
            }
        }
    }
}

/// <summary>
/// The report's questions on convergence and coupling: each form of the method, on a beam with each kind of coupling.
/// </summary>
internal sealed class MultilevelFormsBenchmark : IBenchmark
{
    private const int Segments = 5;

    private static readonly (string Name, MultilevelOptions Settings)[] Forms =
    [
        ("default", new()),
        ("relaxed", new() { RelaxEqualities = true }),
        ("no curvature", new() { Curvature = false }),
        ("squared", new() { Cumulative = CumulativeConstraint.Squared }),
    ];

    private static readonly (string Name, Func<Problem> Make)[] Couplings =
    [
        ("none", () => SegmentedBeam.Of(Segments)),
        ("reverse", () => SegmentedBeam.Of(Segments, isReversed: true)),
        ("lateral, one way", () => SegmentedBeam.Of(Segments, weight: 3e5)),
        ("lateral, two ways", () => SegmentedBeam.Of(Segments, isTwoWay: true)),
        ("all three", () => SegmentedBeam.Of(Segments, weight: 3e5, isReversed: true, isTwoWay: true)),
    ];

    public string Name => "multilevel-forms";

    public void Run(TextWriter output)
    {
        output.WriteLine(
            $"Cycles, status and the objective's error.\n\n"
            + $"| Coupling | {string.Join(" | ", Forms.Select(form => form.Name))} |\n|---|---|---|---|---|");
        foreach (var (name, make) in Couplings)
        {
            var best = Solved.By(make(), Solved.Multilevel with { Method = "sqp" });
            var cells = Forms.Select(form => Solved.By(make(), Solved.Multilevel with { Multilevel = form.Settings }))
                .Select(run => Invariant($"{run.Result.Iterations}, {run.Status}, {run.ErrorFrom(best):0e0}"));
            output.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
        }
    }
}

/// <summary>
/// The report's questions on cost and asynchronous operation: sections that are slow black boxes, with a job for each.
/// </summary>
internal sealed class MultilevelSlowBenchmark : IBenchmark
{
    private const int Segments = 10;

    /// <summary>Milliseconds for a call, by the subsystem and a seeded chance.</summary>
    private static readonly (string Name, Func<int, double, int> Delay)[] Loads =
    [
        ("all 5 ms", (_, _) => 5),
        ("one 50 ms", (k, _) => k == 4 ? 50 : 5),
        ("1 call in 200 takes 1 s", (_, chance) => chance < 0.005 ? 1000 : 5),
    ];

    private static readonly (string Name, SolveOptions Options)[] Modes =
    [
        ("sqp", Solved.Multilevel with { Method = "sqp" }),
        ("synchronous", Solved.Multilevel),
        ("asynchronous", Solved.Multilevel with { Multilevel = new() { Asynchronous = true } }),
    ];

    public string Name => "multilevel-slow";

    public void Run(TextWriter output)
    {
        var best = Solved.By(SegmentedBeam.Of(Segments), Modes[0].Options);
        output.WriteLine(
            "| Analyses | Mode | Status | Error | Iterations | Calls of each | Seconds | CPU, s |\n"
            + "|---|---|---|---|---|---|---|---|");
        foreach (var ((load, delay), (mode, options)) in Loads.SelectMany(load => Modes.Select(mode => (load, mode))))
        {
            SlowSection[] sections =
                [.. Enumerable.Range(0, Segments).Select(k => (k, Chance: new Random(k))).Select(each => new SlowSection(() =>
            {
                lock (each.Chance)
                {
                    return TimeSpan.FromMilliseconds(delay(each.k, each.Chance.NextDouble()));
                }
            }))];
            var run = Solved.By(SegmentedBeam.Of(Segments, k => sections[k]), options with { Jobs = Segments });
            output.WriteLine(Invariant($"| {load} | {mode} | {run.Status} | {run.ErrorFrom(best):0e0} | {run.Result.Iterations} ")
                + Invariant($"| {sections.Average(section => section.Calls):F0} | {run.Seconds:F1} | {run.CpuSeconds:F1} |"));
        }
    }
}
