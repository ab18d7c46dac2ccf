using Leeway.Studies.Journal;

namespace Leeway.Studies.Programs;

/// <summary>
/// What a study's programs share while it runs: the journal, the folder of runs, and their end when the run ends.
/// </summary>
/// <param name="study">The study's path, as the user gave it.</param>
/// <param name="overrides">Says whether earlier evaluations are ignored, and where programs run.</param>
internal sealed class Workspace(string study, StudyOverrides overrides)
{
    private readonly string folder = Environment.CurrentDirectory;
    private readonly Lock gate = new();
    private readonly List<ProgramModel> models = [];
    private readonly List<RunsFolder> folders = [];
    private JournalFile? journal;
    private int active;

    public StudyOverrides Overrides => overrides;

    public bool UsesCluster => models.Exists(model => model.IsOnCluster);

    /// <summary>Opened on first use, so that a study without programs never loads SQLite.</summary>
    public JournalFile Journal
    {
        get
        {
            lock (gate)
            {
                var path = Path.GetFullPath(Beside(".journal"), folder);
                return journal ??= new JournalFile(path, Beside(".journal"), overrides.Tell, FileLocks.AreMissingAt(path));
            }
        }
    }

    public RunsFolder RunsOf(ProgramSettings settings)
    {
        folders.Add(new RunsFolder(Beside(".runs"), settings));
        return folders[^1];
    }

    public ProgramModel Add(ProgramSettings settings, IRunner runner, RunsFolder runs)
    {
        models.Add(new ProgramModel(settings, runner, runs, this));
        return models[^1];
    }

    /// <summary>
    /// Does a run, and tidies up after it however it ends. Of runs that overlap, the last tidies up and has the notes.
    /// </summary>
    public (T Value, IReadOnlyList<string> Notes) During<T>(Func<T> run)
    {
        var notes = new List<string>();
        lock (gate)
        {
            active++;
        }

        try
        {
            return (run(), notes);
        }
        finally
        {
            lock (gate)
            {
                if (--active == 0 && folders.Count > 0)
                {
                    Close(notes);
                }
            }
        }
    }

    private void Close(List<string> notes)
    {
        notes.AddRange(models.SelectMany(model => model.Close()));
        notes.AddRange(folders.Select(runs => runs.Close()).OfType<string>());
        if (journal?.Finish() is { } trouble)
        {
            notes.Add(trouble);
        }

        journal?.Dispose();
        journal = null;
    }

    /// <summary>Only ".toml" is dropped, so that wing.1 and wing.2 stay apart and no study is its own journal.</summary>
    private string Beside(string ending) =>
        (study.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? study[..^".toml".Length] : study) + ending;
}
