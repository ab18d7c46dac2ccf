using CsCheck;
using static Leeway.Tests.Analysis.Ranges.Cases;

namespace Leeway.Tests.Analysis.Ranges;

public class AloneTests
{
    [Theory]
    [InlineData(false, 1e-8)]
    [InlineData(true, 1e-3)]
    public void An_active_constraint_blocks_one_side_and_the_slope_sets_the_other(bool blackBox, double tolerance)
    {
        var problem = new KnownProblem(Corner, [1, 1], 1) { IsBlackBox = blackBox };
        var range = problem.Analyse(Loss.Absolute(0.2)).Alone["x0"];

        Near(0.2, range.Predicted, tolerance);
        Ends(1, Limit.Constraint, range.Low, 0);
        Assert.Equal("c1", range.Low?.Constraint);
        Ends(1.2, Limit.Loss, range.High, tolerance);
    }

    [Fact]
    public void A_blocked_black_box_costs_no_evaluations()
    {
        var problem = new KnownProblem(x => [0, x[0] + x[1] - 2], [1, 1], 0)
        { IsBlackBox = true, IsAimless = true, Equalities = [1] };

        Ends(1, Limit.Constraint, problem.Analyse(Loss.Percent(1)).Alone["x1"].High, 0);
        Assert.Empty(problem.Seen);
    }

    [Fact]
    public void The_first_crossing_ends_a_range_although_designs_beyond_it_are_acceptable()
    {
        // The quartic keeps the hole, from 0.45 to 0.55, out of sight of any parabola fitted far from it.
        var problem = new KnownProblem(x => [x[0].Squared, Math.Pow(0.05, 4) - (x[0] - 0.5).Squared.Squared], [0], 0);
        var range = problem.Analyse(Loss.Absolute(1)).Alone["x0"];

        Ends(0.45, Limit.Constraint, range.High, 1e-8);
        Ends(-1, Limit.Loss, range.Low, 1e-8);
    }

