using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Leeway.Cli.Report;
using Leeway.Cli.Summary;
using Leeway.Problems;
using Leeway.Studies;
using Leeway.Studies.Json;

namespace Leeway.Cli.Tests.Report;

/// <summary>A result's JSON and the page that was drawn from it.</summary>
internal sealed partial record Reported(Printed Json, string Page)
{
    public const string Can = """
        title = "Can"
        minimize = "2 * pi * r * (r + h)"
        [variables]
        r = { start = 3, min = 1, unit = "cm" }
        h = { start = 20, min = 1, max = 40, unit = "cm" }
        [parameters]
        wanted = 1000
        [constraints]
        volume = "pi * r^2 * h >= wanted"

        """;

    /// <summary>What a reader sees, with each run of white space as one space.</summary>
    public string Text => Spaces()
        .Replace(WebUtility.HtmlDecode(Tags().Replace(Page[Page.IndexOf("<body>", StringComparison.Ordinal)..], " ")), " ");

    public string[] Headings => [.. Heading().Matches(Page).Select(match => match.Groups[1].Value)];

    public ResultSummary Saved => new(ResultFile.Parse(Json.Out, "result.json"));

    /// <summary>Runs a study, given as text, with <c>--json</c> and <c>--report</c>.</summary>
    public static Reported Of(string study, params string[] options)
    {
        using var folder = new Scratch();
        var page = folder.Write("page.html", "");
        var printed = Tool.Run(["run", folder.Write("study.toml", study), "--json", "--report", page, .. options]);
        Assert.True(printed.Exit < 2, printed.Error);
        return new(printed, File.ReadAllText(page));
    }

    public static Reported Of(Result result) => FromJson(result.ToJson());

    public static Reported FromJson(string json) => new(new(0, json, ""), ReportPage.Of(ResultFile.Parse(json, "result.json")));

    public static PictureRequest Everything => new() { MaySample = true, Draw = ModelDrawings.Of };

    /// <summary>The points of each line that has a style.</summary>
    public static (double X, double Y)[][] Paths(string svg, string style) =>
    [
        .. Regex.Matches(svg, $"<path class=\"{style}\" d=\"([^\"]*)\"")
            .SelectMany(match => match.Groups[1].Value.Split('M')[1..])
            .Select(line => line.Split([' ', 'L', 'Z'], StringSplitOptions.RemoveEmptyEntries)
                .Select(number => double.Parse(number, CultureInfo.InvariantCulture)).Chunk(2).Select(pair => (pair[0], pair[1]))
                .ToArray()),
    ];

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("<h2>(.*?)</h2>")]
    private static partial Regex Heading();
}
