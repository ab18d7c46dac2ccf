using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Lines;
using static System.FormattableString;

namespace Leeway.Studies.Journal;

/// <summary>The journal's entries for one program as it now is, during one run. Evaluations are only ever added.</summary>
internal sealed class ProgramJournal
{
    /// <summary>
    /// The latest entry for some inputs that can be trusted. A failure may be the machine's and not the design's: a missing
    /// module, a licence server that is down. So an error counts once the program has worked at all, a crash or time-out only
    /// if it worked again later in the same run, and a time-out only while the limit is no longer than it was.
    /// </summary>
    private const string Lookup = """
        SELECT reply FROM evaluations AS this WHERE program = ?1 AND inputs = ?2 AND run >= ?3 AND (ending = 0
            OR ending = 1 AND EXISTS (SELECT 1 FROM evaluations WHERE program = ?1 AND ending = 0)
            OR (ending = 2 OR ending = 3 AND timeout >= ?4) AND EXISTS (
                SELECT 1 FROM evaluations WHERE id > this.id AND +program = ?1 AND run = this.run AND ending = 0))
        ORDER BY id DESC LIMIT 1
        """;

    private readonly Lock gate = new();
    private readonly JournalFile file;
    private readonly ProgramSettings settings;
    private readonly Fingerprint fingerprint;
    private readonly bool fresh;
    private readonly long program;
    private readonly HashSet<string> written = [];
    private readonly List<string> notes = [];
    private long firstRun;
    private int reused;
    private bool hasRun;
    private bool wasEdited;

    public ProgramJournal(JournalFile file, ProgramSettings settings, IRunner runner, bool fresh)
    {
        (this.file, this.settings, this.fresh) = (file, settings, fresh);
        fingerprint = new Fingerprint(settings, runner);
        (program, firstRun) = file.InTransaction(() => Recognise() ?? Register());
        Jobs = settings.Slurm is null ? null : new(file, program, Key, fresh ? file.Run : firstRun);
    }

    /// <summary>Null for a program that runs on this machine.</summary>
    public JobRecords? Jobs { get; }

    /// <summary>The recorded answer, unless the program has to be run.</summary>
    public ModelAnswer? Find(IReadOnlyList<double> inputs)
    {
        var answer = fresh ? null : Recorded(inputs);
        if (answer is not null)
        {
            Interlocked.Increment(ref reused);
        }

        return answer;
    }

    public void Record(IReadOnlyList<double> inputs, Attempt attempt, double seconds)
    {
        lock (gate)
        {
            ReviewFiles(isProgramsDoing: !hasRun);
            hasRun = true;
            if (wasEdited)
            {
                return;
            }

            if (fresh && firstRun < file.Run && attempt.Ending == Ending.Succeeded)
            {
                RetireIfContradicted(inputs, attempt);
            }

            file.Commit(
                "INSERT INTO evaluations (run, program, inputs, reply, ending, timeout, seconds) "
                    + "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
                file.Run, program, Key(inputs), attempt.Reply, (int)attempt.Ending, settings.TimeLimit, seconds);
        }
    }

    /// <summary>Tells files that the program writes from files that someone has edited under it.</summary>
    /// <param name="isProgramsDoing">Whether the program has just started or ended, which is when it rewrites its files.</param>
    public void ReviewFiles(bool isProgramsDoing)
    {
        lock (gate)
        {
            foreach (var changed in fingerprint.Files.Where(watched => !written.Contains(watched.Name) && watched.WasTouched()))
            {
                if (!changed.IsSource && (isProgramsDoing || changed.HasOnlyGrown))
                {
                    written.Add(changed.Name);
                    file.Commit("INSERT OR REPLACE INTO files VALUES (?1, ?2, NULL)", program, changed.Name);
                    notes.Add(
                        $"Model '{settings.Name}' seems to write '{changed.Name}', so the journal ignores changes to that file. "
                        + "If the program reads it, list it under 'depends'.");
                }
                else if (!wasEdited && !changed.IsAsAtFirst)
                {
                    wasEdited = true;
                    notes.Add($"'{changed.Name}' changed during the run, so this result may mix two versions of model "
                        + $"'{settings.Name}', and later evaluations were not journalled. Run again.");
                }
            }
        }
    }

    public IEnumerable<string> Notes() => reused == 0 ? notes : notes.Prepend(Invariant(
        $"{reused} evaluation{(reused == 1 ? "" : "s")} of model '{settings.Name}' came from {file.Shown}; --fresh ignores it."));

    /// <summary>In order of name, so that reordering a study's inputs loses nothing.</summary>
    private string Key(IReadOnlyList<double> inputs)
    {
        var sorted = settings.Inputs.Zip(inputs).OrderBy(input => input.First, StringComparer.Ordinal).ToList();
        return Protocol.Numbers(sorted.Select(input => input.First), sorted.Select(input => input.Second));
    }

    private ModelAnswer? Recorded(IReadOnlyList<double> inputs) =>
        file.Query(Lookup, program, Key(inputs), firstRun, settings.TimeLimit) is [[string reply]]
            ? Protocol.Read(reply, settings.Inputs, settings.Outputs)
            : null;

    /// <summary>
    /// A new answer that differs from the old shows a change that no fingerprint saw. The two must not be mixed later.
    /// </summary>
    private void RetireIfContradicted(IReadOnlyList<double> inputs, Attempt attempt)
    {
        if (Recorded(inputs) is { Failure: null } old
            && !old.Outputs.SequenceEqual(Protocol.Read(attempt.Reply, settings.Inputs, settings.Outputs).Outputs))
        {
            firstRun = file.Run;
            file.Commit("UPDATE programs SET first_run = ?2 WHERE id = ?1", program, firstRun);
            notes.Add(
                $"Model '{settings.Name}' no longer answers as {file.Shown} records, so its older entries will not be reused.");
        }
    }

    private (long Id, long FirstRun)? Recognise()
    {
        foreach (var row in file.Query(
            "SELECT id, first_run FROM programs WHERE fingerprint = ?1 ORDER BY id DESC", fingerprint.Digest))
        {
            var digests = file.Query("SELECT name, digest FROM files WHERE program = ?1", row[0])
                .ToDictionary(entry => (string)entry[0], entry => entry[1] as string);
            var named = fingerprint.Files.Where(watched => !watched.IsSource);
            if (named.All(watched => digests.GetValueOrDefault(watched.Name, "") is not { } digest || digest == watched.Digest))
            {
                written.UnionWith(digests.Where(entry => entry.Value is null).Select(entry => entry.Key));
                return ((long)row[0], (long)row[1]);
            }
        }

        return null;
    }

    private (long Id, long FirstRun) Register()
    {
        if (!fresh && file.Query("SELECT 1 FROM programs WHERE model = ?1 LIMIT 1", settings.Name).Count > 0)
        {
            notes.Add(
                $"The command or files of model '{settings.Name}' have changed, so its earlier evaluations were not reused.");
        }

        var id = (long)file.Query(
            "INSERT INTO programs (model, fingerprint, first_run) VALUES (?1, ?2, 0) RETURNING id",
            settings.Name, fingerprint.Digest)[0][0];
        foreach (var watched in fingerprint.Files.Where(watched => watched.Digest.Length > 0))
        {
            file.Query("INSERT OR REPLACE INTO files VALUES (?1, ?2, ?3)", id, watched.Name, watched.Digest);
        }

        return (id, 0);
    }
}