    [Theory]
    [InlineData(false, 1e-8)]
    [InlineData(true, 1e-2)]
    public void Failures_and_bounds_end_ranges(bool blackBox, double tolerance)
    {
        var problem = new KnownProblem(x => [x[0].Squared + (0 * (0.3 - x[0]).Power(0.5))], [0])
        { IsBlackBox = blackBox, Min = [-0.7] };
        var range = problem.Analyse(Loss.Absolute(1)).Alone["x0"];

        Ends(0.3, Limit.Failure, range.High, tolerance);
        Ends(-0.7, Limit.Bound, range.Low, 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_variable_with_no_effect_has_no_end(bool blackBox)
    {
        var problem = new KnownProblem(x => [1 + x[0].Squared], [0, 5]) { IsBlackBox = blackBox };
        var range = problem.Analyse(Loss.Percent(1)).Alone["x1"];

        Assert.Equal((null, Limit.None, null), (range.Predicted, range.High?.Limit, range.High?.Value));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_constraint_with_no_slope_that_curves_into_the_way_is_not_stepped_over(bool blackBox)
    {
        // Only designs with x1 between 1e-4 and 0.5 from the optimum break the constraint.
        var problem = new KnownProblem(x => [x[0], x[1].Squared - (4 * x[1].Squared.Squared) - x[0]], [0, 0], 1)
        { IsBlackBox = blackBox };

        Ends(1e-4, Limit.Constraint, problem.Analyse(Loss.Absolute(1e-3)).Alone["x1"].High, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_variable_sized_by_its_value_of_almost_0_still_has_ends(bool blackBox)
    {
        var problem = new KnownProblem(x => [1 + x[0].Squared], [1e-17]) { IsBlackBox = blackBox, Scales = [1e-17] };
        var range = problem.Analyse(Loss.Percent(1)).Alone["x0"];

        Near(0.1, range.Predicted, 1e-4);
        Ends(0.1, Limit.Loss, range.High, 2e-4);
    }

    [Fact]
    public void A_quartic_has_no_prediction_but_has_ends()
    {
        var range = new KnownProblem(x => [x[0].Squared.Squared], [0]).Analyse(Loss.Absolute(1e-4)).Alone["x0"];

        Assert.Null(range.Predicted);
        Ends(0.1, Limit.Loss, range.High, 1e-8);
    }

    [Fact]
    public void A_percentage_of_zero_gives_a_note_and_only_the_ends_that_need_no_loss()
    {
        var result = new KnownProblem(x => [.. Rosenbrock(x), x[0] - 3], [1, 1], 0).Analyse(Loss.Percent(1));

        Assert.Equal((null, null, null), (result.Loss, result.Alone["x0"].Predicted, result.Alone["x0"].Low));
        Ends(3, Limit.Constraint, result.Alone["x0"].High, 1e-7);
        Assert.Empty(result.Ridges);
        Assert.Contains("percentage", Assert.Single(result.Notes));
    }

    [Fact]
    public void Predicting_with_exact_derivatives_evaluates_nothing()
    {
        var problem = new KnownProblem(Rosenbrock, [1, 1]);
        var result = problem.Analyse(Loss.Absolute(0.1), depth: Depth.Predict);

        Assert.Equal((null, null, 2), (result.Alone["x0"].Low, result.Ridges[0].Forward, result.Ridges.Count));
        Assert.Empty(problem.Seen);
    }

    [Fact]
    public void Whatever_the_budget_each_end_is_the_finished_one_or_missing()
    {
        var whole = new KnownProblem(Rosenbrock, [1, 1]) { IsBlackBox = true };
        var expected = whole.Analyse(Loss.Absolute(0.1));
        var kept = 0;
        for (var budget = 0; budget < whole.Seen.Count; budget++)
        {
            var result = new KnownProblem(Rosenbrock, [1, 1]) { IsBlackBox = true, Budget = budget }.Analyse(Loss.Absolute(0.1));
            Assert.Contains(result.Notes, note => note.Contains("ran out", StringComparison.Ordinal));
            Assert.All(result.Alone, range => Assert.Contains(range.Value.High, new[] { null, expected.Alone[range.Key].High }));
            kept += result.Alone.Values.Count(range => range.High is not null);
        }

        Assert.True(kept > 0);
    }

    [Theory]
    [InlineData(0, 3e-3, 29)]
    [InlineData(1e-7, 1e-2, 32)]
    [InlineData(1e-4, 2e-2, 40)]
    public void A_noisy_black_box_is_analysed_in_few_evaluations(double noise, double share, int most)
    {
        var problem = new KnownProblem(Rosenbrock, [1, 1]) { IsBlackBox = true, Noise = noise };
        var result = problem.Analyse(Loss.Absolute(0.1));

        Ends(1 + Math.Sqrt(0.001), Limit.Loss, result.Alone["x1"].High, 0.03 * share);
        Near(Math.Sqrt(0.2 / 802), result.Alone["x0"].Predicted, 0.016 * 3 * share);
        Assert.DoesNotContain(result.Ridges, ridge => ridge.Flat);
        Assert.InRange(problem.Seen.Count, 1, most);
        Assert.InRange(problem.Batches, 1, 17);
    }

    [Fact]
    public void Every_end_was_evaluated_and_is_acceptable_and_a_little_beyond_it_is_not()
    {
        Gen.Select(Gen.Double[-1, 1].Array[14], Gen.Double[0.01, 2], Gen.Bool).ForAll(
            200,
            (numbers, loss, blackBox) =>
            {
                var problem = Bowl(numbers, blackBox);
                foreach (var (j, range) in problem.Analyse(Loss.Absolute(loss)).Alone.Values.Index())
                {
                    bool IsAcceptable(double value)
                    {
                        var x = new double[3];
                        x[j] = value;
                        return problem.Truth(x) is var rows && rows[0] <= loss && rows[1] <= 1e-8 && rows[2] <= 0
                            && value >= problem.Min[j];
                    }

                    foreach (var (end, side) in new[] { (range.Low, -1), (range.High, 1) })
                    {
                        var value = Assert.NotNull(end?.Value);
                        Assert.True(value == 0 || problem.Seen.Any(point => point.X[j] == value));
                        Assert.All(Enumerable.Range(0, 11), k => Assert.True(IsAcceptable(value * (k / 10.0))));
                        Assert.False(IsAcceptable(value + (side * (1e-7 + (Math.Abs(value) * (blackBox ? 0.01 : 1e-7))))));
                    }
                }
            });
    }

    /// <summary>A convex problem with its optimum at 0, one constraint with a price, one with room, and lower bounds.</summary>
    private static KnownProblem Bowl(double[] r, bool blackBox)
    {
        HyperDual[] Rows(HyperDual[] x)
        {
            HyperDual Mix(int k) => (r[k] * x[0]) + (r[k + 1] * x[1]) + (r[k + 2] * x[2]);
            var (size, normal) = (x[0].Squared + x[1].Squared + x[2].Squared, x[0] - ((1.5 + r[9]) * x[1]));
            return [(0.1 * size) + Mix(0).Squared + (5 * Mix(3).Squared.Squared) - normal,
                normal + (Math.Abs(r[10]) * x[0].Squared),
                (Mix(6) + 0.5).Squared + (0.1 * size) - 1];
        }

        return new(Rows, [0, 0, 0], 1, 0) { IsBlackBox = blackBox, Min = [r[11] - 1.01, r[12] - 1.01, r[13] - 1.01] };
    }
}
