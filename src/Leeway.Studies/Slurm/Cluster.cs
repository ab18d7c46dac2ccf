using System.Collections.Concurrent;
using Leeway.Studies.Journal;
using Leeway.Studies.Programs;
using static System.FormattableString;

namespace Leeway.Studies.Slurm;

/// <summary>One program on Slurm: what its batches share, and the notes on them when the run ends.</summary>
internal sealed class Cluster(ProgramSettings settings, SlurmSettings slurm, IRunner runner, RunsFolder runs)
{
    private readonly ConcurrentQueue<string> losses = new();
    private readonly ConcurrentQueue<string> uncancelled = new();
    private readonly ConcurrentDictionary<string, bool> told = [];
    private volatile bool hasWorked;
    private int inherited;

    public ProgramSettings Settings => settings;

    public SlurmSettings Slurm => slurm;

    public RunsFolder Runs => runs;

    public Controller Controller { get; } = new(slurm, settings.Overrides.Tell);

    public double Now => slurm.Tools.Now;

    /// <summary>Whether a job has run the program and its files have come back, which shows that the set-up is sound.</summary>
    public bool HasWorked
    {
        get => hasWorked;
        set => hasWorked = value;
    }

    /// <summary>The most tasks in one array. It is lowered when Slurm refuses an array for its size.</summary>
    public int MostTasks { get; set; } = slurm.MaxJobs;

    /// <summary>Tells the user now, unless the same subject has come up before.</summary>
    public void TellOnce(string subject, string remark)
    {
        if (told.TryAdd(subject, true))
        {
            settings.Overrides.Tell?.Invoke($"note: {remark}");
        }
    }

    public JobFolder FolderOf(JobArray array, int task) =>
        new(Path.Combine(array.Folder, Invariant($"{task}")), settings, runner);

    public void NoteInherited() => Interlocked.Increment(ref inherited);

    public void NoteLoss(string cause) => losses.Enqueue(cause);

    public void NoteUncancelled(string array) => uncancelled.Enqueue(array);

    /// <summary>Lets go of an array. Its folder and its entries in the journal stay only while it has tasks.</summary>
    public static void Release(JobArray array, JobRecords? records)
    {
        var isSpent = !array.HasTasks;
        array.Dispose();
        if (isSpent)
        {
            RunsFolder.Discard(array.Folder);
            records?.Remove(array.Name);
        }
    }

    public List<string> Close(JobRecords? records)
    {
        var notes = new List<string>();
        if (Interlocked.Exchange(ref inherited, 0) is > 0 and var count)
        {
            notes.Add(Invariant($"Model '{settings.Name}' picked up {Jobs(count)} of an earlier run."));
        }

        if (losses.TryPeek(out var cause))
        {
            notes.Add($"Model '{settings.Name}' had {Jobs(losses.Count)} submitted again. In one case {cause}.");
        }

        notes.AddRange(uncancelled.Select(name =>
            $"Slurm could not be told to cancel its jobs. Run again to pick them up, or end them with: scancel --name={name}"));
        notes.AddRange(Leftovers(records).Except(uncancelled).Select(name =>
            $"{runs.Shown(name)} holds Slurm jobs that this run did not need. If no run will, end them with "
            + $"scancel --name={name} and delete that folder."));
        losses.Clear();
        uncancelled.Clear();
        return notes;
    }

    private static string Jobs(int count) => Invariant($"{count} Slurm job{(count == 1 ? "" : "s")}");

    /// <summary>The arrays that still have tasks, and that no run is following.</summary>
    private List<string> Leftovers(JobRecords? records)
    {
        var left = new List<string>();
        foreach (var name in records?.Arrays(settings.Name) ?? [])
        {
            if (JobArray.Claim(runs, name) is { } array)
            {
                left.AddRange(array.HasTasks ? [name] : []);
                Release(array, records);
            }
            else if (!Directory.Exists(runs.Of(name)))
            {
                records?.Remove(name);
            }
        }

        return left;
    }
}
