using System.Text.RegularExpressions;

namespace Leeway.Cli.Tests.Docs;

/// <summary>A fenced block of the docs, with the marks in the comment <c>&lt;!-- test: ... --&gt;</c> above it.</summary>
internal sealed partial record Block(string Page, int Line, string Language, string Text, string[] Marks)
{
    public static IEnumerable<Block> All => Directory
        .GetFiles(Path.Combine(Tool.Repository, "docs"), "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Tool.Repository, path))
        .Prepend("README.md")
        .SelectMany(On);

    /// <summary>The blocks above this one on its page.</summary>
    public IEnumerable<Block> Earlier => On(Page).Where(block => block.Line < Line);

    public static Block At(string page, int line) => On(page).Single(block => block.Line == line);

    /// <summary>What follows a mark's first word, or null if the block does not have that mark.</summary>
    public string? Mark(string word) => Marks.FirstOrDefault(mark => mark.Split(' ')[0] == word)?[word.Length..].Trim();

    private static IEnumerable<Block> On(string page)
    {
        var text = File.ReadAllText(Path.Combine(Tool.Repository, page)).ReplaceLineEndings("\n");
        return Fence().Matches(text).Select(found => new Block(
            page,
            text.AsSpan(0, found.Groups["text"].Index).Count('\n'),
            found.Groups["language"].Value,
            found.Groups["text"].Value,
            found.Groups["marks"].Value.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)));
    }

    [GeneratedRegex(@"^(?:<!-- test:(?<marks>.*?)-->\s*)? *```(?<language>\w*)\n(?<text>(?s:.*?))^ *```", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
