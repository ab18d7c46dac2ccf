using System.Diagnostics;
using System.Globalization;

namespace Leeway.Studies.Tests.Programs;

public sealed class LineProgramTests : IDisposable
{
    private const string Alive = "keep_alive = true";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_program_that_is_kept_alive_answers_a_whole_run_and_is_never_asked_twice()
    {
        var result = bench.Load("plain", Alive).Solve();

        Assert.Equal(3, result.Variables["x"], 1e-4);
        Assert.Equal(1, bench.Processes);
        Assert.Distinct(bench.Calls);
        Assert.False(Directory.Exists(bench["s.runs"]));
    }

    [Theory]
    [InlineData("plain", "")]
    [InlineData("once", Alive)]
    public void Each_evaluation_can_have_its_own_process(string part, string keys)
    {
        Assert.Equal([5, 2], Bench.Ask(bench.Load(part, keys), 1, 2).Select(answer => answer.Outputs[0]));
        Assert.Equal(2, bench.Processes);
    }

    [Fact]
    public void Jobs_do_not_change_the_result()
    {
        var study = bench.Load("plain", Alive + "\njournal = false\ndifferences = 'central'");
        var options = study.Options with { Depth = Depth.Verify };

        Assert.Equal(study.Solve(options).ToJson(), study.Solve(options with { Jobs = 3 }).ToJson());
        Assert.InRange(bench.Processes, 3, 4);
    }

    [Fact]
    public void Derivatives_are_passed_on() => Assert.Equal([-4], Bench.Ask(bench.Load("slopes"), 1)[0].Derivatives);

    [Theory]
    [InlineData("step = 0.25")]
    [InlineData("step.x = '25%'")]
    public void The_step_and_kind_of_difference_are_the_users(string step)
    {
        bench.Load("plain", $"{Alive}\n{step}\ndifferences = 'central'").Solve();

        // The second call is the glance that shows how many digits the outputs have.
        Assert.Equal([0.75, 1.25], bench.Calls[2..4].Order());
    }

    [Fact]
    public void A_crash_is_a_failed_design_whose_run_is_kept_and_the_program_starts_again()
    {
        var answers = Bench.Ask(bench.Load("fragile", Alive + "\nkeep_failed = 2"), 6, 7, 8, 1);

        Assert.Equal("it ended with status 3; its error output ends: the matrix is singular", answers[0].Failure);
        Assert.Equal(5, answers[3].Outputs[0]);
        Assert.Equal(
            ["""{"inputs": {"x": 6.0}}""", """{"inputs": {"x": 7.0}}"""],
            Directory.GetFiles(bench["s.runs"], "leeway-request.json", SearchOption.AllDirectories)
                .Select(file => File.ReadAllText(file).Trim()).Order());
    }

    [Fact]
    public void A_program_need_not_read_its_input() =>
        Assert.Equal(7, bench.Load("deaf", arguments: """{"outputs": {"y": 7}}""").Evaluate().Objective);

    [Fact]
    public void A_program_that_prints_no_reply_has_failed_and_a_note_says_where_it_is_kept()
    {
        var design = bench.Load("deaf", arguments: "hello; $(world)").Evaluate();

        Assert.EndsWith("its output ends: hello; $(world)", design.Failure);
        Assert.Contains(Assert.Single(Directory.GetDirectories(bench["s.runs"])), Assert.Single(design.Notes));
    }

    [Fact]
    public void A_reply_past_the_limit_says_so() =>
        Assert.Contains("longer than 16 MB", Bench.Ask(bench.Load("wordy", Alive), 1)[0].Failure);

    [Fact]
    public void Other_lines_go_to_the_log()
    {
        Assert.Equal(5, bench.Load("chatty", arguments: "log=own.log").Evaluate().Objective);
        Assert.Contains("\"iteration\": 1", File.ReadAllText(bench["s.runs/m.log"]));
    }

    [Fact]
    public void A_flood_of_output_neither_blocks_the_answer_nor_fills_the_disk()
    {
        Assert.Equal(5, bench.Load("flood", Alive).Evaluate().Objective);
        Assert.InRange(new DirectoryInfo(bench["s.runs"]).GetFiles().Sum(file => file.Length), 1, 9 << 20);
    }

    [Fact]
    public void A_time_out_is_a_failed_design() =>
        Assert.Contains("timeout of 0.2 s", bench.Load("sleep", "timeout = 0.2").Evaluate().Failure);

