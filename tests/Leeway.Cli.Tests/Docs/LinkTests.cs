using System.Text.RegularExpressions;

namespace Leeway.Cli.Tests.Docs;

public partial class LinkTests
{
    private static readonly string[] Pages =
    [
        .. Directory.GetFiles(Tool.Repository, "*.md"),
        .. Directory.GetFiles(Path.Combine(Tool.Repository, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages.SelectMany(page => Link().Matches(Prose(page)).Select(link => (Page: page, Link: link))).ToList();

        Assert.NotEmpty(links);
        Assert.Empty(links.Where(found => !Resolves(found.Page, found.Link)).Select(found => $"{found.Page}: {found.Link}"));
    }

    private static bool Resolves(string page, Match link)
    {
        var (path, anchor) = (link.Groups["path"].Value, link.Groups["anchor"].Value);
        var target = path == "" ? page : Path.GetFullPath(Path.Combine(page, "..", path));
        return Path.Exists(target)
            && (anchor == "" || Heading().Matches(Prose(target)).Any(heading => Anchor(heading) == anchor));
    }

    /// <summary>As GitHub makes it.</summary>
    private static string Anchor(Match heading) =>
        Punctuation().Replace(heading.Groups[1].Value.Trim().ToLowerInvariant(), "").Replace(' ', '-');

    private static string Prose(string page) => Code().Replace(File.ReadAllText(page), "");

    [GeneratedRegex(@"\]\((?!\w+:)(?<path>[^)#]*)(?:#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("```.*?```", RegexOptions.Singleline)]
    private static partial Regex Code();
}
