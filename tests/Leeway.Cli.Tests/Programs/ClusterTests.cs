using System.Text.Json.Nodes;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Programs;

/// <summary>The real command on the real Slurm that <c>.ci/slurm start</c> sets up. No other cluster is ever reached.</summary>
public sealed class ClusterTests : IDisposable
{
    /// <summary>Notes each call, and waits or fails as the files in its folder say.</summary>
    private const string Script = """
        import json, os, sys, time
        x, y = json.loads(input())["inputs"].values()
        open("calls", "a").write(f"{x} {y} {os.environ.get('SLURM_JOB_ID')} {os.environ.get('SLURMD_NODENAME')}\n")
        while os.path.exists("hold") or os.path.exists("hold-later") and len(open("calls").readlines()) > 2:
            time.sleep(0.1)
        if os.path.exists("crash"):
            sys.exit("the matrix is singular")
        open("arguments", "w").write(json.dumps(sys.argv[1:] + [os.environ.get("SLURM_CPUS_PER_TASK")]))
        print(json.dumps({"outputs": {"f": 1 + (x - 3) ** 2 + (y + 1) ** 2 + x * y / 4}}))
        """;

    private static readonly string Home = Path.Combine(Tool.Repository, "artifacts", "slurm");
    private static readonly (string, string) Configuration = ("SLURM_CONF", Path.Combine(Home, "slurm.conf"));

    private readonly DirectoryInfo folder;

    public ClusterTests()
    {
        Assert.SkipUnless(
            File.Exists(Path.Combine(Home, "ready")), "The test cluster is not running: start it with .ci/slurm start.");
        Assert.SkipWhen(Launch.Find("python3", "") is null, "python3 is not installed.");

        // A name that a shell, or Slurm's patterns for file names, would make something else of.
        folder = Directory.CreateTempSubdirectory("leeway 'é\" $(exit) %j;");
        File.WriteAllText(In("m.py"), Script);
    }

    private string[][] Calls =>
        File.Exists(In("calls")) ? [.. File.ReadAllLines(In("calls")).Select(line => line.Split(' '))] : [];

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_run_gives_the_local_result_although_it_is_killed_and_the_controller_restarts()
    {
        var study = Study("");
        var local = Tool.Run("run", study, "--json", "--depth", "predict");
        var spent = Calls.Length;
        Array.ForEach(["calls", "s.journal"], name => File.Delete(In(name)));
        string[] command = ["run", study, "--json", "--depth", "predict", "--on", "slurm"];
        File.WriteAllText(In("hold-later"), "");
        using (var first = Start(command))
        {
            first.Await(() => Calls.Length > 2);
            first.Kill();
        }

        Manage("stop-controller");
        using var second = Start(command);
        try
        {
            // Longer than squeue's own patience, so that it fails at least once.
            Thread.Sleep(TimeSpan.FromSeconds(5));
        }
        finally
        {
            Manage("start-controller");
        }

        File.Delete(In("hold-later"));
        var remote = second.Finish();

        Assert.Equal(local.WithoutNotes(), remote.WithoutNotes());
        Assert.Contains("picked up", remote.Error);
        Assert.Equal(spent, Calls.Length);
        Assert.DoesNotContain(Calls, call => call[2] == "None");
        Assert.False(Directory.Exists(In("s.runs")));
    }

    [Fact]
    public void Arguments_and_options_arrive_as_they_were_written()
    {
        string[] words = ["$(touch made)", "`touch made`", "a b", "", "*", "two\nlines", "-n", "%j\\"];
        var study = Study(
            "slurm = { partition = 'work', time = '0:05:00', cores = 2, options = ['--comment=a b; touch made'] }", words);

        Assert.Equal(9.25, Finish("eval", study, "--json", "--on", "slurm").Number("objective"));
        Assert.Equal([.. words, "2"], JsonNode.Parse(File.ReadAllText(In("arguments")))?.AsArray().Select(word => (string?)word));
        Assert.Contains("work|5:00|a b; touch made", Slurm("squeue", "-h", "-t", "all", "-j", Calls[0][2], "-o", "%P|%l|%k"));
        Assert.False(File.Exists(In("made")));
    }

