using System.Text.RegularExpressions;
using Leeway.Studies.Programs;
using static System.FormattableString;

namespace Leeway.Studies.Slurm;

/// <summary>A design to evaluate.</summary>
/// <param name="Inputs">The design.</param>
/// <param name="Conclude">Takes the outcome, and the seconds that the program ran.</param>
/// <param name="Losses">How many of its jobs have been lost.</param>
internal sealed record Order(double[] Inputs, Action<Attempt, double> Conclude, int Losses = 0);

/// <summary>What is to be done about a job.</summary>
internal abstract record Fate
{
    internal sealed record Concluded(Attempt Attempt, double Seconds) : Fate;

    /// <summary>It says nothing of the design, which is to be tried again.</summary>
    internal sealed record Lost(string Cause) : Fate;

    /// <summary>It has ended, and its files have not come.</summary>
    internal sealed record Silent(string Cause) : Fate;

    /// <summary>It asks for what the cluster does not have.</summary>
    internal sealed record Impossible(string Cause) : Fate;
}

/// <summary>
/// One task of an array, and what is known of it. Its receipt is the word on a success. Slurm is asked about anything else,
/// since a program that fails may have been ended by a time limit or by the loss of another of its nodes.
/// </summary>
internal sealed partial class Job(Order order, JobArray array, int task, Cluster cluster)
{
    /// <summary>Our own word for a job that the controller no longer lists.</summary>
    private const string Forgotten = "not in the queue";

    /// <summary>Every other state, including any that Slurm may add, is waited out.</summary>
    private static readonly string[] FinalStates =
    [
        "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
        Forgotten,
    ];

    /// <summary>Reasons to be pending that mean only that a job awaits its turn.</summary>
    private static readonly string[] Ordinary = ["", "None", "Priority", "Resources", "JobArrayTaskLimit"];

    private (Attempt Attempt, Receipt Receipt)? outcome;
    private (string State, string? Reason, double Time)? end;
    private (string? Reason, int Times) obstacle;
    private bool wasSeenAlive;

    public Order Order => order;

    public JobArray Array => array;

    public string Task { get; } = Invariant($"{task}");

    public JobFolder Folder { get; } = cluster.FolderOf(array, task);

    /// <summary>Whether an earlier run submitted it.</summary>
    public bool IsInherited { get; init; }

    /// <summary>The seconds that it was allowed.</summary>
    public double? TimeLimit { get; init; } = cluster.Settings.TimeLimit;

    /// <summary>The outcome, if it needs no word from Slurm.</summary>
    public Fate.Concluded? Certain =>
        outcome is (var attempt, { Interruption: null } receipt) && (receipt.Status == 0 || attempt.Ending == Ending.Succeeded)
        ? new(attempt, receipt.Seconds)
        : null;

    public bool FoundProgram => outcome?.Receipt.Status is not (126 or 127);

    private string Label => array.Id is { } id ? $"Slurm job {id}_{Task}" : "its Slurm job";

    /// <summary>Reads its files, now that a receipt is there. Returns whether this brought news.</summary>
    public bool Read() => outcome is null && (outcome = Folder.Read(cluster.HasWorked || IsInherited)) is not null;

    /// <summary>Takes in what the controller lists for its array.</summary>
    public void Observe(ILookup<int?, QueueEntry> entries)
    {
        // An array that was submitted twice has two lines for the task. A task cancelled before it began may have none.
        var entry = entries[task].OrderBy(line => FinalStates.Contains(line.State)).FirstOrDefault();
        var state = entry?.State ?? (entries.Count > 0 && !Folder.HasBegun ? "CANCELLED" : Forgotten);
        var reason = state == "PENDING" ? entry?.Reason ?? "" : "";
        obstacle = Hopeless().IsMatch(reason) ? (reason, obstacle.Times + 1) : default;
        if (!Ordinary.Contains(reason))
        {
            cluster.TellOnce(reason, $"{Label} is waiting, and Slurm gives the reason {reason}. See 'man squeue'.");
        }

        wasSeenAlive |= !FinalStates.Contains(state);
        end = FinalStates.Contains(state) ? end ?? (state, entry?.Reason, cluster.Now) : null;
    }

    /// <summary>Null while it is still to be waited for.</summary>
    public Fate? Decide()
    {
        var fate = Certain ?? end?.State switch
        {
            _ when outcome?.Receipt.WasPreempted is true => new Fate.Lost($"{Label} was preempted"),
            null => obstacle.Times > 1 && !cluster.HasWorked
                ? new Fate.Impossible($"{Label} can never start: Slurm gives the reason {obstacle.Reason}")
                : null,
            "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED" => new Fate.Lost($"{Label} lost its node ({end.Value.State})"),
            "TIMEOUT" => Failure(Ending.TimedOut, $"{Label} reached its time limit"),
            "CANCELLED" => Failure(Ending.Killed, $"{Label} was cancelled"),
            "OUT_OF_MEMORY" => Failure(Ending.Killed, $"{Label} ran out of memory"),
            "DEADLINE" => Failure(Ending.Killed, $"{Label} missed its deadline"),
            _ when outcome?.Receipt.Interruption is not null => new Fate.Lost($"{Label} was ended by Slurm"),
            _ when outcome is var (attempt, receipt) => new Fate.Concluded(attempt, receipt.Seconds),
            "FAILED" when end.Value.Reason == "JobLaunchFailure" => Unheard($"{Label} could not be launched"),
            _ => AwaitFiles(end.Value.State, end.Value.Time),
        };

        // As with the journal's own failures: what ended a job between runs, or under another set-up, may not end the next.
        return IsInherited && fate is Fate.Concluded { Attempt.Ending: var ending }
            && (!FoundProgram || (ending == Ending.Killed && !wasSeenAlive)
                || (ending == Ending.TimedOut && TimeLimit != cluster.Settings.TimeLimit))
            ? new Fate.Lost($"{Label}, of an earlier run, had not been able to finish")
            : fate;
    }

    /// <summary>Reasons that no waiting removes. A limit on one job is among them, and one on a user's jobs is not.</summary>
    [GeneratedRegex(
        "^(?:BadConstraints|DependencyNeverSatisfied|Invalid(?:Account|QOS)|(?:Account|QOS)NotAllowed"
            + "|Partition(?:Config|TimeLimit|NodeLimit)|(?:QOS|Assoc)Max[A-Za-z]+Per(?:Job|Node)(?:Limit)?|QOSMin[A-Za-z]+)$")]
    private static partial Regex Hopeless();

    private Fate.Concluded Failure(Ending ending, string cause) =>
        new(Folder.ReadTranscript().Failure(ending, cause), outcome?.Receipt.Seconds ?? 0);

    private Fate? AwaitFiles(string state, double since)
    {
        var (wait, wasNeverSent) = (cluster.Slurm.FileWait, array.Id is null && !Folder.HasBegun);
        var cause = Invariant($"{Label} has ended ({state}), but its files did not appear within {wait} s");
        return wasNeverSent ? new Fate.Lost("its job never reached Slurm")
            : cluster.Now - since > wait ? Unheard(cause) : null;
    }

    /// <summary>Once other jobs have worked, this is the fault of a node and not of the set-up.</summary>
    private Fate Unheard(string cause) => IsInherited || cluster.HasWorked ? new Fate.Lost(cause) : new Fate.Silent(cause);
}
