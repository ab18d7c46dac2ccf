using System.Globalization;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Tests.Programs;

/// <summary>
/// An iterative program as it is. The solver is an awk script whose state u goes half of the way to x in each iteration. It keeps
/// u in a restart file, adds to a history, and notes each run in calls.txt beside the study.
/// </summary>
public sealed class RestartTests : IDisposable
{
    private const string Solver = """
        BEGIN {
            getline < "deck"; x = $1; count = $2; before = $3; after = $4; restart = $5; u = 0; done = 0
            if (restart) { getline < "flow"; u = $1; done = $2; close("flow") }
            if (done != before || after != before + count || x > 15) exit 3
            for (k = 0; k < count; k++) u += (x - u) / 2
            printf "%.17g %d\n", u, after > "flow"
            if (x > -15) printf "cost = %.17g\nresidual = %.17g\n", 1 + (u - 3) ^ 2, x - u >> "history"
            else print "starting" >> "history"
            print count >> "../../calls.txt"
        }
        """;

    private const string Keys = """
        iterative = true
        tolerance = 1e-6
        templates = ["deck"]
        inputs.x = "x"
        outputs.cost = { file = "history", pattern = 'cost ={number}' }
        outputs.residual = { file = "history", pattern = 'residual ={number}' }
        """;

    private const string Deck = "{{x}} {{iterations}} {{iterations_before}} {{iterations_after}} {{restart}}\n";

    private readonly Bench bench = new();

    public RestartTests() => Assert.SkipWhen(Launch.Find("awk", "") is null, "awk is not installed.");

    /// <summary>The iterations of each run that the program has finished.</summary>
    private int[] Calls => File.Exists(bench["calls.txt"])
        ? [.. File.ReadAllLines(bench["calls.txt"]).Select(line => int.Parse(line, CultureInfo.InvariantCulture))]
        : [];

    private string[] Folders => Directory.Exists(bench["s.runs"]) ? Directory.GetDirectories(bench["s.runs"]) : [];

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_solution_goes_on_from_its_files_and_a_copy_goes_its_own_way()
    {
        var study = Load();

        var (main, copy) = study.WithPrograms(() =>
        {
            using var solution = Start(study);
            solution.Advance([8], 1, default);
            using var other = solution.Copy()!;
            return (solution.Advance([8], 2, default), other.Advance([0], 1, default));
        }).Value;

        Assert.Equal((17, 1), (main.Answer.Outputs[0], main.Residual));
        Assert.Equal((2, 2), (copy.Answer.Outputs[0], copy.Residual));
        Assert.Equal(2, Folders.Length);
    }

    [Theory]
    [InlineData(false, new[] { 1, 2, 3 })]
    [InlineData(true, new[] { 1, 2, 1, 2, 3 })]
    public void A_later_run_repeats_only_what_a_missing_folder_needs(bool isDeleted, int[] calls)
    {
        Advance(Load(), (8, 1), (8, 2));
        Array.ForEach(isDeleted ? Folders : [], folder => Directory.Delete(folder, recursive: true));

        var (last, notes) = Advance(Load(), (8, 1), (8, 2), (8, 3));

        Assert.Equal(8.0 / 64, last.Residual);
        Assert.Equal(calls, Calls);
        Assert.Equal(isDeleted, notes.Any(note => note.Contains("repeated 3 journalled iterations", StringComparison.Ordinal)));
        Assert.Single(Folders);
    }

    [Fact]
    public void A_changed_program_does_not_go_on_from_the_old_one_s_folders()
    {
        Advance(Load(), (8, 1));

        var (last, _) = Advance(Load(solver: Solver.Replace("/ 2", "/ 4", StringComparison.Ordinal)), (8, 1), (8, 1));

        Assert.Equal(4.5, last.Residual);
    }

    [Theory]
    [InlineData(16, "status 3")]
    [InlineData(-16, "before the program ran")]
    public void A_failed_run_gives_no_stale_answer_and_leaves_the_solution_as_it_was(double x, string cause)
    {
        Assert.Contains(cause, Advance(Load(), (8, 1), (x, 1)).Last.Answer.Failure);
        Assert.Equal(2, Advance(Load(), (8, 1), (x, 1), (8, 1)).Last.Residual);
    }

    [Fact]
    public void An_interrupted_search_goes_on_to_the_optimum_and_repeats_nothing()
    {
        using var interrupt = new CancellationTokenSource();
        var watcher = new Watcher(() => (Calls.Length >= 40 ? interrupt.Cancel : (Action?)null)?.Invoke());
        var first = Load().Solve(progress: watcher, cancellation: interrupt.Token);

        var (resumed, spent) = (Load().Solve(cancellation: TestContext.Current.CancellationToken), Calls.Sum());

        Assert.Equal((StopReason.Cancelled, "one-shot"), (first.Stop, resumed.Method));
        Assert.Equal(3, resumed["x"], 0.01);
        Assert.Equal(resumed.SolverCost!.Iterations, spent);
        Assert.InRange(Folders.Length, 1, 2);
    }

    [Fact]
    public void Inputs_with_few_digits_still_give_slopes_and_no_journal_leaves_no_folders()
    {
        var result = Load(Keys + "\njournal = false", Deck.Replace("{{x}}", "{{x:.3f}}", StringComparison.Ordinal))
            .Solve(cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(3, result["x"], 0.025);
        Assert.Equal((Math.Round(result["x"], 3), false), (Math.Round(result["x"], 12), result.OneShot!.WasFinishedBySqp));
        Assert.Empty(Folders);
    }

    [Theory]
    [InlineData("outputs.residual", "outputs.error", "an output named 'residual'")]
    [InlineData("inputs.x", "inputs.restart = 1\ninputs.x", "needs another name")]
    [InlineData("{{iterations}} {{iterations_before}} {{iterations_after}}", "", "would not know when to stop")]
    [InlineData("tolerance = 1e-6", "", "tolerance")]
    [InlineData("tolerance = 1e-6", "tolerance = 1\non = 'slurm'", "cannot run as jobs")]
    [InlineData("iterative = true", "", "needs iterative = true")]
    public void A_set_up_that_cannot_work_is_refused(string from, string to, string cause) => Assert.Contains(
        cause,
        Assert.Throws<StudyException>(() => Load(
            Keys.Replace(from, to, StringComparison.Ordinal), Deck.Replace(from, to, StringComparison.Ordinal))).Message);

    private static Solution Start(Study study) => ((IterativeModel)study.Problem.Models[0].Model).Start();

    private static (Iterate Last, IReadOnlyList<string> Notes) Advance(Study study, params (double X, int Count)[] runs) =>
        study.WithPrograms(() =>
        {
            using var solution = Start(study);
            return runs.Select(run => solution.Advance([run.X], run.Count, default)).ToList()[^1];
        });

    private Study Load(string keys = Keys, string deck = Deck, string solver = Solver)
    {
        bench.Write("solver.awk", solver);
        bench.Write("deck", deck);
        bench.Write("case/mesh", "");
        bench.Write("s.toml", $$"""
            minimize = "m.cost"
            variables.x = { start = 2, min = -20, max = 20 }
            leeway.depth = "none"
            [models.m]
            command = ["awk", "-f", "solver.awk"]
            files = { "." = "case" }
            {{keys}}
            """);
        return Study.Load(bench["s.toml"], new() { RecheckSeconds = 0 });
    }

    private sealed class Watcher(Action onReport) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => onReport();
    }
}
