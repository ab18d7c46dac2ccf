namespace Leeway.Cli.Tests.Commands;

/// <summary>Too little memory, or too little room for a file.</summary>
public class ShortageTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_that_runs_out_gives_the_best_design_so_far(bool isOfThreads)
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Model("m", new Hungry(isOfThreads), new Dictionary<string, string> { ["x"] = "x" });
        problem.Minimize("m.y");

        var result = problem.Solve();

        Assert.Equal((Status.Feasible, StopReason.Budget), (result.Status, result.Stop));
        Assert.Contains("out of memory or threads", result.Message);
        Assert.InRange(result.Objective ?? 99, 0, 16);
        Assert.Equal(Math.Pow(result.Variables["x"] - 3, 4), result.Outputs["m.y"]);
    }

    [Fact]
    public void A_report_that_cannot_be_written_leaves_the_previous_one()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The limit on a file's size is set by a shell.");
        using var folder = new Scratch();
        var (study, page) = (folder.Write("s.toml", "minimize = '(x - 1)^2'\nvariables.x = 0"), folder.Write("page.html", ""));
        Tool.Run("run", study, "--report", page);
        var before = File.ReadAllText(page);
        string[] command =
        [
            "-c", "trap '' XFSZ; ulimit -f 4; exec \"$@\"", "sh",
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            typeof(UsageException).Assembly.Location, "run", study, "--report", page,
        ];

        // The runtime's double mapping of its code needs a large file of its own.
        using var run = new Spawned("sh", command, ("DOTNET_EnableWriteXorExecute", "0"));

        Assert.Contains("cannot write", run.Finish().Error);
        Assert.Equal(before, File.ReadAllText(page));
        Assert.Equal(2, Directory.GetFiles(Path.GetDirectoryName(page)!).Length);
    }

    private sealed class Hungry(bool isOfThreads) : Model
    {
        private int calls;

        public override IReadOnlyList<string> Inputs => ["x"];

        public override IReadOnlyList<string> Outputs => ["y"];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) => ++calls < 5
            ? ModelAnswer.Of([Math.Pow(inputs[0] - 3, 4)])
            : isOfThreads ? throw new TaskSchedulerException(new InsufficientMemoryException())
            : throw new InsufficientMemoryException();
    }
}
