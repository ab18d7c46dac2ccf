using System.CommandLine;
using Leeway.Cli.Terminal;
using Leeway.Problems;
using Leeway.Studies;

namespace Leeway.Cli.Commands;

/// <summary>The commands, and the one place where bad input becomes a message and an exit status.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Streams streams, CancellationToken interrupt)
    {
        var root = new Command("leeway", "Finds the best design, and says how far each value may stray.")
        {
            new HelpWithExamples().Option,
            new VersionOption(),
            new RunCommand(streams, interrupt).Command,
            new EvalCommand(streams, interrupt).Command,
            new SweepCommand(streams, interrupt).Command,
            new IngredientsCommand(streams).Command,
            new ReportCommand(streams).Command,
            new NewCommand(streams).Command,
            new ModelsCommand(streams).Command,
            new SchemaCommand(streams).Command,
        };

        // Response files are off, so that a study's name may start with '@'.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors.Count > 0
                ? Refuse(streams, $"leeway: {Mistakes.Explain(parsed)}", "Run 'leeway --help' for commands and examples.")
                : parsed.Invoke(new() { Output = streams.Out, Error = streams.Error, EnableDefaultExceptionHandler = false });
        }
        catch (UsageException error)
        {
            return Refuse(streams, $"leeway: {error.Message}");
        }
        catch (StudyException error)
        {
            return Refuse(streams, error.Message);
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            return ExitStatus.Interrupted;
        }
        catch (Exception error) when (Shortage.Is(error))
        {
            streams.Tell($"leeway: there is not enough memory, or no more threads can be started. {Shortage.Advice}");
            return ExitStatus.NoDesign;
        }
    }

    private static int Refuse(Streams streams, params string[] lines)
    {
        foreach (var line in lines)
        {
            streams.Tell(line);
        }

        return ExitStatus.BadInput;
    }
}
