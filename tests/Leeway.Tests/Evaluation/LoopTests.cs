using System.Globalization;
using CsCheck;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway.Tests.Evaluation;

public class LoopTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };

    [Fact]
    public void The_answer_at_a_design_does_not_depend_on_the_designs_before_it() =>
        Gen.Select(Gen.Double[-3, 3].Array[6], Gen.Int[4, 17]).ForAll(40, (designs, digits) =>
        {
            // Between about -1.1 and 1.1 this loop has two stable solutions.
            var problem = Loop(1, (x, y) => [Rounded(x + (3 * Math.Tanh(y[0])), digits)]);
            var space = SpaceOf(problem);

            Assert.All(designs, x => Assert.Equal(SpaceOf(problem).Evaluate([x]).Objective, space.Evaluate([x]).Objective));
        });

    [Fact]
    public void A_linear_loop_is_solved_unless_it_runs_away() =>
        Gen.Select(Gen.Double[-6, 0.98].Array[1, 5], Gen.Double[1.02, 4], Gen.Bool, Gen.Double[-0.2, 0.2].Array[25])
            .ForAll(200, (gains, growth, runsAway, skew) =>
            {
                // The Jacobian is triangular, so its eigenvalues are the gains. Every output is 100 at the solution.
                gains[^1] = runsAway ? growth : gains[^1];
                double[] Sweep(double x, double[] y) => [.. gains.Select((gain, i) =>
                    100 + (gain * (y[i] - 100)) + Enumerable.Range(0, i).Sum(j => skew[(5 * i) + j] * (y[j] - 100)))];
                var problem = Loop(gains.Length, Sweep);

                var design = problem.Evaluate();
                problem.AllowUnstableLoops = true;

                Assert.Equal(runsAway, design.Failure is not null);
                Assert.Equal(100, design.Objective ?? 100, 1e-6);
                Assert.Equal(100, problem.Evaluate().Objective!.Value, 1e-6);
            });

    [Fact]
    public void A_snowball_settles_where_plain_sweeps_do_or_fails_if_they_never_do() =>
        Gen.Select(Gen.Double[0.1, 0.9], Gen.Double[0.0005, 0.01], Gen.Double[0, 3]).ForAll(200, (share, heavy, light) =>
        {
            double Weight(double total) =>
                1500 + (share * total) + (heavy * Math.Pow(total, 1.5)) + (light * Math.Pow(total, 0.6));
            var plain = Enumerable.Range(0, 20_000).Aggregate(1.0, (total, _) => Weight(total));

            var design = Loop(1, (_, y) => [Weight(y[0])]).Evaluate();

            Assert.Equal(double.IsFinite(plain), design.Failure is null);
            Assert.True(design.Objective is not { } found || Math.Abs((found / plain) - 1) < 1e-8);
        });

    [Fact]
    public void A_loop_that_runs_away_says_which_output_does_and_how_to_allow_it()
    {
        var failure = Loop(1, (_, y) => [1500 + (1.2 * y[0])]).Evaluate().Failure;

        Assert.Contains("the loop through 'loop' runs away: 'loop.y0' grows without limit", failure);
        Assert.Contains("allow_unstable_loops", failure);
    }

    [Fact]
    public void A_steep_loop_that_only_oscillates_is_solved() =>
        Gen.Select(Gen.Double[1, 60], Gen.Double[2, 9]).ForAll(60, (steepness, root) =>
        {
            var design = Loop(1, (_, y) => [root - (10 * Math.Tanh(steepness * (y[0] - root)))]).Evaluate();

            Assert.Equal(root, design.Objective!.Value, 1e-8);
        });

    [Fact]
    public void A_recycle_printed_to_four_digits_keeps_to_its_positive_flow() =>
        Gen.Select(Gen.Double[1, 2000], Gen.Double[0.7, 0.98]).ForAll(200, (capacity, share) =>
        {
            // With feed f = 100 + r, the recycle r = share f² / (f + capacity) is a quadratic in f.
            var (a, b) = (1 - share, capacity - 100);
            var expected = ((Math.Sqrt((b * b) + (400 * a * capacity)) - b) / (2 * a)) - 100;

            var found = Loop(1, (_, y) => [Rounded(share * Math.Pow(100 + y[0], 2) / (100 + y[0] + capacity), 4)]).Evaluate();

            Assert.Equal(expected, found.Objective!.Value, 2e-3 * expected / a);
        });

    [Fact]
    public void The_lightest_design_is_not_sought_among_negative_weights()
    {
        // The weight is 1000 / (1 - gain), and the gain is least at x = 2.
        var result = Loop(1, (x, y) => [1000 + ((0.6 + (0.3 * (x - 2) * (x - 2))) * y[0])], start: 1).Solve(Quick);

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(2500, result.Objective!.Value, 0.01);
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A model of one variable and its own outputs, the last of which is the objective.</summary>
    private static Problem Loop(int size, Func<double, double[], double[]> sweep, double start = 0)
    {
        string[] names = [.. Enumerable.Range(0, size).Select(k => $"y{k}")];
        var problem = new Problem();
        problem.Variable("x", start);
        problem.Model(
            "loop",
            new RecordingModel(["x", .. names], names, inputs => sweep(inputs[0], inputs[1..])),
            names.Select(name => (name, $"loop.{name}")).Append(("x", "x")).ToDictionary());
        problem.Minimize($"loop.{names[^1]}");
        return problem;
    }

    private static DesignSpace SpaceOf(Problem problem)
    {
        var compiled = ProblemCompiler.Compile(problem);
        return DesignSpace.Over(new Evaluator(compiled, new(null, 1, null, default)), FreeVariables.Of(compiled));
    }
}
