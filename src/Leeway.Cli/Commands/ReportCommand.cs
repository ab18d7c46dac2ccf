using System.CommandLine;
using Leeway.Cli.Report;
using Leeway.Cli.Terminal;
using Leeway.Studies.Json;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway report</c>: draws the report of a saved result. It needs neither the study nor its models.</summary>
internal sealed class ReportCommand
{
    private readonly Argument<string> path = new("RESULT") { Description = "A result saved with 'leeway run --json'" };

    private readonly Option<string> output = new("--output")
    {
        HelpName = "FILE",
        Description = "Where to write the page (default: the result's name, with .html)",
    };

    private readonly Streams streams;

    public ReportCommand(Streams streams)
    {
        this.streams = streams;
        Command = new("report", "Make the HTML report from a saved result, without running the model") { path, output };
        Command.SetAction(Run);
    }

    public Command Command { get; }

    /// <summary>A pipe, such as /dev/stdin, has no place beside it for a page.</summary>
    internal static string NameFor(string source) =>
        source.StartsWith("/dev/", StringComparison.Ordinal) && !Path.HasExtension(source)
            ? "report.html"
            : Path.ChangeExtension(source, ".html");

    private int Run(ParseResult parsed)
    {
        var source = parsed.GetRequiredValue(path);
        var page = ReportPage.Of(ResultFile.Load(source));
        var file = new PageFile(parsed.GetValue(output) ?? NameFor(source), output.Name);
        file.Write(page);

        // A pipe has no length, and cannot be read again.
        if (new FileInfo(source) is { Exists: true, Length: > 0, LinkTarget: null }
            && SourceText.Decode(source, File.ReadAllBytes(source)).Note is { } note)
        {
            streams.Tell($"note: {note}");
        }

        streams.Tell($"The report is in {file}");
        return ExitStatus.Success;
    }
}
