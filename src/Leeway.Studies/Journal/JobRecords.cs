using System.Text.Json.Nodes;

namespace Leeway.Studies.Journal;

/// <summary>A task of a job array that an earlier run sent to Slurm.</summary>
/// <param name="Array">The array's name, which is also its folder's.</param>
/// <param name="Task">The index in the array.</param>
/// <param name="Id">The array's job id; null if the run ended before sbatch gave one.</param>
/// <param name="TimeLimit">The seconds that it was allowed.</param>
internal sealed record JobRecord(string Array, int Task, string? Id, double? TimeLimit);

/// <summary>
/// The journal's list of one program's Slurm jobs. A job is listed before it is submitted, so that none is ever unknown.
/// </summary>
internal sealed class JobRecords
{
    private readonly JournalFile file;
    private readonly long program;
    private readonly Func<IReadOnlyList<double>, string> key;
    private readonly long firstRun;

    /// <param name="file">The journal.</param>
    /// <param name="program">The version of the program.</param>
    /// <param name="key">Writes inputs as the journal does.</param>
    /// <param name="firstRun">The jobs of runs before this one are not picked up.</param>
    public JobRecords(JournalFile file, long program, Func<IReadOnlyList<double>, string> key, long firstRun)
    {
        (this.file, this.program, this.key, this.firstRun) = (file, program, key, firstRun);
        file.Query("""
            CREATE TABLE IF NOT EXISTS jobs (
                run INTEGER NOT NULL, program INTEGER NOT NULL, inputs TEXT NOT NULL, name TEXT NOT NULL, task INTEGER NOT NULL,
                job_id TEXT, timeout REAL, PRIMARY KEY (name, task));
            CREATE INDEX IF NOT EXISTS jobs_by_inputs ON jobs (program, inputs);
            """);
    }

    /// <summary>The latest first.</summary>
    public IEnumerable<JobRecord> Find(IReadOnlyList<double> inputs, CancellationToken cancellation) => file.Patiently(
        () => file.Query(
            "SELECT name, task, job_id, timeout FROM jobs WHERE program = ?1 AND inputs = ?2 AND run >= ?3 ORDER BY rowid DESC",
            program, key(inputs), firstRun),
        cancellation).Select(Read);

    /// <summary>The names of the arrays of every version of a model. None if the journal cannot be read just now.</summary>
    public List<string> Arrays(string model)
    {
        try
        {
            return file.Query(
                "SELECT DISTINCT name FROM jobs WHERE program IN (SELECT id FROM programs WHERE model = ?1 OR id = ?2)",
                model, program).ConvertAll(row => (string)row[0]);
        }
        catch (StudyException)
        {
            return [];
        }
    }

    /// <summary>Lists a whole array in one commit.</summary>
    public void Add(string array, IEnumerable<IReadOnlyList<double>> tasks, double? timeLimit) => file.Commit(
        "INSERT INTO jobs SELECT ?1, ?2, value, ?3, key, NULL, ?4 FROM json_each(?5)",
        file.Run, program, array, timeLimit,
        new JsonArray([.. tasks.Select(inputs => JsonValue.Create(key(inputs)))]).ToJsonString());

    public void SetId(string array, string id) => file.Commit("UPDATE jobs SET job_id = ?2 WHERE name = ?1", array, id);

    public void Remove(string array) => file.Commit("DELETE FROM jobs WHERE name = ?1", array);

    private static JobRecord Read(object[] row) => new((string)row[0], (int)(long)row[1], row[2] as string, row[3] as double?);
}
