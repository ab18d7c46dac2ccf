using System.Globalization;

namespace Leeway.Cli.Terminal;

/// <summary>
/// Shows on standard error where a long run has got to. A timer drives it, so that a short run prints nothing and the
/// clock moves during a slow evaluation. A terminal gets one line, rewritten; a log gets a line when there is news.
/// </summary>
internal sealed class ProgressLine : IProgress<SolveProgress>, IDisposable
{
    /// <summary>After about a second of silence, people wonder whether anything is happening.</summary>
    private static readonly TimeSpan TerminalInterval = TimeSpan.FromSeconds(1);

    /// <summary>Seldom enough that a day's run leaves a readable log.</summary>
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    /// <summary>More names would not fit on a line.</summary>
    private const int MostLocks = 4;

    private readonly Lock gate = new();
    private readonly Streams streams;
    private readonly TimeProvider clock;
    private readonly long began;
    private readonly ITimer timer;
    private volatile SolveProgress latest = new() { Stage = "starting" };
    private SolveProgress? shown;
    private bool isOver, hasWarned;

    public ProgressLine(Streams streams, TimeProvider clock)
    {
        (this.streams, this.clock, began) = (streams, clock, clock.GetTimestamp());
        var interval = streams.CanRewrite ? TerminalInterval : LogInterval;
        timer = clock.CreateTimer(_ => Show(), null, interval, interval);
    }

    public void Report(SolveProgress value) => latest = value;

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isOver = true;
            if (streams.CanRewrite && shown is not null)
            {
                streams.Error.Write(Streams.EraseLine);
            }
        }
    }

    private void Show()
    {
        lock (gate)
        {
            var now = latest;
            if (isOver || (!streams.CanRewrite && now == shown))
            {
                return;
            }

            // A model that fails at every design is usually set up wrongly, so its failure is shown before the search ends.
            if (!hasWarned && now.FirstFailure is { } reason && now.Failures == now.Evaluations)
            {
                streams.Interject($"note: No design has worked yet: {reason}");
                hasWarned = true;
            }

            var elapsed = TimeSpan.FromSeconds(Math.Round(clock.GetElapsedTime(began).TotalSeconds));
            var line = SafeText.Of(Describe(now, elapsed));

            // A line that wrapped could not be erased.
            streams.Error.Write(
                streams.CanRewrite ? Streams.EraseLine + line[..Math.Min(line.Length, streams.Width)] : line + "\n");
            shown = now;
        }
    }

    private static string Describe(SolveProgress now, TimeSpan elapsed)
    {
        var time = string.Create(CultureInfo.InvariantCulture, $"{(int)elapsed.TotalHours}:{elapsed:mm\\:ss}");
        var failures = now.Failures > 0 ? FormattableString.Invariant($" ({now.Failures} failed)") : "";
        var best = now.Objective is null ? "" : $", best {Figures.Of(now.Objective)}{(now.IsFeasible ? "" : " (infeasible)")}";
        var others = now.Locked.Count > MostLocks ? FormattableString.Invariant($" and {now.Locked.Count - MostLocks} more") : "";
        var locks = now.Locked.Count == 0 ? "" : $", locked: {string.Join(", ", now.Locked.Take(MostLocks))}{others}";
        return $"{time} {now.Stage}: {Figures.Count(now.Evaluations, "evaluation")}{failures}{best}{locks}";
    }
}
