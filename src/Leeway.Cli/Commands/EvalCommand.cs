using System.CommandLine;
using Leeway.Cli.Sections;
using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway eval</c>: evaluates a study's start once.</summary>
internal sealed class EvalCommand
{
    private readonly StudyArguments studyArguments = new();
    private readonly Streams streams;
    private readonly CancellationToken interrupt;

    public EvalCommand(Streams streams, CancellationToken interrupt)
    {
        (this.streams, this.interrupt) = (streams, interrupt);
        Command = studyArguments.NewCommand("eval", "Evaluate the start once, with no search");
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var study = studyArguments.Load(parsed, streams);
        var design = study.Evaluate(interrupt);
        if (studyArguments.WantsJson(parsed))
        {
            streams.ShowJson(design.ToJson(), design.Notes);
        }
        else
        {
            streams.Show(screen => EvalScreen.Write(screen, study.Problem, design));
        }

        if (interrupt.IsCancellationRequested)
        {
            return ExitStatus.Interrupted;
        }

        return design.Failure is null ? ExitStatus.Success : ExitStatus.NoDesign;
    }
}
