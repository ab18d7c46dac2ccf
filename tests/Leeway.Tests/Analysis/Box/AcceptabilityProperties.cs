using CsCheck;
using static System.FormattableString;

namespace Leeway.Tests.Analysis.Box;

/// <summary>On random problems, everything that the analysis reports is judged again by plain arithmetic.</summary>
public class AcceptabilityProperties
{
    private const double Bound = 2;

    private static readonly Gen<Case> Cases =
        from size in Gen.Int[2, 5]
        from count in Gen.Int[0, 3]
        from objective in Rows(size, least: 0.5, level: 0)
        from constraints in Rows(size, least: -0.3, level: -0.3).Array[count]
        from loss in Gen.Int[1, 50]
        select new Case(objective, constraints, loss / 100.0);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_range_and_box_is_acceptable(bool isBlackBox)
    {
        var boxes = 0;
        Cases.ForAll(40, example =>
        {
            var result = example.State(isBlackBox).Solve(new() { Depth = Depth.Full, Loss = Loss.Absolute(example.Loss) });
            if (result.Status == Status.Optimal)
            {
                CheckRanges(example, result);
                boxes += CheckBox(example, result) ? 1 : 0;
            }
        });

        Assert.InRange(boxes, 36, 40);
    }

    private static void CheckRanges(Case example, Result result)
    {
        foreach (var (name, range) in result.Leeway.Readjusted)
        {
            var alone = result.Leeway.Alone[name];
            Assert.True(range.Low?.Value <= alone.Low?.Value && alone.High?.Value <= range.High?.Value);
            foreach (var (end, held) in new[] { (range.Low, alone.Low), (range.High, alone.High) })
            {
                Assert.Equal(end?.Value, end?.At?[name]);
                example.AssertAcceptable([.. end?.At?.Values ?? []], result);
                example.AssertAcceptable(
                    [.. result.Variables.Select(pair => pair.Key == name ? held?.Value ?? double.NaN : pair.Value)], result);
            }
        }

        foreach (var (name, change) in result.Leeway.Tightening.Constraints)
        {
            double[] design = [.. change.Verified?.At?.Values ?? []];
            example.AssertAcceptable(design, result);
            Assert.True(example.Constraints[name[1] - '0'].At(design) <= change.Verified?.Value + 1e-6);
        }
    }

    private static bool CheckBox(Case example, Result result)
    {
        var (sides, random) = (result.Leeway.Box.Values.ToList(), new Random(1));
        for (var k = 0; k < 3000 && sides.Count > 0; k++)
        {
            example.AssertAcceptable(
                [.. sides.Select(side =>
                    Math.Clamp(side.Low + ((side.High - side.Low) * ((3 * random.NextDouble()) - 1)), side.Low, side.High))],
                result);
        }

        return sides.Count > 0;
    }

    private static Gen<Row> Rows(int size, double least, double level) =>
        from slopes in Hundredths(-1, 1).Array[size]
        from curvatures in Hundredths(least, least + 1).Array[size]
        from wave in Hundredths(-1, 1).Array[size]
        select new Row(level, slopes, curvatures, wave);

    private static Gen<double> Hundredths(double low, double high) =>
        Gen.Int[(int)(100 * low), (int)(100 * high)].Select(k => k / 100.0);

    /// <summary>A quadratic, convex or not, with a ripple that couples the variables.</summary>
    private sealed record Row(double Level, double[] Slopes, double[] Curvatures, double[] Wave)
    {
        public string Formula => Invariant($"{Level} + ")
            + string.Join(" + ", Slopes.Select((slope, j) => Invariant($"({slope}) * x{j} + ({Curvatures[j]}) * x{j}^2")))
            + $" + 0.2 * sin({string.Join(" + ", Wave.Select((rate, j) => Invariant($"2 * ({rate}) * x{j}")))})";

        public double At(double[] x) => Level + x.Select((value, j) => value * (Slopes[j] + (Curvatures[j] * value))).Sum()
            + (0.2 * Math.Sin(x.Select((value, j) => 2 * Wave[j] * value).Sum()));
    }

    private sealed record Case(Row Objective, Row[] Constraints, double Loss)
    {
        public Problem State(bool isBlackBox)
        {
            var problem = new Problem();
            var variables = Objective.Slopes.Select((_, j) => problem.Variable($"x{j}", 0.1, -Bound, Bound)).ToArray();
            Func<Design, double> Hidden(Row row) => design => row.At([.. variables.Select(variable => design[variable])]);
            if (isBlackBox)
            {
                problem.Minimize(Hidden(Objective));
                Constraints.Index().ToList().ForEach(entry => problem.Require($"c{entry.Index}", Hidden(entry.Item), atMost: 0));
                return problem;
            }

            problem.Minimize(Objective.Formula);
            Constraints.Index().ToList().ForEach(entry => problem.Require($"c{entry.Index}", $"{entry.Item.Formula} <= 0"));
            return problem;
        }

        public void AssertAcceptable(double[] x, Result result)
        {
            Assert.Equal(Objective.Slopes.Length, x.Length);
            Assert.InRange(Objective.At(x), double.NegativeInfinity, (result.Objective ?? double.NaN) + Loss + 1e-12);
            Assert.True(Array.TrueForAll(Constraints, row => row.At(x) <= 1e-6)
                && Array.TrueForAll(x, value => Math.Abs(value) <= Bound));
        }
    }
}
