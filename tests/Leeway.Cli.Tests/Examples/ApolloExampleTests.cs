namespace Leeway.Cli.Tests.Examples;

/// <summary>The burns that targeting finds, beside those that Apollo 11 flew or was given.</summary>
public class ApolloExampleTests
{
    private const double Foot = 0.3048;

    [Theory]
    [InlineData("injection", 10441, "perilune.time", 75.893, 0.1)]
    [InlineData("insertion", 2917.5, "insertion.time", 75.88, 0.05)]
    [InlineData("return", 3279, "entry.time", 195.052, 0.1)]
    [InlineData("abort", 6485, "entry.time", 25.1, 0.001)]
    public void Each_burn_is_within_1_percent_of_the_real_one(string job, double feet, string output, double value, double within)
    {
        var result = Run(job);

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(feet * Foot, result.Number("objective"), 0.01 * feet * Foot);
        Assert.Equal(value, result.Number($"outputs/flight.{output}"), within);
    }

    [Fact]
    public void The_correction_has_the_size_and_direction_of_the_real_one()
    {
        var result = Run("correction");

        // The crew were given 11.8, 0.3 and -17.7 ft/s on these axes, and the burn came to 20.9.
        Assert.Equal(20.9 * Foot, result.Number("outputs/burn"), 0.03 * 20.9 * Foot);
        Assert.Equal(11.8 * Foot, result.Number("variables/forward"), 0.3);
        Assert.Equal(0.3 * Foot, result.Number("variables/normal"), 0.3);
        Assert.Equal(-17.7 * Foot, result.Number("variables/up"), 0.3);
    }

    [Fact]
    public void The_early_abort_has_the_burn_that_the_crew_were_given() => Assert.Equal(
        5357.3 * Foot, Run("abort", "--set", "ignition=4.228", "--set", "deadline=16.056").Number("objective"), 16.0);

    private static Printed Run(string job, params string[] options) =>
        Tool.Run(["run", $"examples/apollo/apollo-{job}.toml", "--json", "--depth", "none", .. options]);
}
