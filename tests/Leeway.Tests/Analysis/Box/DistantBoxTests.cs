namespace Leeway.Tests.Analysis.Box;

/// <summary>A common-emitter amplifier of least power, whose optimum is hemmed in by its constraints.</summary>
public class DistantBoxTests
{
    private static readonly (string Name, double Start, double Min, double Max, double Tolerance)[] Resistors =
    [
        ("R1", 47e3, 1e3, 1e6, 7500), ("R2", 10e3, 1e3, 1e6, 1500), ("RC", 3300, 100, 1e5, 165), ("RE1", 100, 10, 1e4, 4.5),
        ("RE2", 820, 10, 1e4, 60),
    ];

    /// <summary>Those of the values of <see cref="Circuit"/> that follow the power.</summary>
    private static readonly double[] Floors = [25, -27, 1e6, 5000, 3, 1, 2, 0.1];

    [Fact]
    public void A_box_that_fits_only_far_from_the_optimum_is_found()
    {
        var problem = new Problem();
        var variables = Array.ConvertAll(Resistors, each => problem.Variable(each.Name, each.Start, each.Min, each.Max));
        problem.Minimize(d => Circuit([.. variables.Select(variable => d[variable])])[0]);
        foreach (var (k, floor) in Floors.Index())
        {
            problem.Require($"c{k}", d => Circuit([.. variables.Select(variable => d[variable])])[k + 1], atLeast: floor);
        }

        var result = problem.Solve(new()
        {
            Depth = Depth.Full,
            Loss = Loss.Percent(100),
            BoxTolerances = Resistors.ToDictionary(each => each.Name, each => each.Tolerance),
        });

        Assert.Equal(Resistors.Length, result.Leeway.Box.Count);
        var sides = Array.ConvertAll(Resistors, each => result.Leeway.Box[each.Name]);
        Assert.All(Resistors.Zip(sides), pair => Assert.True(pair.Second.High - pair.Second.Low > 1.999 * pair.First.Tolerance));
        for (var node = 0; node < Math.Pow(5, sides.Length); node++)
        {
            var values =
                Circuit([.. sides.Select((side, j) => double.Lerp(side.Low, side.High, node / (int)Math.Pow(5, j) % 5 / 4.0))]);
            Assert.InRange(values[0], 0, 2 * result.Objective ?? 0);
            Assert.All(Floors.Index(), floor => Assert.True(values[floor.Index + 1] >= floor.Item));
        }
    }

    /// <summary>
    /// Power, gain and its negative, bandwidth, input impedance, three voltages, and the divider's share of current.
    /// </summary>
    private static double[] Circuit(double[] resistors)
    {
        var (r1, r2, rc, re1, re2) = (resistors[0], resistors[1], resistors[2], resistors[3], resistors[4]);
        var (divider, load, bleed) = (r1 * r2 / (r1 + r2), rc * 1e4 / (rc + 1e4), 12 / (r1 + r2));
        var current = ((bleed * r2) - 0.65) / (re1 + re2 + (divider / 130));
        var emitter = re1 + (0.026 / current);
        var impedance = 1 / ((1 / divider) + (1 / (150 * emitter)));
        var gain = 20 * Math.Log10(load / emitter * impedance / (impedance + 600));
        return
        [
            12000 * (current + bleed), gain, -gain, 1 / (Math.Tau * 58e-12 * load), impedance, 12 - (current * (rc + re1 + re2)),
            current * (re1 + re2), current * rc, bleed / current,
        ];
    }
}
