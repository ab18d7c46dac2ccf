using Leeway.Studies.Programs.Files;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Restarts;

/// <summary>
/// Answers a <see cref="Checkpoint.Request"/>, by running the program in a copy of the folder that the request goes on from.
/// If the journal has led to a checkpoint whose folder is gone, the runs that made it are repeated first.
/// </summary>
/// <param name="settings">With the inputs that the study states.</param>
/// <param name="files">Runs the program.</param>
/// <param name="folders">Those of the checkpoints.</param>
internal sealed class RestartRunner(ProgramSettings settings, FileRunner files, SolutionFolders folders) : IRunner
{
    /// <summary>The last number of a request, as the journal names it. No input can have this name.</summary>
    public const string From = "from solution";

    private readonly Lock rebuilding = new();
    private long repeated;
    private bool hasVaried;

    public IEnumerable<string> Identity => files.Identity;

    public IEnumerable<string> Sources => files.Sources;

    public IEnumerable<string> Mentions => files.Mentions;

    public bool HasState => true;

    public double Round(int input, double value) => files.Round(input, value);

    public double Resolution(int input, double value) => files.Resolution(input, value);

    public Attempt Run(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var before = folders.Find((long)inputs[^1]);
        return (before is null || Directory.Exists(folders.PathOf(before.Id)) ? null : Rebuild(before, cancellation))
            ?? Advance(before, inputs, null, cancellation);
    }

    public Errand Prepare(IReadOnlyList<double> inputs, string scratch) => throw NotForJobs();

    public Attempt Collect(string scratch, string outputFile, string errorFile, Transcript transcript) => throw NotForJobs();

    public void Rest()
    {
        if (!settings.IsJournalled)
        {
            folders.DeleteReleased();
        }
    }

    public IEnumerable<string> TakeNotes()
    {
        List<string> notes = [.. files.TakeNotes()];
        if (repeated > 0)
        {
            notes.Add(Invariant($"Model '{settings.Name}' repeated {repeated} journalled iterations, to make again the ")
                + "folders that it had to go on from. They are not counted in its cost.");
        }

        if (hasVaried)
        {
            notes.Add($"{Warnings.Prefix}model '{settings.Name}' did not repeat its journalled answers exactly, so this result "
                + "mixes two sets of solutions. Use --fresh to be sure of it.");
        }

        if (folders.Left > 0)
        {
            notes.Add($"The last solutions of model '{settings.Name}' are kept in {folders.Shown}, for later runs.");
        }

        (repeated, hasVaried) = (0, false);
        return notes;
    }

    private static NotSupportedException NotForJobs() => new("An iterative program does not run as jobs.");

    /// <summary>Gives a checkpoint its folder again. Returns the run that failed, if one did.</summary>
    private Attempt? Rebuild(Checkpoint wanted, CancellationToken cancellation)
    {
        using var turn = rebuilding.EnterScope();
        var (reached, steps) = (folders.HoldLatest(wanted), new Stack<Checkpoint>());
        try
        {
            for (var step = wanted; step is not null && step != reached; step = step.Before)
            {
                steps.Push(step);
            }

            foreach (var step in steps)
            {
                var attempt = Advance(reached, step.Request, step.Id, cancellation);
                if (AnswerOf(attempt) is not { Failure: null } answer)
                {
                    return attempt;
                }

                hasVaried |= Checkpoint.IdOf(step.Request, answer.Outputs) != step.Id;
                repeated += (long)step.Request[settings.Inputs.Count];
                folders.Release(reached);
                reached = folders.Hold(step);
                folders.DeleteReleased();
            }

            return null;
        }
        finally
        {
            folders.Release(reached);
        }
    }

    /// <summary>One run. Its folder is stored under the id given, or else under that of its answer.</summary>
    private Attempt Advance(Checkpoint? before, IReadOnlyList<double> request, long? id, CancellationToken cancellation) =>
        files.Run(request, before is null ? null : folders.PathOf(before.Id), Store(request, id), cancellation);

    private Action<string, ModelAnswer> Store(IReadOnlyList<double> request, long? id) => (scratch, answer) =>
    {
        File.WriteAllText(Path.Combine(scratch, RunsFolder.RequestFile), Protocol.Request(settings.Inputs, request) + "\n");
        folders.Store(scratch, id ?? Checkpoint.IdOf(request, answer.Outputs));
    };

    private ModelAnswer AnswerOf(Attempt attempt) =>
        settings.Screen(Protocol.Read(attempt.Reply, settings.Inputs, settings.Outputs));
}
