using System.CommandLine;
using Leeway.Cli.Sections;
using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway run</c>: optimises a study and analyses the optimum.</summary>
internal sealed class RunCommand
{
    private readonly StudyArguments studyArguments = new();
    private readonly SolveArguments solveArguments = new();
    private readonly Streams streams;
    private readonly CancellationToken interrupt;

    public RunCommand(Streams streams, CancellationToken interrupt)
    {
        (this.streams, this.interrupt) = (streams, interrupt);
        Command = studyArguments.NewCommand("run", "Find the best design, its leeway and the prices of its constraints");
        solveArguments.AddTo(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var study = studyArguments.Load(parsed);
        var options = solveArguments.Apply(parsed, study.Options);
        var result = Solve(study, options);
        if (studyArguments.WantsJson(parsed))
        {
            streams.ShowJson(result.ToJson(), NotesSection.Of(result));
        }
        else
        {
            streams.Show(screen => RunScreen.Write(screen, study.Problem, options, result));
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
