using Leeway.Cli.Terminal;

namespace Leeway.Cli.Tests.Terminal;

public class InterruptTests
{
    [Fact]
    public void A_signal_that_is_sent_twice_at_once_is_one_request_and_a_later_one_ends_the_process()
    {
        var clock = new HandClock();
        using var interrupt = new Interrupt(TextWriter.Null, clock);

        Assert.True(interrupt.Survives());
        Assert.True(interrupt.Token.IsCancellationRequested);
        Assert.True(interrupt.Survives());
        clock.Seconds = 1;
        Assert.False(interrupt.Survives());
    }
}
