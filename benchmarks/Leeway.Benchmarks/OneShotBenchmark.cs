using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>
/// The cost of the one-shot method beside the nested one, in analyses, as counted by the solver. Nothing is timed.
/// </summary>
internal sealed class OneShotBenchmark : IBenchmark
{
    private const double Start = 5;

    private static readonly int[] Sizes = [2, 4, 8];
    private static readonly SolveOptions OneShot = new() { Method = "one-shot", Depth = Depth.None };
    private static readonly SolveOptions Nested = OneShot with { Method = "sqp" };

    public string Name => "one-shot";

    public void Run(TextWriter output)
    {
        output.WriteLine(
            $"| Method | Status | {string.Join(" | ", Sizes.Select(size => $"L = {size}"))} | Worst objective error |");
        output.WriteLine("|---|---|---|---|---|---|");
        var best = Array.ConvertAll(Sizes, size => Solve(size, true, Nested).Result.Objective);
        (string, bool, SolveOptions)[] ways =
        [
            ("one-shot", true, OneShot),
            ("one-shot, chord rotation", true, OneShot with { OneShot = new() { Rotation = AxisRotation.Chord } }),
            ("one-shot with the check", true, OneShot with { OneShot = new() { Check = true } }),
            ("one-shot with the check, no copies", false, OneShot with { OneShot = new() { Check = true } }),
            ("nested", true, Nested),
            ("nested, no copies", false, Nested),
        ];
        foreach (var (name, canCopy, options) in ways)
        {
            var runs = Array.ConvertAll(Sizes, size => Solve(size, canCopy, options));
            var statuses = string.Join(", ", runs.Select(run => run.Result.Status).Distinct());
            var costs = string.Join(" | ", runs.Select(run => Invariant($"{run.Analyses:F1}")));
            var error = runs.Zip(best, (run, objective) => Math.Abs((run.Result.Objective / objective) - 1 ?? double.NaN)).Max();
            output.WriteLine(Invariant($"| {name} | {statuses} | {costs} | {error:0e0} |"));
        }
    }

    private static (Result Result, double Analyses) Solve(int heaters, bool canCopy, SolveOptions options)
    {
        var (rod, cold, problem) = (new HeatedRod(heaters, canCopy), new HeatedRod(heaters, canCopy), new Problem());
        foreach (var name in rod.Inputs)
        {
            problem.Variable(name, Start, min: -50, max: 50);
        }

        problem.Model("rod", rod, rod.Inputs.ToDictionary(name => name));
        problem.Minimize("rod.cost");
        problem.Require("mean", "rod.mean == 0.45");
        cold.Evaluate([.. rod.Inputs.Select(_ => Start)], CancellationToken.None);
        return (problem.Solve(options), (double)rod.Iterations / cold.Iterations);
    }
}
