namespace Leeway.Cli.Tests.Examples;

/// <summary>
/// The README's design, solved a second way. The ends' foam has a closed form; the two binding constraints fix the diameter
/// and height for each wall thickness; and a ternary search over that thickness finds the rest.
/// </summary>
public class HotWaterTankTests
{
    /// <summary>What it costs, over 15 years, to lose heat through foam with a shape factor of 1 m.</summary>
    private const double HeatCost = 0.10 * 15 * 8.76 * 0.035 * 45;

    private static readonly double EndFoam = Math.Sqrt(HeatCost / 450);

    private readonly Printed result = Tool.Run("run", "examples/hot-water-tank.toml", "--json");

    [Fact]
    public void The_optimum_and_its_prices_agree_with_a_search_in_one_variable()
    {
        var (wall, cost) = Best(litres: 800, doorway: 0.95);

        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(cost, result.Number("objective"), 1e-2);
        Assert.Equal(wall, result.Number("variables/wall_foam"), 1e-5);
        Assert.Equal(EndFoam, result.Number("variables/end_foam"), 1e-4);
        Assert.Equal((Best(801, 0.95).Cost - Best(799, 0.95).Cost) / 2, result.Number("constraints/litres/price"), 1e-3);
        Assert.Equal((Best(800, 0.9501).Cost - Best(800, 0.9499).Cost) / 2e-4, result.Number("constraints/doorway/price"), 0.5);
        Assert.Equal(0, result.Number("constraints/ceiling/price"));
    }

    [Fact]
    public void The_range_of_the_end_foam_is_where_a_quadratic_equation_puts_it()
    {
        // Each m² of the ends costs 450 t + HeatCost / t, which may rise to the least cost plus its share of the loss.
        var (wall, cost) = Best(litres: 800, doorway: 0.95);
        var allowed = 2 * Math.Sqrt(450 * HeatCost) + 0.01 * cost / (Math.PI * Math.Pow(0.95 - 2 * wall, 2) / 2);
        var thinnest = (allowed - Math.Sqrt(allowed * allowed - 1800 * HeatCost)) / 900;

        Assert.Equal(thinnest, result.Number("leeway/alone/end_foam/low/value"), 1e-5);
        Assert.Equal("constraint:doorway", result.Text("leeway/alone/wall_foam/high/limit"));
        Assert.Equal(2, result["leeway/ridges"].GetArrayLength());
    }

    private static (double Wall, double Cost) Best(double litres, double doorway)
    {
        var (low, high) = (0.01, 0.3);
        while (high - low > 1e-9)
        {
            var third = (high - low) / 3;
            var isLower = Cost(low + third, litres, doorway) < Cost(high - third, litres, doorway);
            (low, high) = isLower ? (low, high - third) : (low + third, high);
        }

        return (low, Cost(low, litres, doorway));
    }

    private static double Cost(double wall, double litres, double doorway)
    {
        var (inner, outer) = (doorway / 2 - wall, doorway / 2);
        var end = Math.PI * inner * inner;
        var eachMetre = 2 * Math.PI * (180 * inner + HeatCost / Math.Log(outer / inner)) + 450 * (Math.PI * outer * outer - end);
        return eachMetre * litres / 1000 / end + 2 * end * (180 + 450 * EndFoam + HeatCost / EndFoam);
    }
}