    [Fact]
    public async Task Cancelling_ends_the_whole_tree_and_records_nothing()
    {
        using var cancel = new CancellationTokenSource();
        var run = Task.Run(() => bench.Load("hang").Solve(cancellation: cancel.Token));
        while (!File.Exists(bench["grandchild"]) && !run.IsCompleted)
        {
            await Task.Delay(20);
        }

        var id = int.Parse(File.ReadAllText(bench["grandchild"]), CultureInfo.InvariantCulture);
        using var grandchild = Process.GetProcessById(id);
        await cancel.CancelAsync();

        Assert.Equal(StopReason.Cancelled, (await run).Stop);
        Assert.True(SpinWait.SpinUntil(() => grandchild.HasExited || IsZombie(id), TimeSpan.FromSeconds(30)));
        Assert.Equal(0L, Journal.JournalTests.Sql(bench, "SELECT count(*) FROM evaluations"));
    }

    [Fact]
    public void An_iterative_program_keeps_its_state_in_a_process_for_each_solution()
    {
        var study = bench.Load("relax", "iterative = true\ntolerance = 1e-9");
        var model = Assert.IsAssignableFrom<IterativeModel>(study.Problem.Models[0].Model);
        using (Solution first = model.Start(), second = model.Start())
        {
            Assert.Equal(2.5, first.Advance([1], 1, default).Residual);
            Assert.Equal(1.25, second.Advance([1], 2, default).Residual);
            Assert.Equal(0.625, first.Advance([1], 2, default).Residual);
        }

        Assert.Equal(5, study.Evaluate().Objective ?? 0, 1e-9);
        Assert.False(File.Exists(bench["s.journal"]));
    }

    [Theory]
    [InlineData("command = [§'no-such-program-anywhere']", "on the PATH")]
    [InlineData("command = §'python3 sim.py'", "[\"python3\", \"sim.py\"]")]
    [InlineData("command = ['dotnet', §'missing.dll']", "there is no script")]
    [InlineData("command = ['dotnet']\n§keepalive = true", "did you mean 'keep_alive'?")]
    [InlineData("command = ['dotnet']\n§tolerance = 1", "needs iterative = true")]
    [InlineData("command = ['dotnet']\n§templates = ['a']", "needs 'outputs' to be a table")]
    [InlineData("command = ['dotnet']\ndepends = [§'absent.txt']", "there is no file")]
    [InlineData("command = ['dotnet']\nstep = §'-1%'", "above 0")]
    [InlineData("command = ['dotnet']\nguess.§z = 1", "unknown key 'z'")]
    public void A_broken_set_up_is_refused_at_its_place(string keys, string cause) =>
        Sample.AssertRefused($"variables.x = 1\n[models.m]\ninputs.x = 'x'\noutputs = ['y']\n{keys}", cause);

    [Fact]
    public void Models_of_one_name_in_two_subsystems_are_kept_apart()
    {
        string Part(string name, string reply) => $$"""
            [subsystems.{{name}}.models.m]
            command = ['{{string.Join("', '", Puppet.Command)}}', 'deaf', '{{reply}}']
            outputs = ['y']

            """;
        bench.Write("s.toml", "variables.x = 1\n" + Part("a", """{"outputs": {"y": 7}}""") + Part("b", "nothing"));

        Assert.StartsWith("Model 'b.m' failed", Assert.Single(Study.Load(bench["s.toml"]).Evaluate().Notes));
    }

    [Fact]
    public void A_library_user_s_model_is_named_with_use()
    {
        var study = Sample.Read(
            "minimize = 'm.y'\nvariables.a = 1\nmodels.m = { use = 'mine', inputs.x = '2 * a' }",
            new() { Models = new Dictionary<string, Model> { ["mine"] = new Parabola() } });

        Assert.Equal(1.5, study.Solve().Variables["a"], 1e-4);
    }

    /// <summary>A container may have nothing that collects ended orphans.</summary>
    private static bool IsZombie(int id)
    {
        try
        {
            return File.ReadAllText(FormattableString.Invariant($"/proc/{id}/stat")).Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private sealed class Parabola : Model
    {
        public override IReadOnlyList<string> Inputs => ["x"];

        public override IReadOnlyList<string> Outputs => ["y"];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
            ModelAnswer.Of([Math.Pow(inputs[0] - 3, 2) + 1]);
    }
}