    [Theory]
    [InlineData("filter", "ngspice")]
    [InlineData("cantilever", "ccx")]
    public void A_program_with_templates_gives_the_local_outputs(string name, string program)
    {
        Assert.SkipWhen(Launch.Find(program, "") is null, $"{program} is not installed.");
        foreach (var file in new DirectoryInfo(Path.Combine(Tool.Repository, "examples", "programs")).GetFiles($"{name}.???*"))
        {
            file.CopyTo(In(file.Name));
        }

        string[] command = ["eval", In($"{name}.toml"), "--json", "--fresh"];

        Assert.Equal(Tool.Run(command).WithoutNotes(), Finish([.. command, "--on", "slurm"]).WithoutNotes());
    }

    [Theory]
    [InlineData("crash", "", "status 1; its error output ends: the matrix is singular")]
    [InlineData("hold", "timeout = 0.5", "no answer within the timeout of 0.5 s")]
    public void A_job_that_fails_is_a_failed_design(string file, string keys, string cause)
    {
        File.WriteAllText(In(file), "");
        var printed = Finish("eval", Study($"on = 'slurm'\n{keys}"), "--json");

        Assert.Equal(1, printed.Exit);
        Assert.Contains(cause, printed.Text("failure"));
        Assert.StartsWith("m-failed-", Path.GetFileName(Assert.Single(Directory.GetDirectories(In("s.runs")))));
    }

    [Fact]
    public void A_lost_node_is_retried_and_a_cancelled_job_is_not()
    {
        File.WriteAllText(In("hold"), "");
        using var run = Start("eval", Study("on = 'slurm'"), "--json");
        run.Await(() => Calls.Length == 1);
        Slurm("scontrol", "update", $"nodename={Calls[0][3]}", "state=down", "reason=test");
        try
        {
            run.Await(() => Calls.Length == 2);
        }
        finally
        {
            Slurm("scontrol", "update", $"nodename={Calls[0][3]}", "state=resume");
        }

        Slurm("scancel", Calls[1][2]);
        var printed = run.Finish();

        Assert.NotEqual(Calls[0][3], Calls[1][3]);
        Assert.Contains($"Slurm job {Calls[1][2]}_0 was cancelled", printed.Text("failure"));
        Assert.Contains("lost its node (NODE_FAIL)", printed.Error);
    }

    [Fact]
    public void A_hang_up_leaves_our_jobs_and_an_interrupt_cancels_them_and_no_others()
    {
        File.WriteAllText(In("hold"), "");
        var other = Slurm("sbatch", "--parsable", "--hold", "--job-name=leeway-other", "--output=/dev/null", "--wrap=true");
        using (var first = Start("run", Study("on = 'slurm'")))
        {
            first.Await(() => Calls.Length == 1);
            first.Signal("HUP");
            first.Finish();
        }

        Assert.Equal("RUNNING", State(Calls[0][2]));
        using var second = Start("run", In("s.toml"));
        second.Await(() => Directory.GetFiles(In("s.runs"), "lock", SearchOption.AllDirectories).Any(IsHeld));

        // A process that was started in the background ignores SIGINT. Leeway takes this signal in the same way.
        second.Signal("TERM");
        var (exit, states) = (second.Finish().Exit, new[] { State(Calls[0][2]), State(other) });
        Slurm("scancel", other);

        Assert.Equal(130, exit);
        Assert.Matches("CANCELLED|COMPLETING", states[0]);
        Assert.Equal("PENDING", states[1]);
        Assert.Single(Calls);
    }

    [Fact]
    public void A_partition_that_is_not_there_is_bad_input()
    {
        var printed = Finish("run", Study("on = 'slurm'\nslurm.partition = 'nowhere'"));

        Assert.Equal(2, printed.Exit);
        Assert.Matches(@"s\.toml:8:1: Slurm refused the job: .*Invalid partition", printed.Error);
    }

    [Fact]
    public void A_preempted_solver_that_ends_in_good_order_is_run_again()
    {
        File.WriteAllText(In("solver.sh"), """
            trap 'exit 0' TERM
            if mkdir "$1/begun"; then echo "drag 34"; sleep 200 & wait; else echo "drag 1"; fi
            """);
        File.WriteAllText(In("s.toml"), $$"""
            minimize = "m.drag"
            variables.x = 0
            [models.m]
            command = {{new JsonArray("srun", "bash", "solver.sh", folder.FullName).ToJsonString()}}
            outputs.drag.pattern = 'drag {number}'
            slurm = { partition = "low", cores = 2 }
            """);
        using var run = Start("eval", In("s.toml"), "--json", "--on", "slurm");
        run.Await(() => Directory.Exists(In("begun")));
        Slurm("sbatch", "--partition=high", "--cpus-per-task=2", "--output=/dev/null", "--wrap=true");
        var printed = run.Finish();

        Assert.Equal(1, printed.Number("objective"));
        Assert.Contains("was preempted", printed.Error);
    }

