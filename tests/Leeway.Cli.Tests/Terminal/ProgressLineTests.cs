using Leeway.Cli.Terminal;

namespace Leeway.Cli.Tests.Terminal;

public class ProgressLineTests
{
    private const string Line = "1:01:05 searching: 12 evaluations (2 failed), best 3.5 (infeasible)";

    [Theory]
    [InlineData(false, 0, "")]
    [InlineData(true, 0, "")]
    [InlineData(false, 2, Line + "\n")]
    [InlineData(true, 2, "\r\e[K" + Line + "\r\e[K" + Line + "\r\e[K")]
    public void A_short_run_is_silent_a_log_gets_news_and_a_terminal_is_left_clean(bool isTerminal, int ticks, string expected)
    {
        var clock = new HandClock();
        using var streams = new Streams(TextWriter.Null, new StringWriter()) { CanRewrite = isTerminal };
        using (var progress = new ProgressLine(streams, clock))
        {
            progress.Report(new() { Stage = "searching", Evaluations = 12, Failures = 2, Objective = 3.5 });
            clock.Seconds = 3665;
            for (var i = 0; i < ticks; i++)
            {
                clock.Tick();
            }
        }

        clock.Tick();
        Assert.Equal(expected, streams.Error.ToString());
    }

    [Fact]
    public void The_mode_and_the_locks_are_shown()
    {
        var clock = new HandClock();
        using var streams = new Streams(TextWriter.Null, new StringWriter());
        using var progress = new ProgressLine(streams, clock);
        progress.Report(new() { Stage = "optimise mode", Evaluations = 9, Locked = ["a", "b", "c", "d", "e", "f"] });
        clock.Tick();

        Assert.Equal("0:00:00 optimise mode: 9 evaluations, locked: a, b, c, d and 2 more\n", streams.Error.ToString());
    }

    [Theory]
    [InlineData(2, "note: No design has worked yet: no licence\n")]
    [InlineData(3, "")]
    public void The_cause_is_shown_once_while_every_design_fails(int evaluations, string expected)
    {
        var clock = new HandClock();
        using var streams = new Streams(TextWriter.Null, new StringWriter());
        using var progress = new ProgressLine(streams, clock);
        foreach (var stage in (string[])["a", "b"])
        {
            progress.Report(new() { Stage = stage, Evaluations = evaluations, Failures = 2, FirstFailure = "no licence" });
            clock.Tick();
        }

        var line = $": {evaluations} evaluations (2 failed)\n";
        Assert.Equal($"{expected}0:00:00 a{line}0:00:00 b{line}", streams.Error.ToString());
    }
}
