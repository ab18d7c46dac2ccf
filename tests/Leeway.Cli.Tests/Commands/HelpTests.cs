namespace Leeway.Cli.Tests.Commands;

public class HelpTests
{
    /// <summary>The commands that the help lists, and the help itself.</summary>
    public static TheoryData<string> Commands =>
        ["", .. Section(Tool.Run("--help"), "Commands:").Select(line => line.Split(' ')[0])];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_has_examples_of_its_own_that_work_as_they_are_shown(string command)
    {
        var examples = Section(Tool.Run($"{command} --help".Trim().Split(' ')), "Examples:");
        using var shell = new Shell();
        shell.Write("study.toml", File.ReadAllText(Path.Combine(Tool.Repository, "examples", "tie-rod.toml")));

        Assert.Contains(examples, example => example.StartsWith($"leeway {command}", StringComparison.Ordinal));
        shell.Run(string.Join('\n', examples));
    }

    /// <summary>The entries under a heading, without the lines that a long one runs on to.</summary>
    private static List<string> Section(Printed help, string heading) =>
    [
        .. help.Out.Split('\n').SkipWhile(line => line != heading).Skip(1).TakeWhile(line => line != "")
            .Select(line => line[2..]).Where(line => line[0] != ' '),
    ];
}
