using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Examples;

/// <summary>
/// Strips of a wing that twist under their lift, at two speeds. At the faster, strip i reaches its limit of twist at a thickness
/// of 2 i + 0.2, so the least total for n strips is n (n + 1.2).
/// </summary>
public sealed class LoadCaseTests : IDisposable
{
    private const string Script = """
        import json, sys
        for line in sys.stdin:
            given = json.loads(line)["inputs"]
            if "q" in given:
                outputs = {"lift": [given["q"] * (1 + twist) for twist in given["twist"]]}
            else:
                outputs = {"twist": [0.1 * lift / t for lift, t in zip(given["lift"], given["t"])]}
            print(json.dumps({"outputs": outputs}), flush=True)
        """;

    private const string Wing = """
        minimize = "sum(wing.t[i] for i in 1..n)"
        parameters = { n = 2, q = [1, 2] }
        subsystems.wing.variables.t = { size = "n", start = 3, min = 0.5 }
        constraints.twist = { rule = "beam[k].twist[i] <= 0.1 / i", each = "k in 1..2, i in 1..n" }

        [models.aero]
        command = ["python3", "wing.py"]
        keep_alive = true
        each = "k in 1..2"
        inputs = { q = "q[k]", twist = "beam[k].twist" }
        outputs = ["lift"]
        sizes.lift = "n"

        [models.beam]
        command = ["python3", "wing.py"]
        keep_alive = true
        each = "k in 1..2"
        inputs = { lift = "aero[k].lift", t = "wing.t" }
        outputs = ["twist"]
        sizes.twist = "n"
        guess.twist = 0
        """;

    private readonly Scratch folder = new();

    public LoadCaseTests()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null, "python3 is not installed.");
        folder.Write("wing.py", Script);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_loop_of_arrays_is_solved_alike_by_any_jobs_and_from_the_journal()
    {
        var first = Run("run", Wing, "--depth", "none");
        var (replayed, parallel) = (Run("run", Wing, "--depth", "none"), Run("run", Wing, "--depth=none", "--fresh", "--jobs=3"));

        Assert.Equal(6.4, first.Number("objective"), 1e-4);
        Assert.Contains("came from", replayed.Out);
        Assert.Equal(first["outputs"].GetRawText(), replayed["outputs"].GetRawText());
        Assert.Equal(first["outputs"].GetRawText(), parallel["outputs"].GetRawText());
    }

    [Fact]
    public void A_sweep_may_change_the_sizes()
    {
        var sweep = Run("sweep", Wing, "--over", "n=1,2");

        Assert.Equal(2.2, sweep.Number("points/0/objective"), 1e-4);
        Assert.Equal(6.4, sweep.Number("points/1/objective"), 1e-4);
    }

    [Fact]
    public void Subsystems_with_load_cases_are_optimised_level_by_level()
    {
        const string Panels = """
            minimize = "panel[1].mass + panel[2].mass"
            [subsystems.panel]
            each = "p in 1..2"
            variables.t = { size = 2, start = 9, min = 0.5 }
            define.mass = "t[1] + t[2]"
            constraints.twist = { rule = "beam[k].twist[i] <= 0.1", each = "k in 1..2, i in 1..2" }
            [subsystems.panel.models.beam]
            command = ["python3", "wing.py"]
            keep_alive = true
            each = "k in 1..2"
            inputs = { lift = { size = 2, formula = "p * k * i" }, t = "t" }
            outputs = ["twist"]
            sizes.twist = 2
            """;

        Assert.Equal(18, Run("run", Panels, "--method=multilevel", "--depth=none", "--jobs=3").Number("objective"), 0.02);
    }

    [Fact]
    public void A_list_of_the_wrong_length_fails_with_its_case()
    {
        var printed = Tool.Run("eval", folder.Write("wing.toml", Wing.Replace("lift = \"n\"", "lift = \"n + 1\"")));

        Assert.NotEqual(0, printed.Exit);
        Assert.Contains("at k = 1, its output 'lift' is a list of 2, not of 3", printed.Prose + printed.Error);
    }

    [Fact]
    public void The_report_draws_a_curve_for_each_case()
    {
        var page = folder.Write("page.html", "");
        Run("run", Wing, "--set=n=6", "--depth=none", "--report", page);

        Assert.Contains("The elements of beam.twist", File.ReadAllText(page));
        Assert.Contains("<span>aero[2].lift</span>", File.ReadAllText(page));
    }

    private Printed Run(string command, string study, params string[] options)
    {
        var printed = Tool.Run([command, folder.Write("wing.toml", study), "--json", .. options]);
        Assert.True(printed.Exit == 0, printed.Out + printed.Error);
        return printed;
    }
}
