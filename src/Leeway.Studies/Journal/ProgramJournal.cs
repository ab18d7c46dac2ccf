using System.Text.Json;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Text;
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
        SELECT reply, ending, run FROM evaluations AS this WHERE program = ?1 AND inputs = ?2 AND run >= ?3 AND (ending = 0
            OR ending = 1 AND EXISTS (SELECT 1 FROM evaluations WHERE program = ?1 AND ending = 0)
            OR (ending = 2 OR ending = 3 AND timeout >= ?4) AND EXISTS (
                SELECT 1 FROM evaluations WHERE id > this.id AND +program = ?1 AND run = this.run AND ending = 0))
        ORDER BY id DESC LIMIT 1
        """;

    private const string Latest = """
        SELECT inputs, seconds FROM evaluations WHERE program = ?1 AND run >= ?2 AND run < ?3 AND ending = 0
        ORDER BY id DESC LIMIT 1
        """;

    private readonly Lock gate = new();
    private readonly JournalFile file;
    private readonly ProgramSettings settings;
    private readonly Fingerprint fingerprint;
    private readonly IRunner runner;
    private readonly StudyOverrides overrides;
    private readonly ReviewRecord review;
    private readonly long program;
    private readonly HashSet<string> written = [];
    private readonly List<string> notes = [];

    /// <summary>The hashes of the inputs that had entries when the run began.</summary>
    private readonly HashSet<int> known;
    private readonly HashSet<string> damaged = [];
    private long firstRun;
    private int reused;
    private bool hasRun;
    private bool wasEdited;
    private bool wasChecked;

    public ProgramJournal(JournalFile file, ProgramSettings settings, IRunner runner, StudyOverrides overrides)
    {
        (this.file, this.settings, this.runner, this.overrides) = (file, settings, runner, overrides);
        fingerprint = new Fingerprint(settings, runner);
        var modules = Modules.Of(fingerprint, settings.Launch.Folder);
        (program, firstRun, review, known) = file.InTransaction(() =>
        {
            var (id, first) = Recognise() ?? Register();
            var keys = file.Query("SELECT inputs FROM evaluations WHERE program = ?1 AND run >= ?2", id, first);
            return (id, first, new ReviewRecord(file, id, modules), keys.Select(row => Hash($"{row[0]}")).ToHashSet());
        });
        if (review.EditedModule is not null && known.Count == 0)
        {
            review.AcceptModules();
        }
        else if (review.EditedModule is { } module && overrides.Fresh)
        {
            Retire($"seems to use '{module}', which has changed");
        }

        Jobs = settings.Slurm is null ? null : new(file, program, Key, overrides.Fresh ? file.Run : firstRun);
    }

    /// <summary>Null for a program that runs on this machine.</summary>
    public JobRecords? Jobs { get; }

    /// <summary>The recorded answer, unless the program has to be run.</summary>
    public ModelAnswer? Find(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        lock (gate)
        {
            // Two models with one command share their entries, and what the other has just recorded needs no check.
            var entry = overrides.Fresh ? null : Recorded(inputs, cancellation);
            if (entry is { IsOld: true } && !wasChecked)
            {
                Check(inputs, cancellation);
                entry = Recorded(inputs, cancellation);
            }

            reused += entry is { IsOld: true } ? 1 : 0;
            return entry?.Answer;
        }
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

            if (overrides.Fresh && firstRun < file.Run && attempt.Ending == Ending.Succeeded)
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

    /// <summary>Marks the run as ended, and gives the notes on it.</summary>
    public IEnumerable<string> Close()
    {
        review.Close();
        if (damaged.Count > 0)
        {
            notes.Add(Invariant($"{file.Shown} has damaged entries for model '{settings.Name}' ({damaged.Count} met). ")
                + "Their designs were run again.");
        }

        var count = Invariant($"{reused} evaluation{(reused == 1 ? "" : "s")}");
        return reused == 0
            ? notes
            : notes.Prepend($"{count} of model '{settings.Name}' came from {file.Shown}; --fresh ignores it.");
    }

    private static int Hash(string key) => key.GetHashCode(StringComparison.Ordinal);

    /// <summary>In order of name, so that reordering a study's inputs loses nothing.</summary>
    private string Key(IReadOnlyList<double> inputs)
    {
        var sorted = settings.Inputs.Zip(inputs).OrderBy(input => input.First, StringComparer.Ordinal).ToList();
        return Protocol.Numbers(sorted.Select(input => input.First), sorted.Select(input => input.Second));
    }

    /// <summary>A locked journal is waited for only if it is known to have the answer. Otherwise the run goes on.</summary>
    private (ModelAnswer Answer, bool IsOld)? Recorded(
        IReadOnlyList<double> inputs, CancellationToken cancellation, bool mayWait = true)
    {
        var key = Key(inputs);
        var isAwaited = mayWait && known.Contains(Hash(key));
        List<object[]> Look() => file.Query(Lookup, program, key, firstRun, settings.TimeLimit);
        try
        {
            if ((isAwaited ? file.Patiently(Look, cancellation) : Look()) is not [[var reply, var ending, var run]])
            {
                return null;
            }

            // Only a reply that was itself the failure can have been other than JSON when it was written.
            if (reply is string text
                && (ending is (long)Ending.Declined ? !text.Contains('\0') : LenientJson.Parse(text) is not null))
            {
                return (Protocol.Read(text, settings.Inputs, settings.Outputs), !file.Run.Equals(run));
            }

            damaged.Add(key);
            return null;
        }
        catch (StudyException) when (!isAwaited)
        {
            return null;
        }
    }

    /// <summary>
    /// A new answer that differs from the old shows a change that no fingerprint saw. The two must not be mixed later.
    /// </summary>
    private void RetireIfContradicted(IReadOnlyList<double> inputs, Attempt attempt)
    {
        if (Recorded(inputs, CancellationToken.None, mayWait: false)?.Answer is { Failure: null } old
            && !old.Outputs.SequenceEqual(Protocol.Read(attempt.Reply, settings.Inputs, settings.Outputs).Outputs))
        {
            Retire($"no longer answers as {file.Shown} records");
        }
    }

    private void Retire(string reason)
    {
        firstRun = file.Run;
        file.Commit("UPDATE programs SET first_run = ?2 WHERE id = ?1", program, firstRun);
        review.AcceptModules();
        notes.Add($"Model '{settings.Name}' {reason}, so its older entries will not be reused.");
    }

    /// <summary>Before the first answer is reused, makes sure that it still holds, or else warns that it may not.</summary>
    private void Check(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        // A run that is resumed repeats nothing without cause.
        var outcome = review.WasCutShort && review.EditedModule is null ? Recheck.Skipped : RunAgain(inputs, cancellation);
        wasChecked = true;
        if (outcome == Recheck.Differs)
        {
            Retire($"no longer answers as {file.Shown} records");
        }
        else if (outcome != Recheck.Agrees || review.EditedModule is not null)
        {
            var doubt = (review.EditedModule, outcome) switch
            {
                ({ } module, _) => $"although '{module}', which it seems to use, has changed since. Unless that is harmless",
                (_, Recheck.Fails) => "although the program now fails at one of those designs. If it has changed",
                (_, Recheck.Varies) => "and cannot be checked, as they vary from run to run. If the program has changed",
                _ => "and were not checked. If anything that the program imports or reads has changed",
            };
            notes.Add(
                $"{Warnings.Prefix}the answers of model '{settings.Name}' are reused from {file.Shown} {doubt}, use --fresh.");
            overrides.Tell?.Invoke(notes[^1]);
        }
    }

    /// <summary>The latest design is near the optimum, where a change matters. A start of zeros could hide one.</summary>
    private Recheck RunAgain(IReadOnlyList<double> asked, CancellationToken cancellation)
    {
        var latest = file.Patiently(() => file.Query(Latest, program, firstRun, file.Run), cancellation);
        if (settings.Slurm is not null || latest is not [[string key, double seconds]] || seconds >= overrides.RecheckSeconds)
        {
            return Recheck.Skipped;
        }

        var inputs = runner.HasState ? asked : InputsOf(key) ?? asked;
        if (Recorded(inputs, cancellation)?.Answer is not { Failure: null } recorded)
        {
            return Recheck.Skipped;
        }

        var outcome = SpotCheck.Run(runner, settings, inputs, recorded, cancellation);
        ReviewFiles(isProgramsDoing: !hasRun);
        hasRun = true;
        return outcome;
    }

    /// <summary>The inverse of <see cref="Key"/>; null if the key is not of this model's inputs.</summary>
    private double[]? InputsOf(string key)
    {
        var root = LenientJson.Parse(key);
        double[] inputs = [.. settings.Inputs.Select(name =>
            root is { ValueKind: JsonValueKind.Object } table && table.TryGetProperty(name, out var value)
                ? LenientJson.Number(value) ?? 0
                : 0)];
        return Key(inputs) == key ? inputs : null;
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
        if (!overrides.Fresh && file.Query("SELECT 1 FROM programs WHERE model = ?1 LIMIT 1", settings.Name).Count > 0)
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
