using Leeway.Cli.Commands;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Tests.Commands;

public class CommandLineTests
{
    private const string Bowl = "minimize = '(x - k)^2 + (y - x)^2 + 1'\nparameters.k = 2\nvariables = { x = 0, y = 0 }\n";

    [Theory]
    [InlineData("", "give a command")]
    [InlineData("rnu a.toml", "did you mean 'run'?")]
    [InlineData("examples/rosenbrock.toml", "give a command first")]
    [InlineData("run", "give a study file")]
    [InlineData("run missing.toml", "missing.toml: there is no such file")]
    [InlineData("run examples/rosenbrock.toml --jsno", "did you mean '--json'?")]
    [InlineData("run --jsno examples/rosenbrock.toml", "did you mean '--json'?")]
    [InlineData("run examples/rosenbrock.toml extra", "extra")]
    [InlineData("run examples/rosenbrock.toml --set", "--set")]
    [InlineData("run examples/rosenbrock.toml --set x", "NAME=VALUE")]
    [InlineData("run examples/rosenbrock.toml --set x=1,5", "decimal comma")]
    [InlineData("run examples/rosenbrock.toml --start x=NaN", "not a finite number")]
    [InlineData("run examples/rosenbrock.toml --depth deep", "none, predict, verify, full")]
    [InlineData("run examples/rosenbrock.toml --jobs 0", "--jobs")]
    [InlineData("run examples/rosenbrock.toml --method simplex", "leeway: --method")]
    public void Bad_input_exits_2_with_its_cause_on_standard_error(string line, string cause)
    {
        var printed = Tool.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }

    [Theory]
    [InlineData("--help", "eval")]
    [InlineData("run --help", "--depth")]
    [InlineData("eval -h", "--set")]
    public void Help_lists_the_choices_and_gives_examples(string line, string choice)
    {
        var printed = Tool.Run(line.Split(' '));

        Assert.Equal(0, printed.Exit);
        Assert.Contains(choice, printed.Out.Split("Examples:")[0]);
        Assert.Contains("leeway run study.toml", printed.Out);
    }

    [Fact]
    public void A_fault_in_a_study_is_one_line_that_cannot_control_the_terminal()
    {
        var printed = Tool.RunText("run", "title = 'a'\n\"\\u001B[2J\" = 1");

        Assert.Equal(2, printed.Exit);
        Assert.Matches(@"^\S.*study\.toml:2:1: unknown key '\\u001B\[2J'[^\n]*\n$", printed.Error);
    }

    [Fact]
    public void Options_override_the_study()
    {
        var printed = Tool.RunText(
            "run", Bowl, "--json", "--set", "k=9", "--set", "k=4", "--set", "y=1", "--depth", "none", "--jobs", "2");

        Assert.Equal((0, "none", "held"), (printed.Exit, printed.Text("depth"), printed.Text("bounds/y/side")));
        Assert.Equal(2.5, printed.Number("variables/x"), 1e-6);
    }

    [Fact]
    public void Eval_gives_the_start_with_every_output_and_puts_notes_on_standard_error()
    {
        const string Study =
            "minimize = '3 * x'\nvariables.x = { start = 1, max = 4 }\ndefine.unused = 'x^2'\nconstraints.c = 'x <= 2'";
        var printed = Tool.RunText("eval", Study, "--json", "--start", "x=5");

        Assert.Equal((0, 12, 16), (printed.Exit, printed.Number("objective"), printed.Number("outputs/unused")));
        Assert.False(printed["constraints/c/met"].GetBoolean());
        Assert.Contains("outside its bounds", printed.Error);
    }

    [Theory]
    [InlineData("run", Bowl + "constraints = { a = 'x >= 2', b = 'x <= 1' }", "Infeasible")]
    [InlineData("run", "maximize = 'x'\nvariables.x = 1", "Unbounded")]
    [InlineData("run", "minimize = 'sqrt(-1 - x^2)'\nvariables.x = 1", "Failed")]
    [InlineData("eval", "minimize = 'sqrt(x)'\nvariables.x = -1", "Failed")]
    public void A_result_without_a_usable_design_is_printed_and_exits_1(string command, string study, string verdict)
    {
        var printed = Tool.RunText(command, study);

        Assert.Equal(1, printed.Exit);
        Assert.StartsWith(verdict, printed.Out);
    }

    [Fact]
    public void An_interrupted_run_prints_its_result_and_exits_130()
    {
        var printed = Tool.Run(["run", "examples/rosenbrock.toml", "--json"], new CancellationToken(canceled: true));

        Assert.Equal((130, "cancelled"), (printed.Exit, printed.Text("stop")));
    }

    [Fact]
    public void A_full_disk_is_reported_in_one_line()
    {
        using var streams = new Streams(new FullDisk(), new StringWriter());
        var exit = CommandLine.Run(["eval", Path.Combine(Tool.Repository, "examples/rosenbrock.toml")], streams, default);

        Assert.Equal((2, "leeway: cannot write the result: no space"), (exit, streams.Error.ToString()?.TrimEnd()));
    }

    private sealed class FullDisk : StringWriter
    {
        public override void Write(string? value) => throw new IOException("no space");
    }
}
