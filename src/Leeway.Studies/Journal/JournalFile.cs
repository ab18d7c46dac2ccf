using System.Diagnostics;
using Microsoft.Data.Sqlite;
using static System.FormattableString;

namespace Leeway.Studies.Journal;

/// <summary>
/// The SQLite file beside a study. It is checked and written to when it is opened, so that trouble shows before an evaluation
/// is spent. It uses a rollback journal, since write-ahead logs do not work on the network disks of clusters.
/// </summary>
internal sealed class JournalFile : IDisposable
{
    public const int Format = 1;

    /// <summary>"LWAY", which tells our files from other databases.</summary>
    private const int ApplicationId = 0x4C574159;

    /// <summary>Another run holds the lock for milliseconds at a time. This long means something else has it.</summary>
    private const int PatienceSeconds = 3;

    /// <summary>Entries that could not be written are tried again this often, since the next may be hours away.</summary>
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(10);

    /// <summary>At the end of a run they are waited for this long, if it is a lock that holds them up.</summary>
    private static readonly TimeSpan LastWait = TimeSpan.FromMinutes(10);

    private const string Schema = """
        CREATE TABLE runs (id INTEGER PRIMARY KEY, started TEXT NOT NULL);
        CREATE TABLE programs (
            id INTEGER PRIMARY KEY, model TEXT NOT NULL, fingerprint TEXT NOT NULL, first_run INTEGER NOT NULL);
        CREATE TABLE files (program INTEGER NOT NULL, name TEXT NOT NULL, digest TEXT, PRIMARY KEY (program, name));
        CREATE TABLE evaluations (
            id INTEGER PRIMARY KEY, run INTEGER NOT NULL, program INTEGER NOT NULL, inputs TEXT NOT NULL,
            reply TEXT NOT NULL, ending INTEGER NOT NULL, timeout REAL, seconds REAL NOT NULL);
        CREATE INDEX evaluations_by_inputs ON evaluations (program, inputs);
        """;

    private readonly Lock gate = new();
    private readonly SqliteConnection connection;
    private readonly List<(string Sql, object?[] Values)> unwritten = [];
    private readonly string path;
    private readonly Action<string>? tell;
    private readonly bool lacksLocks;
    private StudyException? trouble;
    private Timer? retry;
    private bool isClosed;

    /// <param name="path">The file.</param>
    /// <param name="shown">The same, as messages give it.</param>
    /// <param name="tell">Told when the run has to wait for the journal.</param>
    /// <param name="lacksLocks">Whether the file system has no locks, so that a folder beside the file must serve as one.</param>
    /// <exception cref="StudyException">It cannot be used. It has been left as it was.</exception>
    public JournalFile(string path, string shown, Action<string>? tell = null, bool lacksLocks = false)
    {
        (this.path, Shown, this.tell, this.lacksLocks) = (path, shown, tell, lacksLocks);
        var options = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = PatienceSeconds };
        if (lacksLocks)
        {
            options.Vfs = "unix-dotfile";
        }

        connection = new SqliteConnection(options.ToString());
        try
        {
            // SQLite takes a file of one byte for an empty database, and would write over it.
            if (new FileInfo(path) is { Exists: true, Length: 1 })
            {
                throw Refusal(Damaged);
            }

            Guarded(connection.Open);
            Run = InTransaction(Begin);
        }
        catch (StudyException)
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>The path, as messages give it.</summary>
    public string Shown { get; }

    /// <summary>The number of this run.</summary>
    public long Run { get; }

    private static string Damaged => "the journal is damaged, or is some other file; move it away to start a new one";

    /// <summary>The rows that a statement gives. Its parameters are ?1, ?2 and so on.</summary>
    public List<object[]> Query(string sql, params object?[] values)
    {
        var rows = new List<object[]>();
        Guarded(() => rows = Execute(sql, values));
        return rows;
    }

