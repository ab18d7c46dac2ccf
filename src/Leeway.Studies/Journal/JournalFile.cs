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
    private string? trouble;

    /// <exception cref="StudyException">It cannot be used. It has been left as it was.</exception>
    public JournalFile(string path, string shown)
    {
        Shown = shown;
        var options = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = PatienceSeconds };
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
            return unwritten.Count == 0
                ? null
                : Invariant($"The last {unwritten.Count} entries are missing from {Shown}: {trouble}.");
        }
    }

    public void Dispose() => connection.Dispose();

    private static string Explain(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_BUSY or SQLitePCL.raw.SQLITE_LOCKED =>
            "the journal is locked by another program; close that and run again",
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
        else if (application is not (long)ApplicationId || (format <= Format && Query("PRAGMA quick_check(1)")[0][0] is not "ok"))
        {
            throw Refusal(Damaged);
        }
        else if (format > Format)
        {
            throw Refusal(Invariant($"the journal has format {format}, and this Leeway reads up to {Format}; update Leeway"));
        }

        return (long)Query("INSERT INTO runs (started) VALUES (strftime('%Y-%m-%dT%H:%M:%SZ')) RETURNING id")[0][0];
    }

    private void Flush()
    {
        try
        {
            if (unwritten.Count > 0)
            {
                InTransaction(() => unwritten.ConvertAll(statement => Query(statement.Sql, statement.Values)));
                unwritten.Clear();
            }
        }
        catch (StudyException error)
        {
            trouble = error.Cause;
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
