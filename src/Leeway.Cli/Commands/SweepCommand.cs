using System.CommandLine;
using Leeway.Cli.Report;
using Leeway.Cli.Sweep;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway sweep</c>: optimises or evaluates a study at each point of a range or a grid.</summary>
internal sealed class SweepCommand
{
    private readonly Option<string[]> over = new(SweepAxis.Option)
    {
        HelpName = "NAME=VALUES",
        Description = "A parameter or variable, and its values: FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,C; repeat for a grid",
    };

    private readonly Option<bool> evaluate = new("--eval") { Description = "Evaluate the start at each point, with no search" };
    private readonly Option<string> csv = new("--csv") { HelpName = "FILE", Description = "Also write the table as CSV" };

    private readonly Option<string> report = new("--report")
    {
        HelpName = "FILE",
        Description = "Also write an HTML page with the trade curve",
    };

    private readonly StudyArguments studyArguments = new();
    private readonly SolveArguments solveArguments = new();
    private readonly Streams streams;
    private readonly CancellationToken interrupt;

    public SweepCommand(Streams streams, CancellationToken interrupt)
    {
        (this.streams, this.interrupt) = (streams, interrupt);
        Command = studyArguments.NewCommand("sweep", "Find the best design at each value of a parameter, or over a grid");
        Command.Options.Insert(0, over);
        Command.Add(evaluate);
        Command.Add(csv);
        Command.Add(report);
        solveArguments.AddTo(Command, withDepth: false);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var grid = new Grid([.. (parsed.GetValue(over) ?? []).Select(SweepAxis.Parse)]);
        var (sheet, page) = Files(parsed);
        var sweeper = new Sweeper(
            studyArguments.Load(parsed, streams), grid, !parsed.GetValue(evaluate),
            stated => solveArguments.Apply(parsed, stated));
        var sweep = Finish(sweeper);
        if (sweep.Points.Count > 0)
        {
            Deliver(sweep, studyArguments.WantsJson(parsed), sheet, page);
        }
        else if (sweep.Fault is null)
        {
            streams.Tell("No point was finished, so nothing was written.");
        }

        return sweep.Fault is { } fault ? throw fault
            : interrupt.IsCancellationRequested ? ExitStatus.Interrupted
            : sweep.Points.All(sweep.IsOnCurve) ? ExitStatus.Success
            : ExitStatus.NoDesign;
    }

    private (CsvFile? Sheet, PageFile? Page) Files(ParseResult parsed)
    {
        var sheet = parsed.GetValue(csv) is { } table ? new CsvFile(table, csv.Name) : null;
        var page = parsed.GetValue(report) is { } path ? new PageFile(path, report.Name) : null;
        return sheet is not null && page is not null && Path.GetFullPath($"{sheet}") == Path.GetFullPath($"{page}")
            ? throw new UsageException(report.Name, $"'{page}' is also the file of {csv.Name}; give another name")
            : (sheet, page);
    }

    private SweepResult Finish(Sweeper sweeper)
    {
        using var progress = new ProgressLine(streams, TimeProvider.System);
        return sweeper.Run(progress, interrupt);
    }

    /// <summary>Each output is written even if another cannot be.</summary>
    private void Deliver(SweepResult sweep, bool wantsJson, CsvFile? sheet, PageFile? page)
    {
        try
        {
            if (wantsJson)
            {
                streams.ShowJson(SweepJson.Of(sweep), sweep.Notes);
            }
            else
            {
                streams.Show(screen => SweepScreen.Write(screen, sweep, streams.Width));
            }
        }
        finally
        {
            try
            {
                Save(sheet, "table", () => SweepCsv.Of(sweep));
            }
            finally
            {
                Save(page, "report", () => SweepPage.Of(sweep));
            }
        }
    }

    private void Save(OutputFile? file, string noun, Func<string> text)
    {
        if (file is not null)
        {
            file.Write(text());
            streams.Tell($"The {noun} is in {file}");
        }
    }
}
