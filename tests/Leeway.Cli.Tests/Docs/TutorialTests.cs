using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Docs;

/// <summary>
/// Follows the tutorial in one empty folder, since its steps build on each other. It saves each <c>file</c> block, runs each
/// <c>bash</c> block, and seeks the lines of each <c>printed</c> block in the output before it.
/// </summary>
public class TutorialTests
{
    [Fact]
    public void Every_step_works_and_prints_what_is_shown()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null, "It needs python3.");
        using var shell = new Shell();
        var printed = "";
        foreach (var block in Block.All.Where(block => Path.GetFileName(block.Page) == "tutorial.md"))
        {
            if (block.Mark("file") is { } name)
            {
                shell.Write(name, block.Text);
            }
            else if (block.Language == "bash")
            {
                printed = shell.Run(block.Text).Out;
            }
            else if (block.Mark("printed") is not null)
            {
                Assert.All(block.Text.Split("...\n"), lines => Assert.Contains(lines, printed));
            }
        }

        shell.Run("test -s pen.html; test -s slope.html; test -s slope.journal");
    }
}