    [Fact]
    public void A_batch_above_the_largest_array_goes_in_several()
    {
        File.WriteAllText(In("wide.py"), "input()\nprint('{\"outputs\": {\"f\": 1}}')");
        File.WriteAllText(In("s.toml"), """
            minimize = "m.f"
            variables = { a = 1, b = 1, c = 1, d = 1, e = 1 }
            solve.max_evaluations = 12
            [models.m]
            command = ["python3", "wide.py"]
            inputs = { a = "a", b = "b", c = "c", d = "d", e = "e" }
            outputs = ["f"]
            """);
        var printed = Finish("run", In("s.toml"), "--json", "--on", "slurm");

        Assert.Contains("Slurm refused 5 jobs at once", printed.Error);
        Assert.InRange(printed.Number("evaluations/search"), 6, 12);
        Assert.Equal(0, printed.Number("evaluations/failed"));
    }

    [Fact]
    public void Inside_a_job_the_outer_job_s_variables_do_not_reach_srun()
    {
        var study = Study("on = 'slurm'");
        File.WriteAllText(study, File.ReadAllText(study).Replace("[\"python3\"", "[\"srun\",\"python3\""));
        using var run = Spawned.Leeway(
            ["eval", study, "--json"], Configuration, ("SLURM_JOB_ID", "999999"), ("SLURM_MEM_PER_NODE", "64000"),
            ("SLURM_MEM_PER_CPU", "4000"), ("SLURM_NTASKS", "8"), ("SLURM_CPU_BIND", "mask_cpu:0xF000"));

        Assert.Equal(9.25, run.Finish().Number("objective"));
        Assert.Single(Calls);
    }

    [Fact]
    public void A_job_that_can_never_start_is_reported_with_Slurm_s_reason()
    {
        var printed = Finish("run", Study("on = 'slurm'\nslurm = { partition = 'narrow', options = ['--nodes=2'] }"));

        Assert.Equal(2, printed.Exit);
        Assert.Contains("can never start: Slurm gives the reason PartitionNodeLimit", printed.Error);
        Assert.Empty(Slurm("squeue", "-h", "-p", "narrow"));
    }

    [Theory]
    [InlineData("--eval")]
    [InlineData("--method=sqp")]
    public void A_sweep_gives_the_local_points(string option)
    {
        string[] command = ["sweep", Study(""), "--over", "y=0:1:2", option, "--json", "--fresh", "--jobs", "2"];
        var local = Tool.Run(command);
        File.Delete(In("calls"));

        Assert.Equal(local.WithoutNotes(), Finish([.. command, "--on", "slurm"]).WithoutNotes());
        Assert.DoesNotContain(Calls, call => call[2] == "None");
    }

    /// <summary>The variables stand for a user's own habits, which must not hide jobs from Leeway.</summary>
    private static Spawned Start(params string[] arguments) => Spawned.Leeway(
        arguments, Configuration, ("SQUEUE_PARTITION", "other"), ("SCANCEL_PARTITION", "other"), ("SBATCH_WAIT", "1"));

    private static Printed Finish(params string[] arguments)
    {
        using var run = Start(arguments);
        return run.Finish();
    }

    private static string Slurm(string tool, params string[] arguments)
    {
        using var command = new Spawned(tool, arguments, Configuration);
        var printed = command.Finish();
        Assert.True(printed.Exit == 0, printed.Error);
        return printed.Out.Trim();
    }

    private static void Manage(string action) => Slurm(Path.Combine(Tool.Repository, ".ci", "slurm"), action);

    private static string State(string job) => Slurm("squeue", "-h", "-t", "all", "-j", job, "-o", "%T");

    /// <summary>Reads the kernel's list, since trying the lock would keep Leeway from taking it.</summary>
    private static bool IsHeld(string path) => File.ReadAllText("/proc/locks").Contains($":{Slurm("stat", "-c", "%i", path)} ");

    private string In(string name) => Path.Combine(folder.FullName, name);

    private string Study(string keys, params string[] arguments)
    {
        File.WriteAllText(In("s.toml"), $$"""
            minimize = "m.f"
            variables = { x = 1, y = 1 }
            [models.m]
            command = {{new JsonArray(["python3", "m.py", .. arguments]).ToJsonString()}}
            inputs = { x = "x", y = "y" }
            outputs = ["f"]
            {{keys}}
            """);
        return In("s.toml");
    }
}
