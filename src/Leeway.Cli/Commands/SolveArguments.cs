using System.CommandLine;
using System.Globalization;
using Leeway.Studies;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary>The options that override a study's settings. They are taken as text, so that no locale reads them.</summary>
internal sealed class SolveArguments
{
    private readonly Option<string> method = new("--method")
    {
        HelpName = "NAME",
        Description = "The search method, in place of the study's",
    };

    private readonly Option<string> depth = new("--depth")
    {
        HelpName = "DEPTH",
        Description = "How far the analysis goes: none, predict, verify or full",
    };

    private readonly Option<string> jobs = new("--jobs")
    {
        HelpName = "N",
        Description = "How many evaluations may run at once (default 1)",
    };

    public void AddTo(Command command, bool withDepth = true)
    {
        command.Add(method);
        if (withDepth)
        {
            command.Add(depth);
        }

        command.Add(jobs);
    }

    public SolveOptions Apply(ParseResult parsed, SolveOptions stated) => stated with
    {
        Method = parsed.GetValue(method) ?? stated.Method,
        Depth = parsed.GetValue(depth) is { } word ? ReadDepth(word) : stated.Depth,
        Jobs = parsed.GetValue(jobs) is { } count ? ReadJobs(count) : stated.Jobs,
    };

    private Depth ReadDepth(string word) =>
        Words.Depths.Find(word) ?? throw new UsageException(depth.Name, Words.Depths.Complaint(word));

    private int ReadJobs(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 1
        ? count
        : throw new UsageException(jobs.Name, $"expected a whole number from 1 up, not {Excerpt.Quote(text)}");
}
