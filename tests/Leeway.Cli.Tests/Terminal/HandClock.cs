namespace Leeway.Cli.Tests.Terminal;

/// <summary>A clock that moves, and ticks, only when a test says so.</summary>
internal sealed class HandClock : TimeProvider
{
    public long Seconds { get; set; }

    public Action Tick { get; private set; } = () => { };

    public override long TimestampFrequency => 1;

    public override long GetTimestamp() => Seconds;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Tick = () => callback(state);
        return base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }
}
