using CsCheck;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.Targeting;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Tests.Methods.Targeting;

/// <summary>The weights, the damped step and the choice of λ, against the report's formulas worked by hand.</summary>
public class StepTests
{
    [Fact]
    public void Weights_come_from_tolerances_and_their_geometric_mean()
    {
        var problem = Plane(1, 1);
        problem.Minimize("x");
        problem.Require("a", "x == 1", tolerance: 0.1);
        problem.Require("b", "y == 1", tolerance: 0.001);
        problem.Require("window", "0 <= x <= 5");
        problem.Require("in other units", "0 <= 1000 * x <= 5000");
        var weights = new Bench(problem, new() { ObjectiveWeight = 3, ConstraintWeights = Only("window", 4) }).Weights;

        Assert.Equal(
            [10, 1000, 200, 0.1], weights.Targets(TargetingMode.Select).Select(target => Math.Round(target.Stiffness, 9)));
        Assert.Equal(3 * 2 * 1e-4, weights.Objective(TargetingMode.Select), 1e-15);
        Assert.Equal(3 * 2 * 256, weights.Objective(TargetingMode.Optimize));
    }

    [Fact]
    public void Without_an_equality_weights_come_from_half_widths_and_the_count_is_1()
    {
        var problem = Plane(1, 1);
        problem.Minimize("x");
        problem.Require("window", "0 <= x <= 4");
        problem.Require("floor", "y >= 2");
        problem.Require("ceiling", "y <= 2.5");
        var weights = new Bench(problem).Weights;

        Assert.Equal([0.5, 4], weights.Targets(TargetingMode.Select).Select(target => target.Stiffness));
        Assert.Equal(256, weights.Objective(TargetingMode.Optimize));
    }

    [Fact]
    public void The_step_solves_the_report_s_normal_equations() => Gen.ULong.ForAll(
        40,
        seed =>
        {
            var (random, problem) = (new SeededGenerator(seed), Plane(1, 1));
            var (lambda, reluctance) = (Math.Pow(10, random.Between(-3, 3)), random.Between(0.1, 10));
            var (normal, right) = (Matrix.FromRows([[lambda * reluctance, 0], [0, lambda]], 2), new double[2]);
            for (var k = 0; k < 3; k++)
            {
                double[] row = [random.Between(-2, 2), random.Between(-2, 2)];
                var (wanted, tolerance) = (random.Between(-2, 2), random.Between(0.1, 1));
                var rule = FormattableString.Invariant($"{row[0]:R} * x + {row[1]:R} * y == {wanted:R}");
                problem.Require($"c{k}", rule, tolerance);
                normal.AddOuter(1 / (tolerance * tolerance), row, row);
                Vectors.AddScaled(right, (wanted - row[0] - row[1]) / (tolerance * tolerance), row);
            }

            var bench = new Bench(problem, new() { VariableWeights = Only("x", reluctance) });
            var step = Vectors.Step(bench.Step.Solve(lambda, bench.Start)!, -1, bench.Start.X);

            Assert.InRange(Vectors.Largest(Vectors.Step(normal.Times(step), -1, right)), 0, 1e-9);
        });

    [Fact]
    public void The_step_keeps_digits_that_normal_equations_would_lose()
    {
        // The weights are 1e20 apart, so the light equation would vanish from PᵀWP altogether.
        var problem = Plane(1, 1);
        problem.Require("light", "x - y == 0.5", tolerance: 1e-2);
        problem.Require("heavy", "x + y == 3", tolerance: 1e-12);
        var bench = new Bench(problem);

        Assert.Equal([1.75, 1.25], bench.Step.Solve(1e-9, bench.Start)!.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void A_variable_stops_at_its_bound_and_the_others_make_up_for_it()
    {
        var problem = new Problem();
        problem.Variable("x", 1, max: 1.1);
        problem.Variable("y", 1);
        problem.Require("sum", "x + y == 3");
        var bench = new Bench(problem);

        Assert.Equal([1.1, 1.9], bench.Step.Solve(1e-3, bench.Start)!.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void The_guard_raises_lambda_by_eights_and_spends_no_run()
    {
        var problem = Plane(1, 1);
        problem.Variables[0].Step = 1e-6;
        problem.Require("far", "x == 2", tolerance: 1e-3);
        var bench = new Bench(problem);
        var better = bench.Damping.FindImprovement(bench.Step, tryOnce: false)!;

        // The step is 1e6 / (1e6 + λ), which is first under 65536e-6 at λ = 4096 · 8^4.
        Assert.Equal(4096 * Math.Pow(8, 4), bench.Damping.Lambda);
        Assert.Equal(1 + (1e6 / (1e6 + bench.Damping.Lambda)), better.X[0], 1e-12);
        Assert.Equal(2, bench.Ledger.Count);
    }

    [Theory]
    [InlineData(9, 1024, 1024)]
    [InlineData(1.07, 1024, 2048)]
    [InlineData(1.03, 2048, 4096)]
    public void Sizing_halves_lambda_twice_and_keeps_the_last_good_step(double failsBeyond, double lambda, double lambdaOfStep)
    {
        var problem = Plane(1, 1);
        problem.Require("far", FormattableString.Invariant($"x + 0 * sqrt({failsBeyond} - x) == 2"), tolerance: 0.1);
        var bench = new Bench(problem);
        var best = bench.Damping.TryLongerSteps(bench.Step, bench.Damping.FindImprovement(bench.Step, tryOnce: false)!);

        Assert.Equal(lambda, bench.Damping.Lambda);
        Assert.Equal(1 + (100 / (100 + lambdaOfStep)), best.X[0], 1e-12);
    }

    [Fact]
    public void An_update_of_the_partials_accounts_for_the_step_and_changes_nothing_across_it()
    {
        var problem = Plane(1, 1);
        problem.Require("curved", "x^2 + 3 * y == 9");
        var bench = new Bench(problem);
        bench.Partials.Update(bench.Start, bench.Space.Evaluate([3, 1]));

        Assert.Equal([4, 3], bench.Partials.Matrix.Row(1).ToArray());
    }

    private static Dictionary<string, double> Only(string name, double weight) => new() { [name] = weight };

    private static Problem Plane(double x, double y)
    {
        var problem = new Problem();
        problem.Variable("x", x);
        problem.Variable("y", y);
        return problem;
    }

    /// <summary>The parts of a first iteration of select mode, without the objective.</summary>
    private sealed class Bench
    {
        public Bench(Problem problem, TargetingOptions? options = null)
        {
            var compiled = ProblemCompiler.Compile(problem);
            Space = DesignSpace.Over(new Evaluator(compiled, Ledger), FreeVariables.Of(compiled));
            Start = Space.Evaluate(Space.Free.Start);
            var scales = new Scales(Space, Start.X);
            Partials = new(Space, scales);
            Assert.True(Partials.Measure(Start));
            Weights = new(Space, Start, Partials.Measured, scales.Values, options ?? new());
            Step = new(Space, Start, Partials, new(Weights.Targets(TargetingMode.Select), 0.5, 0), Weights.Variables);
            Damping = new(Space, Weights.Steps);
        }

        public EvaluationBudget Ledger { get; } = new(null, 1, null, CancellationToken.None);

        public DesignSpace Space { get; }

        public Point Start { get; }

        public Partials Partials { get; }

        public Weights Weights { get; }

        public DampedStep Step { get; }

        public Damping Damping { get; }
    }
}
