using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Leeway.Studies.Programs.Processes;
using static System.FormattableString;

namespace Leeway.Studies.Slurm;

/// <summary>A line of the queue. Tasks that were cancelled together before they began share one, with no index.</summary>
internal sealed record QueueEntry(string Array, string Id, int? Task, string State, string Reason);

/// <summary>What came of submitting an array.</summary>
/// <param name="Id">Its job id; null if Slurm has not taken it.</param>
/// <param name="Trouble">What Slurm said, in that case.</param>
/// <param name="Excess">The limit that fewer tasks might meet.</param>
internal sealed record Submission(string? Id, string Trouble = "", Excess Excess = Excess.None);

internal enum Excess
{
    None,

    /// <summary>The cluster's MaxArraySize.</summary>
    ArraySize,

    /// <summary>A limit on the jobs that a user has in the queue.</summary>
    QueuedJobs,
}

/// <summary>
/// Slurm's controller, with the patience that it needs. An array is known by its random name, not by its id: the name exists
/// before sbatch answers, and is never given to another job.
/// </summary>
internal sealed partial class Controller(SlurmSettings settings, Action<string>? tell)
{
    /// <summary>The least seconds between two questions to the controller, and the most. It forgets jobs after 300.</summary>
    public const double ShortestGap = 5, LongestGap = 60;

    /// <summary>Seconds of silence allowed: long enough for a backup to take over, but short if it has never answered.</summary>
    private const double Outage = 900, FirstOutage = 60;

    private readonly SlurmTools tools = settings.Tools;
    private volatile bool hasAnswered;
    private volatile bool hasAccepted;

    public static double NextGap(double gap) => Math.Clamp(1.5 * gap, ShortestGap, LongestGap);

    /// <summary>Whether these seconds of waiting for an answer are too many.</summary>
    public bool IsTooLong(double waited) => waited > (hasAnswered ? Outage : FirstOutage);

    /// <summary>Submits an array exactly once, unless it is too large or Slurm does not take it in good time.</summary>
    /// <exception cref="StudyException">Slurm refuses the job.</exception>
    public Submission Submit(JobArray array, int tasks, int atOnce, CancellationToken cancellation)
    {
        // A job that Slurm requeued would begin again among its own half-written files, so retries are made by us.
        string[] arguments =
        [
            .. settings.Arguments, "--parsable", "--no-requeue", $"--job-name={array.Name}",
            Invariant($"--array=0-{tasks - 1}") + (atOnce < tasks ? Invariant($"%{atOnce}") : ""),
            $"--chdir={array.Folder}", $"--output={LogPattern(array.Folder)}", array.Script, array.Folder,
        ];
        var (waited, gap, isInDoubt, trouble) = (0.0, ShortestGap, false, "");
        while (true)
        {
            // An sbatch that failed may still have got through.
            var listed = isInDoubt ? List([array.Name], out trouble, cancellation) : [];
            if (listed is [var found, ..])
            {
                return new(found.Id);
            }

            if (listed is not null)
            {
                var reply = Run("sbatch", arguments, cancellation);
                if (reply.Status == 0 && JobId().Match(reply.Output) is { Success: true } id)
                {
                    hasAnswered = hasAccepted = true;
                    return new(id.Groups[1].Value);
                }

                (isInDoubt, trouble) = (true, Said(reply));
                if (tasks > 1 && ExcessIn(trouble) is not Excess.None and var excess)
                {
                    return new(null, trouble, excess);
                }

                // Options that have been accepted once are sound, so a later refusal is a limit that may pass.
                if (!hasAccepted && reply.Status is not (0 or null) && !Unreachable().IsMatch(trouble))
                {
                    throw settings.Entry.KeyFault($"Slurm refused the job: {trouble}");
                }
            }

            if (IsTooLong(waited))
            {
                return new(null, trouble);
            }

            if (waited == 0)
            {
                tell?.Invoke($"note: Slurm has not taken a job, and will be asked again: {trouble}");
            }

            tools.Wait(gap, cancellation);
            (waited, gap) = (waited + gap, NextGap(gap));
        }
    }

    /// <summary>The tasks of these arrays that the controller remembers, finished ones too. Null if it cannot be asked.</summary>
    public List<QueueEntry>? List(IEnumerable<string> arrays, out string trouble, CancellationToken cancellation)
    {
        var reply = Run(
            "squeue",
            ["--me", "--all", "--noheader", "--array", "--states=all", $"--name={string.Join(',', arrays)}",
                "--format=%j|%F|%K|%T|%r"],
            cancellation);
        trouble = Said(reply);
        if (reply.Status != 0)
        {
            return null;
        }

        hasAnswered = true;
        return [.. reply.Output.Split('\n').Select(line => line.Split('|', 5, StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length == 5)
            .Select(cells => new QueueEntry(cells[0], cells[1], Index(cells[2]), cells[3], cells[4]))];
    }

    /// <summary>Cancels the user's jobs of this name, and no others. False if the controller could not be told.</summary>
    public bool Cancel(string array) =>
        tools.Run("scancel", ["--me", $"--name={array}"], CancellationToken.None) is null or { Status: 0 };

    /// <summary>
    /// Slurm expands the whole path as a pattern, in which a percent sign can be escaped and a backslash cannot.
    /// </summary>
    private static string LogPattern(string folder) =>
        folder.Contains('\\') ? "/dev/null" : $"{folder.Replace("%", "%%")}/%a/{JobFolder.SlurmLog}";

    private static int? Index(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var task) ? task : null;

    private static string Said(ToolReply reply)
    {
        var tail = new Tail();
        tail.Add(Encoding.UTF8.GetBytes(reply.Errors.Length > 0 ? reply.Errors : reply.Output));
        return tail.Ending ?? Invariant($"status {reply.Status}");
    }

    private static Excess ExcessIn(string trouble) =>
        trouble.Contains("job array specification", StringComparison.Ordinal) ? Excess.ArraySize
        : trouble.Contains("submit limit", StringComparison.Ordinal) ? Excess.QueuedJobs
        : Excess.None;

    private ToolReply Run(string tool, string[] arguments, CancellationToken cancellation) =>
        tools.Run(tool, arguments, cancellation)
        ?? throw settings.Entry.KeyFault(
            $"there is no {tool} on the PATH; run this on the cluster's login node, or add --on local");

    [GeneratedRegex(@"^([0-9]+)(?:;.*)?$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    /// <summary>Slurm's own messages for a controller that is down, busy or changing over.</summary>
    [GeneratedRegex(
        "unable to contact|timed out|zero bytes|temporarily|standby mode|communication .*failure", RegexOptions.IgnoreCase)]
    private static partial Regex Unreachable();
}
