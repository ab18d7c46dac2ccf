using System.Globalization;
using System.Text.RegularExpressions;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Docs;

/// <summary>
/// Runs every <c>toml</c> block of the README and the docs as a study, and every <c>leeway</c> line of their <c>sh</c> blocks.
/// Each must exit with 0, unless a comment above it, such as <c>&lt;!-- test: continues; exit 1 --&gt;</c>, has these marks:
/// <list type="bullet">
/// <item><c>continues</c>: a fragment, appended to the study in the page's previous <c>toml</c> block.</item>
/// <item><c>extends PATH</c>: a fragment, appended to that file of the repository.</item>
/// <item><c>eval</c>: evaluated, not optimised.</item>
/// <item><c>exit N</c>: the exit status expected.</item>
/// <item><c>file NAME</c>: a block in any language, saved beside the page's later studies.</item>
/// <item><c>output ARGUMENTS</c>: a block whose lines that command prints, with numbers to 1%; "..." leaves lines out.</item>
/// <item><c>with OPTIONS</c>: a study that is run with those options.</item>
/// <item><c>needs PROGRAM</c>: skipped where that program is not installed.</item>
/// <item><c>skip REASON</c>: not run, and reported as skipped.</item>
/// </list>
/// </summary>
public partial class DocsTests
{
    public static TheoryData<string, int> Studies => Where(block => block.Language == "toml" && block.Mark("file") is null);

    public static TheoryData<string, int> Commands => Where(block => block.Language == "sh" && Command().IsMatch(block.Text));

    public static TheoryData<string, int> Outputs => Where(block => block.Mark("output") is not null);

    [Theory]
    [MemberData(nameof(Studies))]
    public void Every_study_runs(string page, int line)
    {
        var block = Runnable(page, line);
        using var folder = new Scratch();
        foreach (var earlier in block.Earlier)
        {
            if (earlier.Mark("file") is { } name)
            {
                folder.Write(name, earlier.Text);
            }
        }

        var (command, study) = (block.Mark("eval") is null ? "run" : "eval", folder.Write("study.toml", Completed(block)));
        AssertExit(block, Tool.Run([command, study, .. WordsOf(block.Mark("with") ?? "")]));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_runs(string page, int line)
    {
        var block = Runnable(page, line);

        Assert.All(Command().Matches(block.Text), command => AssertExit(block, Tool.Run(WordsOf(command.Groups[1].Value))));
    }

    [Theory]
    [MemberData(nameof(Outputs))]
    public void Every_output_shown_is_printed(string page, int line)
    {
        var block = Runnable(page, line);
        var printed = Tool.Run(WordsOf(block.Mark("output") ?? "")).Out;
        var lines = printed.Split('\n').Select(WordsOf).ToList();

        Assert.All(
            block.Text.Split('\n').Where(shown => shown.Trim() != "..."),
            shown => Assert.True(lines.Exists(words => Agree(WordsOf(shown), words)), $"Not among:\n{printed}"));
    }

    [Fact]
    public void Every_sample_of_code_stands_in_a_test()
    {
        static string Squeezed(string code) => string.Concat(
            code.Split('\n').Where(line => !line.StartsWith("using Leeway", StringComparison.Ordinal))
                .SelectMany(line => line.Where(character => !char.IsWhiteSpace(character))));
        var tests = Directory.GetFiles(Path.Combine(Tool.Repository, "tests"), "*Tests.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText).Select(Squeezed).ToList();

        Assert.All(Block.All.Where(block => block.Language == "csharp"), block => Assert.True(
            tests.Exists(test => test.Contains(Squeezed(block.Text), StringComparison.Ordinal)), $"{block.Page}:{block.Line}"));
    }

    private static TheoryData<string, int> Where(Func<Block, bool> wanted) =>
        [.. Block.All.Where(wanted).Select(block => (block.Page, block.Line))];

    private static Block Runnable(string page, int line)
    {
        var block = Block.At(page, line);
        Assert.SkipWhen(block.Mark("skip") is not null, block.Mark("skip") ?? "");
        Assert.SkipWhen(block.Mark("needs") is { } name && Launch.Find(name, "") is null, $"It needs {block.Mark("needs")}.");
        return block;
    }

    private static string Completed(Block block)
    {
        if (block.Mark("extends") is { } path)
        {
            return File.ReadAllText(Path.Combine(Tool.Repository, path)) + block.Text;
        }

        return block.Mark("continues") is null
            ? block.Text
            : Completed(block.Earlier.Last(earlier => earlier.Language == "toml")) + block.Text;
    }

    private static void AssertExit(Block block, Printed printed) => Assert.True(
        printed.Exit == int.Parse(block.Mark("exit") ?? "0", CultureInfo.InvariantCulture),
        $"{block.Page}:{block.Line} exits with {printed.Exit}:\n{printed.Error}{printed.Out}");

    private static string[] WordsOf(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool Agree(string[] shown, string[] printed) =>
        shown.Length == printed.Length
        && shown.Zip(printed).All(pair => pair.First == pair.Second || AreClose(pair.First, pair.Second));

    private static bool AreClose(string shown, string printed) =>
        double.TryParse(shown.TrimEnd('%'), CultureInfo.InvariantCulture, out var a)
        && double.TryParse(printed.TrimEnd('%'), CultureInfo.InvariantCulture, out var b)
        && Math.Abs(a - b) <= 0.01 * Math.Abs(a);

    /// <summary>The arguments of a command, up to a comment, a pipe or a redirection.</summary>
    [GeneratedRegex(@"^(?:leeway|dotnet run --project src/Leeway\.Cli --) ([^#|>\n]+)", RegexOptions.Multiline)]
    private static partial Regex Command();
}
