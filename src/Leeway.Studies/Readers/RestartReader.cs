using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Restarts;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads an iterative program that is driven through files.</summary>
internal static class RestartReader
{
    public static RestartingProgram Read(Entry model, ProgramSettings settings, RunsFolder runs, Workspace workspace)
    {
        var table = model.AsTable();
        if (table["inputs"]?.AsTable().Entries.FirstOrDefault(input => Counters.Names.Contains(input.Key)) is { } taken)
        {
            throw taken.KeyFault($"an iterative program is given {{{{{taken.Key}}}}} anyway, so this input needs another name");
        }

        if (settings.Outputs.Find(RestartingProgram.Residual) is null)
        {
            throw model.Required("outputs", "{}").KeyFault(
                "an iterative program needs an output named 'residual', as in outputs.residual.pattern = 'Residual ={number}'");
        }

        var counted = settings with { Inputs = settings.Inputs.WithCounts(Counters.Names) };
        var files = FileProgramReader.Read(model, counted, runs);
        if (!files.Uses(Counters.Iterations) && !files.Uses(Counters.After))
        {
            throw model.Required("iterative", "true").KeyFault(
                "no template or argument has {{iterations}} or {{iterations_after}}, so the program would not know when to stop");
        }

        var folders = new SolutionFolders(settings.Name, runs);
        var single = workspace.Add(
            counted with { Inputs = counted.Inputs.WithCounts([RestartRunner.From]) },
            new RestartRunner(settings, files, folders),
            runs);
        var tolerance = model.Required("tolerance", "1e-8").AsPositive();
        return new(settings, single, folders, tolerance, table["max_iterations"]?.AsCount());
    }
}
