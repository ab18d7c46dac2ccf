using System.CommandLine;
using Leeway.Cli.Report;
using Leeway.Cli.Sections;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Studies;
using Leeway.Studies.Json;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway run</c>: optimises a study and analyses the optimum.</summary>
internal sealed class RunCommand
{
    private readonly StudyArguments studyArguments = new();
    private readonly SolveArguments solveArguments = new();
    private readonly ReportArguments reportArguments = new();
    private readonly Streams streams;
    private readonly CancellationToken interrupt;

    public RunCommand(Streams streams, CancellationToken interrupt)
    {
        (this.streams, this.interrupt) = (streams, interrupt);
        Command = studyArguments.NewCommand("run", "Find the best design, its leeway and the prices of its constraints");
        solveArguments.AddTo(Command);
        reportArguments.AddTo(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var (wantsJson, page) = (studyArguments.WantsJson(parsed), reportArguments.File(parsed));
        var study = studyArguments.Load(parsed, streams);
        var options = solveArguments.Apply(parsed, study.Options) with
        {
            Pictures = reportArguments.Pictures(parsed, study.Problem, wantsJson),
        };
        var result = Solve(study, options);
        try
        {
            if (wantsJson)
            {
                streams.ShowJson(result.ToJson(), new ResultSummary(result).Notes);
            }
            else
            {
                streams.Show(screen => RunScreen.Write(screen, new(result), options.Loss));
            }
        }
        finally
        {
            // The result is printed even if the page cannot be written, and the other way round.
            if (page is not null)
            {
                // Read back from its JSON, which rounds the pictures, so that `leeway report` draws the very same page.
                page.Write(ReportPage.Of(ResultFile.Parse(result.ToJson(), "the result")));
                streams.Tell($"The report is in {page}");
            }
        }

        if (result.PlotData?.Maps.Count < options.Pictures?.Maps.Count)
        {
            streams.Tell("note: a map that was asked for could not be drawn. A predicted one needs an optimum and its leeway.");
        }

        if (interrupt.IsCancellationRequested)
        {
            return ExitStatus.Interrupted;
        }

        return result.Status is Status.Optimal or Status.Feasible ? ExitStatus.Success : ExitStatus.NoDesign;
    }

    private Result Solve(Study study, SolveOptions options)
    {
        using var progress = new ProgressLine(streams, TimeProvider.System);
        try
        {
            return study.Solve(options, progress, interrupt);
        }
        catch (ProblemException error)
        {
            throw new UsageException("--method", error.Cause);
        }
    }
}
