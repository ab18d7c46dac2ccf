using Leeway.Methods.Mixtures;

namespace Leeway.Tests.Methods.Mixtures;

public class PeakSearchTests
{
    [Fact]
    public void The_slope_and_one_trial_find_the_peak_of_a_parabola()
    {
        var (search, tried) = Searching(x => x * (0.6 - x), slope: 0.6, 1);

        Assert.Equal(0.3, search.Best.X, 1e-12);
        Assert.Equal(2, tried.Count);
    }

    [Fact]
    public void A_cubic_step_finds_the_peak_of_a_cubic()
    {
        var (search, tried) = Searching(x => x - (x * x * x), slope: 1, 0.5, 0.7);

        Assert.Equal(1 / Math.Sqrt(3), search.Best.X, 1e-12);
        Assert.InRange(tried.Count, 3, 4);
    }

    [Fact]
    public void The_midpoint_shakes_off_a_far_end_that_parabolas_would_keep()
    {
        // As in the report's figure 7, the best point and the vertex are both near one end of the bracket, 0 to 1.
        var (search, tried) = Searching(x => Math.Min(x, 1.08 - (x / 5)), slope: null, 0.95, 1);

        Assert.Equal(0.5, tried[2], 1e-12);
        Assert.Equal(0.9, search.Best.X, 2e-3);
    }

    [Fact]
    public void A_line_that_still_rises_ends_on_its_limiting_plane() =>
        Assert.Equal(1, Searching(x => x, slope: 1, 0.01).Search.Best.X);

    [Fact]
    public void Failures_are_backed_away_from()
    {
        var (search, _) = Searching(x => x > 0.05 ? double.NegativeInfinity : x * (0.06 - x), slope: 0.06, 1);

        Assert.Equal(0.03, search.Best.X, 1e-9);
    }

    private static (PeakSearch Search, List<double> Tried) Searching(
        Func<double, double> height, double? slope, params double[] firsts)
    {
        List<double> tried = [];
        var search = new PeakSearch(Recorded, 0, 1) { Slope = slope, Negligible = 1e-12 };
        search.Add(0, 0);
        Array.ForEach(firsts, search.Try);
        search.Run(rounds: 20);
        return (search, tried);

        double Recorded(double x)
        {
            tried.Add(x);
            return height(x);
        }
    }
}
