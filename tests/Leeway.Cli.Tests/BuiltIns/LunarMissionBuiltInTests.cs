namespace Leeway.Cli.Tests.BuiltIns;

public class LunarMissionBuiltInTests
{
    [Theory]
    [InlineData("'1969-07-16 13:32'")]
    [InlineData("'1969-07-16T13:32:00.0Z'")]
    [InlineData("'1969-07-16 09:32:00-04:00'")]
    public void An_epoch_may_be_written_in_several_ways(string epoch)
    {
        var flown = Tool.RunText("eval", Study(epoch, "{ pass = { at = 'periapsis', body = 'moon' } }"), "--json");

        // SciPy's, on Astropy's Moon and Sun.
        Assert.Equal(345.75, flown.Number("outputs/m.pass.altitude"), 1.0);
    }

    [Theory]
    [InlineData("1969-07-16", "{ a.after = 1 }", "'models.m.epoch' must be a date and time in quotes")]
    [InlineData("'16/07/1969'", "{ a.after = 1 }", "'models.m.epoch' must be a date and time in quotes")]
    [InlineData("'1869-07-16'", "{ a.after = 1 }", "the epoch must be from 1950 to 2100")]
    [InlineData("'1969-07-16'", "{}", "a mission needs at least one event")]
    [InlineData("'1969-07-16'", "{ a.dv_up = 1 }", "'models.m.events.a' does not say when it happens")]
    [InlineData("'1969-07-16'", "{ a = { time = 1, after = 2 } }", "has both 'time' and 'after'")]
    [InlineData("'1969-07-16'", "{ 'a b'.after = 1 }", "'a b' cannot be a name")]
    [InlineData("'1969-07-16'", "{ a.at = 'periapse' }", "periapsis")]
    [InlineData("'1969-07-16'", "{ a.after = 'nothing' }", "nothing")]
    public void A_mistake_is_refused_with_its_cause(string epoch, string events, string cause)
    {
        var printed = Tool.RunText("eval", Study(epoch, events));

        Assert.Equal(2, printed.Exit);
        Assert.Contains(cause, printed.Error);
    }

    private static string Study(string epoch, string events) => $$"""
        variables.x = 1531.62
        minimize = "x"
        [models.m]
        use = "lunar-mission"
        epoch = {{epoch}}
        events = {{events}}
        [models.m.inputs]
        time = "96298.7 / 3600"
        latitude = 5.99
        longitude = -11.16
        altitude = 202748.3
        speed = "x"
        path_angle = 77.05
        heading = 120.88
        """;
}
