using Leeway.Cli.Tests.Programs;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Sweep;

/// <summary>Sweeps of an external program, which notes each request. The least cost is p, at x = p.</summary>
public sealed class SweepProgramTests : IDisposable
{
    /// <summary>It fails at p = 2, stalls at p = 9 while there is a file "stall", and at 20 and 21 waits for the other.</summary>
    private const string Script = """
        import json, os, sys, time
        log = os.open("calls", os.O_WRONLY | os.O_APPEND)
        for line in sys.stdin:
            os.write(log, line.encode())
            x, p = json.loads(line)["inputs"].values()
            if p == 9 and os.path.exists("stall"):
                open("stalled", "w").close()
                sys.exit(sys.stdin.read())
            if p in (20, 21):
                open(f"at-{p:g}", "w").close()
                while not os.path.exists(f"at-{41 - p:g}"):
                    time.sleep(0.01)
            print(json.dumps({"error": "no mesh"} if p == 2 else {"outputs": {"cost": (x - p) ** 2 + p}}), flush=True)
        """;

    private readonly Scratch folder = new();
    private readonly string log;

    public SweepProgramTests()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null, "python3 is not installed.");
        folder.Write("m.py", Script);
        log = folder.Write("calls", "");
    }

    private string[] Calls => File.ReadAllLines(log);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_failed_point_is_passed_and_a_rerun_costs_only_its_check()
    {
        var first = Sweep("--over p=1:4:4 --json");
        var calls = Calls;
        var second = Sweep("--over p=1:4:4 --json");

        Assert.Equal(1, first.Exit);
        Assert.Equal(["optimal", "failed", "optimal", "optimal"], first.Texts("status"));
        Assert.Contains("no mesh", first.Text("points/1/message"));
        Assert.Equal(1, first.Number("points/2/started_from"));
        Assert.Equal(4, first.Number("points/3/variables/x"), 1e-3);
        Assert.Equal([.. calls, calls[^1]], Calls);
        Assert.Equal(first["points"].ToString(), second["points"].ToString());
        Assert.Contains("s.journal; --fresh ignores it", second.Error);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("", " --fresh")]
    [InlineData("journal = false", "")]
    public void No_design_is_run_twice_and_the_jobs_change_nothing(string setting, string option)
    {
        const string Options = "--over weight=1:3:3 --over p=3:5:3 --json";
        var together = Sweep($"{Options} --jobs 3{option}", setting);
        var calls = Calls;

        Assert.Equal(calls.Distinct(), calls);
        Assert.True(calls.Length < together.Numbers("evaluations").Sum(), "The points shared no design.");
        Assert.Equal(15, together.Number("points/8/objective"), 1e-5);
        Assert.Equal(together.WithoutNotes(), Sweep($"{Options} --fresh", setting).WithoutNotes());
        Assert.Equal(2 * calls.Length, Calls.Length);
    }

    [Fact]
    public void Points_run_side_by_side() =>
        Assert.Equal([420, 462], Sweep("--eval --over p=20,21 --jobs 2 --json", "timeout = 120").Numbers("objective"));

    [Fact]
    public async Task An_interrupt_delivers_the_finished_points_and_a_rerun_goes_on_from_them()
    {
        using var interrupt = new CancellationTokenSource();
        var (stall, csv, page) = (folder.Write("stall", ""), folder.Write("t.csv", ""), folder.Write("t.html", ""));
        string[] arguments = ["sweep", Study(""), "--over", "p=7:10:4", "--json", "--csv", csv, "--report", page];
        var running = Task.Run(() => Tool.Run(arguments, interrupt.Token));
        while (!File.Exists(stall + "ed") && !running.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        await interrupt.CancelAsync();
        var stopped = await running;

        Assert.Equal((130, false), (stopped.Exit, stopped["complete"].GetBoolean()));
        Assert.Equal([7, 8], stopped.Numbers("at/p"));
        Assert.Equal(3, File.ReadAllLines(csv).Length);
        Assert.Contains("Stopped after 2 of 4 points", File.ReadAllText(page));

        File.Delete(stall);

        Assert.Equal(0, Tool.Run(arguments).Exit);
        Assert.Equal(5, File.ReadAllLines(csv).Length);

        // The design that was under way, and the one that checks the journal.
        Assert.Equal(2, Calls.Length - Calls.Distinct().Count());
    }

    [Theory]
    [InlineData("--csv {0}/nowhere/t.csv", "there is no such folder")]
    [InlineData("--report {0}", "it is a folder")]
    [InlineData("--csv {0}/rig.csv", "is not the table of a sweep, so it was left alone")]
    [InlineData("--report {0}/s.toml", "is not a web page, so it was left alone")]
    [InlineData("--csv {0}/t --report {0}/./t", "is also the file of --csv")]
    public void An_output_that_has_nowhere_to_go_costs_no_evaluation(string options, string cause)
    {
        var rig = folder.Write("rig.csv", "x,load\n1,2\n");
        var words = options.Split(' ').Select(word => word.Replace("{0}", Path.GetDirectoryName(rig)));
        var printed = Tool.Run(["sweep", Study(""), "--over", "p=3,4", .. words]);

        Assert.Equal(2, printed.Exit);
        Assert.Contains(cause, printed.Error);
        Assert.Empty(Calls);
        Assert.Equal("x,load\n1,2\n", File.ReadAllText(rig));
    }

    [Fact]
    public void A_journal_that_cannot_be_used_ends_the_sweep()
    {
        folder.Write("s.journal", "This is some other file, and long enough to show it.");
        var printed = Sweep("--over p=3,4");

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains("the journal is damaged", printed.Error);
        Assert.Empty(Calls);
    }

    [Fact]
    public void An_experiment_is_asked_for_the_trials_of_every_point_at_once()
    {
        var (sheet, study) = (folder.Write("rig.csv", ""), folder.Write("rig.toml", """
            maximize = "rig.load"
            variables.t = 1
            models.rig = { experiment = "rig.csv", inputs = { t = "t" }, outputs = ["load"] }
            """));
        string[] arguments = ["sweep", study, "--eval", "--over", "t=1:3:3", "--jobs", "3", "--json"];

        Assert.Equal(1, Tool.Run(arguments).Exit);
        Assert.Equal(["t,load", "1,", "2,", "3,"], File.ReadAllLines(sheet));

        File.WriteAllText(sheet, "t,load\n1,10\n2,40\n3,90\n");

        Assert.Equal([10, 40, 90], Tool.Run(arguments).Numbers("objective"));
    }

    private Printed Sweep(string options, string setting = "") => Tool.Run(["sweep", Study(setting), .. options.Split(' ')]);

    private string Study(string setting) => folder.Write("s.toml", $$"""
        minimize = "weight * m.cost"
        variables.x = { start = 0, min = -30, max = 30 }
        parameters = { p = 1, weight = 1 }
        [models.m]
        command = ["python3", "-S", "m.py"]
        keep_alive = true
        inputs = { x = "x", p = "p" }
        outputs = ["cost"]
        {{setting}}
        """);
}
