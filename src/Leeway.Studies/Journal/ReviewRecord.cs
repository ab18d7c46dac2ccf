using System.Text.Json.Nodes;

namespace Leeway.Studies.Journal;

/// <summary>What the journal knows of a program besides its fingerprint: its modules, and whether its last run ended.</summary>
internal sealed class ReviewRecord
{
    private readonly JournalFile file;
    private readonly long program;
    private readonly string modules;

    /// <summary>Reads the record and marks a run as open. It is made within a transaction.</summary>
    public ReviewRecord(JournalFile file, long program, SortedDictionary<string, string> digests)
    {
        (this.file, this.program) = (file, program);
        modules = new JsonObject(digests.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))).ToJsonString();
        file.Query("CREATE TABLE IF NOT EXISTS reviews (program INTEGER PRIMARY KEY, modules TEXT NOT NULL, is_open INTEGER)");
        WasCutShort = file.Query("SELECT is_open FROM reviews WHERE program = ?1", program) is [[1L]];
        EditedModule = file.Query(
                "SELECT key, value FROM reviews, json_each(modules) WHERE program = ?1 AND json_valid(modules)", program)
            .Where(row => digests.GetValueOrDefault($"{row[0]}") != $"{row[1]}").Select(row => $"{row[0]}").FirstOrDefault();
        file.Query("INSERT INTO reviews VALUES (?1, ?2, 1) ON CONFLICT DO UPDATE SET is_open = 1", program, modules);
    }

    /// <summary>Whether the program's last run was killed, or is still going.</summary>
    public bool WasCutShort { get; }

    /// <summary>A module that is not as it was when the entries were made; null if there is none.</summary>
    public string? EditedModule { get; }

    /// <summary>Records that the entries in use from now on come from the modules as they are.</summary>
    public void AcceptModules() => file.Commit("UPDATE reviews SET modules = ?2 WHERE program = ?1", program, modules);

    public void Close() => file.Commit("UPDATE reviews SET is_open = 0 WHERE program = ?1", program);
}
