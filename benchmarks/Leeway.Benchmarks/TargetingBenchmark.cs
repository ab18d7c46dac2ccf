using Leeway.Aerospace.Lunar;
using Leeway.Numerics;

namespace Leeway.Benchmarks;

/// <summary>
/// How often each method finds the lunar free return from rough guesses, and in how many runs. Nothing is timed.
/// </summary>
internal sealed class TargetingBenchmark : IBenchmark
{
    private const int Guesses = 40;

    /// <summary>The least injection speed known, in m/s, and how near a run must come to it.</summary>
    private const double Best = 3160.6874, Near = 0.01;

    public string Name => "targeting";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Altitudes stated as | Method | Constraints met | At the optimum | Median runs | Mean runs |");
        output.WriteLine("|---|---|---|---|---|---|");
        var targeting = new SolveOptions { Method = "targeting" };
        Row(output, false, "targeting", targeting);
        Row(output, false, "targeting, refine = false", targeting with { Targeting = new() { Refine = false } });
        Row(output, false, "targeting, other_guesses = 0", targeting with { Targeting = new() { OtherGuesses = 0 } });
        Row(output, false, "targeting, update_partials = false", targeting with { Targeting = new() { UpdatePartials = false } });
        Row(output, false, "sqp", new() { Method = "sqp" });
        foreach (var method in new[] { "targeting", "auto", "sqp" })
        {
            Row(output, true, method, new() { Method = method });
        }
    }

    private static void Row(TextWriter output, bool asEqualities, string label, SolveOptions options)
    {
        var random = new SeededGenerator(2);
        var results = Enumerable.Range(0, Guesses)
            .Select(_ => FreeReturn(random, asEqualities).Solve(options with { Depth = Depth.None })).ToList();
        var met = results.FindAll(result => result.Status is Status.Optimal or Status.Feasible);
        var best = met.Count(result => Math.Abs(result.Objective!.Value - Best) <= Near);
        var runs = results.Select(result => result.Evaluations.Search).Order().ToList();
        var form = asEqualities ? "equalities" : "windows";
        output.WriteLine(FormattableString.Invariant(
            $"| {form} | {label} | {met.Count} | {best} | {runs[Guesses / 2]} | {runs.Average():F0} |"));
    }

    private static Problem FreeReturn(SeededGenerator random, bool asEqualities)
    {
        var (problem, model) = (new Problem(), new LunarFlyby());
        problem.Variable("dv", random.Between(3130, 3200), 3050, 3300);
        problem.Variable("normal", random.Between(-50, 50), -300, 300);
        problem.Variable("angle", random.Between(0, 16), -30, 50);
        problem.Variable("node", random.Between(210, 230), 180, 260);
        string[] inputs = ["dv", "normal", "angle", "node", "30", "185", "24", "0", "0", "0"];
        problem.Model("m", model, model.Inputs.Zip(inputs).ToDictionary());
        problem.Minimize("hypot(dv, normal)");
        problem.Require("time", "60 <= m.perilune_time <= 80");
        problem.Require("latitude", "-10 <= m.perilune_latitude <= 10");
        if (asEqualities)
        {
            problem.Require("perilune", "m.perilune_altitude == 111.5", tolerance: 0.01);
            problem.Require("perigee", "m.return_perigee_altitude == 45", tolerance: 0.1);
        }
        else
        {
            problem.Require("perilune", "110.5 <= m.perilune_altitude <= 111.5");
            problem.Require("perigee", "30 <= m.return_perigee_altitude <= 45");
        }

        return problem;
    }
}