    /// <summary>Does work without which the run cannot go on, waiting for as long as the journal is locked.</summary>
    public T Patiently<T>(Func<T> work, CancellationToken cancellation)
    {
        for (var hasTold = false; ; hasTold = true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return work();
            }
            catch (StudyException error) when (IsLock(error))
            {
                if (!hasTold)
                {
                    tell?.Invoke($"note: Waiting for {Shown}: {error.Cause}.");
                }
            }
        }
    }

    public T InTransaction<T>(Func<T> work)
    {
        lock (gate)
        {
            Query("BEGIN IMMEDIATE");
            try
            {
                var result = work();
                Query("COMMIT");
                return result;
            }
            catch (StudyException)
            {
                RollBack();
                throw;
            }
        }
    }

    /// <summary>
    /// Commits a statement now. If that fails it waits for the next commit, since ending the run would lose the very
    /// evaluation that could not be saved.
    /// </summary>
    public void Commit(string sql, params object?[] values)
    {
        lock (gate)
        {
            unwritten.Add((sql, values));
            Flush();
        }
    }

    /// <summary>Tries once more to write what is waiting, and says what could not be.</summary>
    public string? Finish()
    {
        lock (gate)
        {
            Flush();
            if (unwritten.Count > 0 && IsLock(trouble))
            {
                tell?.Invoke($"note: Waiting up to {LastWait.TotalMinutes:0} minutes to write to {Shown}: {trouble?.Cause}.");
            }

            for (var clock = Stopwatch.StartNew(); unwritten.Count > 0 && IsLock(trouble) && clock.Elapsed < LastWait;)
            {
                Flush();
            }

            return unwritten.Count == 0
                ? null
                : Invariant($"The last {unwritten.Count} entries are missing from {Shown}: {trouble?.Cause}.");
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isClosed = true;
            retry?.Dispose();
            connection.Dispose();
        }
    }

    private static bool IsLock(StudyException? error) =>
        error?.InnerException is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED };

    private string Explain(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_BUSY when lacksLocks =>
            $"the journal is locked; if no other run is using it, a killed one has left the folder {Shown}.lock, so delete that",
        SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED => "the journal is locked by another program; close that",
        SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_CANTOPEN or SQLitePCL.raw.SQLITE_PERM =>
            "the journal cannot be written; make it and its folder writable, or give the model journal = false",
        SQLitePCL.raw.SQLITE_FULL => "the journal cannot be written, because the disk is full; make room and run again",
        SQLitePCL.raw.SQLITE_IOERR => "the journal cannot be read or written; the disk may be full, over its quota or failing",
        SQLitePCL.raw.SQLITE_CORRUPT or SQLitePCL.raw.SQLITE_NOTADB => Damaged,
        _ => $"the journal cannot be used ({error.Message}); move it away to start a new one",
    };

    private long Begin()
    {
        var (application, format) = (Query("PRAGMA application_id")[0][0], (long)Query("PRAGMA user_version")[0][0]);
        if (application is 0L && Query("SELECT 1 FROM sqlite_schema").Count == 0)
        {
            Query(Invariant($"{Schema} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Format};"));
        }
        else if (application is not (long)ApplicationId || (format <= Format && !IsWhole()))
        {
            throw Refusal(Damaged);
        }
        else if (format > Format)
        {
            throw Refusal(Invariant($"the journal has format {format}, and this Leeway reads up to {Format}; update Leeway"));
        }

        return (long)Query("INSERT INTO runs (started) VALUES (strftime('%Y-%m-%dT%H:%M:%SZ')) RETURNING id")[0][0];
    }

    /// <summary>SQLite reads the missing end of a last page as zeros, and its own check does not look into the entries.</summary>
    private bool IsWhole() => Query("PRAGMA quick_check(1)")[0][0] is "ok"
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path)).Length
            % (long)Query("PRAGMA page_size")[0][0] == 0;

    private void Retry()
    {
        lock (gate)
        {
            Flush();
        }
    }

    private void Flush()
    {
        try
        {
            if (unwritten.Count > 0 && !isClosed)
            {
                InTransaction(() => unwritten.ConvertAll(statement => Query(statement.Sql, statement.Values)));
                unwritten.Clear();
            }
        }
        catch (StudyException error)
        {
            trouble = error;
            retry?.Dispose();
            retry = new Timer(_ => Retry(), null, RetryInterval, Timeout.InfiniteTimeSpan);
        }
    }

    private void RollBack()
    {
        if (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            Query("ROLLBACK");
        }
    }

    private List<object[]> Execute(string sql, object?[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            command.Parameters.AddWithValue(Invariant($"?{index + 1}"), value ?? DBNull.Value);
        }

        using var reader = command.ExecuteReader();
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return rows;
    }

    private void Guarded(Action action)
    {
        lock (gate)
        {
            try
            {
                action();
            }
            catch (SqliteException error)
            {
                throw Refusal(Explain(error), error);
            }
        }
    }

    private StudyException Refusal(string cause, Exception? inner = null) => new(Shown, cause, inner);
}
