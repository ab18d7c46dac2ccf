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

    private const string EraseLine = "\r\e[K";

    private readonly Lock _gate = new();
    private readonly Streams _streams;
    private readonly TimeProvider _clock;
    private readonly long _began;
    private readonly ITimer _timer;
    private volatile SolveProgress _latest = new() { Stage = "starting" };
    private SolveProgress? _shown;
    private bool _isOver;

    public ProgressLine(Streams streams, TimeProvider clock)
    {
        (_streams, _clock, _began) = (streams, clock, clock.GetTimestamp());
        var interval = streams.CanRewrite ? TerminalInterval : LogInterval;
        _timer = clock.CreateTimer(_ => Show(), null, interval, interval);
    }

    public void Report(SolveProgress value) => _latest = value;

    public void Dispose()
    {
        _timer.Dispose();
        lock (_gate)
        {
            _isOver = true;
            if (_streams.CanRewrite && _shown is not null)
            {
                _streams.Error.Write(EraseLine);
            }
        }
    }

    private void Show()
    {
        lock (_gate)
        {
            var now = _latest;
            if (_isOver || (!_streams.CanRewrite && now == _shown))
            {
                return;
            }

            // A line that wrapped could not be erased.
            var line = SafeText.Of(Describe(now, _clock.GetElapsedTime(_began)));
            _streams.Error.Write(_streams.CanRewrite ? EraseLine + line[..Math.Min(line.Length, _streams.Width)] : line + "\n");
            _shown = now;
        }
    }

    private static string Describe(SolveProgress now, TimeSpan elapsed)
    {
        var time = string.Create(CultureInfo.InvariantCulture, $"{(int)elapsed.TotalHours}:{elapsed:mm\\:ss}");
        var failures = now.Failures > 0 ? FormattableString.Invariant($" ({now.Failures} failed)") : "";
        var best = now.Objective is null ? "" : $", best {Figures.Of(now.Objective)}{(now.IsFeasible ? "" : " (infeasible)")}";
        return $"{time} {now.Stage}: {Figures.Count(now.Evaluations, "evaluation")}{failures}{best}";
    }
}
