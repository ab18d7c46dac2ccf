using System.Globalization;
using static Leeway.Tests.Analysis.Ranges.Cases;

namespace Leeway.Tests.Analysis.Ranges;

/// <summary>The leeway as a user gets it: after a real search, with the slopes and noise that the search found.</summary>
public class SolvedProblemTests
{
    [Theory]
    [InlineData(17, 5e-3)]
    [InlineData(7, 2e-2)]
    public void A_cantilever_that_prints_few_digits_has_the_ranges_of_the_exact_one(int digits, double share)
    {
        double[] loads = [61, 37, 19, 7, 1];
        double Printed(double value) => double.Parse(
            value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var problem = new Problem();
        var heights = loads.Select((_, j) => problem.Variable($"h{j}", start: 5, min: 0.01, max: 100)).ToArray();
        problem.Minimize(x => Printed(heights.Sum(h => x[h])));
        problem.Require("deflection", x => Printed(heights.Zip(loads, (h, load) => load / Math.Pow(x[h], 3)).Sum()), atMost: 1);

        var result = problem.Solve(new() { Depth = Depth.Verify });

        // At the optimum each height is proportional to the fourth root of its load.
        var loss = 0.01 * Math.Pow(loads.Sum(load => Math.Pow(load, 0.25)), 4.0 / 3);
        Assert.Equal((5, 4), (result.Leeway.Alone.Count, result.Leeway.Ridges.Count));
        foreach (var (name, range) in result.Leeway.Alone)
        {
            Ends(result[name], Limit.Constraint, range.Low, share * loss);
            Ends(result[name] + loss, Limit.Loss, range.High, share * loss);
        }

        Assert.All(result.Leeway.Ridges, ridge => Ends(1, Limit.Loss, ridge.Forward, 0.2));
        Assert.InRange(result.Evaluations.Analysis, 1, 100);
    }
}
