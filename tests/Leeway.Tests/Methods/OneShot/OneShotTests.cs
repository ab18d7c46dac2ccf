namespace Leeway.Tests.Methods.OneShot;

public class OneShotTests
{
    private const double Free = double.PositiveInfinity;

    private static readonly SolveOptions Bare = new() { Depth = Depth.None };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24), 35, 63, 80, 259, 338];

    [Theory]
    [InlineData(AxisRotation.Measured, 1, 4)]
    [InlineData(AxisRotation.Chord, 1, 3)]
    [InlineData(AxisRotation.Chord, -1, 3)]
    public void The_nearest_point_of_a_sphere_is_found_whichever_way_the_constraint_slopes(
        AxisRotation rotation, int sign, int solutions)
    {
        // With the sign reversed, the first variable points straight down the constraint's slope: Rizk's trap.
        var model = Sphere(sign);
        var problem = model.Problem(3, 0.5, 0.5);
        problem.Minimize("m.f");
        problem.Require("sphere", $"m.g == {9 * sign}");

        var result = problem.Solve(With(new() { Rotation = rotation }));

        AssertMarchedTo(result, 2, 2, 1);
        Assert.Equal(9 * sign, result["m.g"], 9e-6);
        Assert.Equal((rotation, solutions, 0), (result.OneShot!.Rotation, result.OneShot.Solutions, result.OneShot.Recoveries));
        Assert.Equal((model.Iterations, 0), (result.SolverCost!.Iterations, model.Living));
    }

    [Fact]
    public void The_cost_is_a_few_analyses_and_is_stated_truly()
    {
        var (model, cold) = (Sphere(1), Sphere(1));
        var problem = model.Problem(3, 0.5, 0.5);
        problem.Minimize("m.f");
        problem.Require("sphere", "m.g == 9");
        cold.Evaluate([3, 0.5, 0.5], TestContext.Current.CancellationToken);

        var (result, spent) = (problem.Solve(Bare), model.Iterations);
        var measured = problem.Solve(With(new() { MeasureAnalysis = true }));

        var (analyses, oneShot, cost) = ((double)spent / cold.Iterations, measured.OneShot!, measured.SolverCost!);
        Assert.InRange(analyses, 1, 6);
        Assert.Equal((spent, null, null), (result.SolverCost!.Iterations, result.SolverCost.Search, result.OneShot!.MarchCost));
        Assert.Equal(spent, oneShot.MarchIterations + oneShot.SettlingIterations + oneShot.CheckIterations);
        Assert.Equal((spent + cold.Iterations, cold.Iterations), (cost.Iterations, cost.IterationsPerAnalysis));
        Assert.Equal(analyses, cost.Search!.Value, 1e-9);
        Assert.Equal(analyses, (oneShot.MarchCost + oneShot.SettlingCost + oneShot.CheckCost)!.Value, 1e-9);
        Assert.InRange(oneShot.History[^1].Residual, 0, model.Tolerance);
        Assert.Equal(result.Variables, oneShot.History[^1].Variables);
    }

    [Theory]
    [InlineData(Depth.None, null, Status.Feasible)]
    [InlineData(Depth.None, true, Status.Optimal)]
    [InlineData(Depth.Predict, null, Status.Optimal)]
    public void Only_a_design_that_was_checked_is_called_optimal_but_each_has_its_price(Depth depth, bool? check, Status status)
    {
        var problem = Sphere(1).Problem(3, 0.5, 0.5);
        problem.Minimize("m.f");
        problem.Require("sphere", "m.g == 9");

        var result = problem.Solve(new() { Depth = depth, OneShot = new() { Check = check } });

        // The best objective is (6 - √g)², whose slope at 9 is -1.
        Assert.Equal((status, status == Status.Optimal), (result.Status, result.OneShot!.WasChecked));
        Assert.Equal(-1, result.Constraints["sphere"].Price!.Value, 0.01);
    }

    [Theory]
    [InlineData(0, AxisRotation.None)]
    [InlineData(1, AxisRotation.Measured)]
    public void Fixed_axes_serve_a_constraint_on_the_first_variable_and_give_way_for_any_other(double skew, AxisRotation used)
    {
        var problem = new LaggingModel(2, 2, u => [Squares(u, 0, 3), -u[0] - (skew * u[1])]).Problem(2, 1);
        problem.Minimize("m.f");
        problem.Require("plane", "m.g == -1");

        var result = problem.Solve(With(new() { Rotation = AxisRotation.None }));

        AssertMarchedTo(result, skew == 0 ? [1, 3] : [-1, 2]);
        Assert.Equal(used, result.OneShot!.Rotation);
    }

    [Fact]
    public void Rizk_s_sample_constants_give_his_steps()
    {
        // A solver that converges at once makes every step plain: the chord C f across x, and signed steps along y.
        var problem = new LaggingModel(2, 2, u => [Squares(u, 0, 3.5), 0.1 * u[0]]) { Rate = 1 }.Problem(22, 2);
        problem.Minimize("m.f");
        problem.Require("power", "m.g == 1.7");
        var constants = new OneShotOptions
        {
            Units = Axes.Raw,
            Interval = 40,
            Chord = 3,
            FirstSteps = [0.5],
            MaxSteps = [1],
            Damping = false,
            HistoryInterval = 1,
        };

        var result = problem.Solve(With(constants));

        var steps = result.OneShot!.History.SkipWhile(step => step.Variables["x"] == 22).Take(5).ToList();
        Assert.Equal([21, 20, 19.1, 18.47, 18.029], steps.Select(step => Math.Round(step.Variables["x"], 6)));
        Assert.Equal([2.5, 3.1, 3.82, 3.388, 3.6472], steps.Select(step => Math.Round(step.Variables["y"], 6)));
        Assert.Equal(40, steps[1].Iteration - steps[0].Iteration);
        AssertMarchedTo(result, 17, 3.5);
    }

    [Fact]
    public void No_constraint_a_constraint_only_and_a_plain_analysis_are_each_a_case()
    {
        var (free, only, held) =
            (Sphere(1).Problem(1, 1, 1), Sphere(1).Problem(1, 1, 1), Sphere(1).Problem((1, 1, 1), (2, 2, 2), (3, 3, 3)));
        free.Minimize("m.f");
        only.Require("sphere", "m.g == 12");
        held.Minimize("m.f");

        AssertMarchedTo(free.Solve(Bare), 4, 4, 2);
        AssertMarchedTo(only.Solve(Bare), 2, 2, 2);
        var analysis = held.Solve(Bare);
        Assert.Equal((1, 0), (analysis.OneShot!.Solutions, analysis.OneShot.Updates));
        Assert.Equal(14, analysis.Objective!.Value, 1e-8);
        Assert.Equal(1, analysis.SolverCost!.Search!.Value, 0.1);
    }

    [Theory]
    [InlineData(AxisRotation.Measured)]
    [InlineData(AxisRotation.Chord)]
    public void Equalities_inequalities_and_bounds_hold_together_and_no_solution_leaves_the_bounds(AxisRotation rotation)
    {
        var highest = 0.0;
        var model = new LaggingModel(5, 4, u => [Squares(u, 3, 3, 3, 3, 3), u[0] + u[1], u[2] + u[3], u[0] + u[3]])
        {
            OnAdvance = x => highest = Math.Max(highest, x[4]),
        };
        var problem = model.Problem((2, -Free, Free), (1, -Free, Free), (1, -Free, Free), (-1, -Free, Free), (1, 0, 2));
        problem.Minimize("m.f");
        problem.Require("equal", "m.g == 2");
        problem.Require("binds", "-m.h >= -4");
        problem.Require("slack", "1.5 <= m.k <= 9");

        var result = problem.Solve(With(new() { Rotation = rotation }));

        AssertMarchedTo(result, 1, 1, 2, 2, 2);
        Assert.Equal((2, 2), (result["u"], highest));
        Assert.Equal([true, true, false], result.Constraints.Values.Select(constraint => constraint.Active));
        if (rotation == AxisRotation.Measured)
        {
            double?[] prices = [.. result.Constraints.Values.Select(constraint => constraint.Price), result.Bounds["u"].Price];
            Assert.Equal([-4, 2, 0, -2], prices.Select(price => Math.Round(price!.Value, 1)));
        }
    }

    [Fact]
    public void Outputs_with_few_digits_get_a_longer_perturbation()
    {
        var problem = new LaggingModel(2, 2, u => [10 + Squares(u, 3, 3), u[0] + u[1]]) { Digits = 6 }.Problem(1, 2);
        problem.Minimize("m.f");
        problem.Require("sum", "m.g == 4");

        var result = problem.Solve(Bare);

        Assert.Equal(12, result.Objective!.Value, 2e-3);
        Assert.False(result.OneShot!.WasFinishedBySqp);
    }

    [Fact]
    public void Two_solvers_in_a_loop_converge_with_the_design()
    {
        // a = x + b / 2 and b = a / 2 give a = 4 x / 3.
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Model(
            "a", new LaggingModel(2, 1, u => [u[0] + (u[1] / 2)]), new Dictionary<string, string> { ["x"] = "x", ["y"] = "b.f" });
        problem.Model(
            "b", new LaggingModel(1, 1, u => [u[0] / 2]) { Rate = 0.1 }, new Dictionary<string, string> { ["x"] = "a.f" });
        problem.Minimize("(a.f - 4)^2");

        AssertMarchedTo(problem.Solve(Bare), 3);
    }

    [Fact]
    public void The_result_does_not_depend_on_the_jobs()
    {
        var problem = Sphere(1).Problem(3, 0.5, 0.5);
        problem.Minimize("m.f");
        problem.Require("sphere", "m.g <= 9");

        var (one, three) = (problem.Solve(Bare), problem.Solve(Bare with { Jobs = 3 }));

        Assert.Equal(one.Variables, three.Variables);
        Assert.Equal(one.SolverCost, three.SolverCost);
    }

    [Fact]
    public void Auto_picks_it_only_where_it_suits_and_it_refuses_where_it_cannot_work()
    {
        var (mixed, formulas) = (Sphere(1).Problem((0.2, 0, 1), (0.3, 0, 1), (0.5, 0, 1)), new Problem());
        mixed.Minimize("m.f");
        mixed.Mixture("blend", mixed.Variables);
        formulas.Variable("x", 1);
        formulas.Minimize("x^2");
        var asked = Bare with { Method = "one-shot" };

        Assert.NotEqual("one-shot", mixed.Solve(Bare).Method);
        Assert.Contains("mixture", Assert.Throws<ProblemException>(() => mixed.Solve(asked)).Message);
        Assert.Contains("needs an iterative model", Assert.Throws<ProblemException>(() => formulas.Solve(asked)).Message);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_convex_problems_end_where_SQP_ends_on_converged_values(int seed)
    {
        var random = new Random(seed);
        double[] c = [.. Enumerable.Range(0, 16).Select(_ => 0.5 + (2.5 * random.NextDouble()))];
        double[] Outputs(double[] u) =>
        [
            1 + u.Select((value, j) => c[j] * Math.Pow(value - c[4 + j], 2)).Sum() + Math.Pow(u[0] - u[1], 2),
            u.Select((value, j) => c[8 + j] * value).Sum() / c[8..12].Sum(),
            u.Sum(value => value * value),
        ];
        var relation = random.GetItems(["==", "<=", ">="], 1)[0];
        Problem Stated(int lags, double rate)
        {
            var problem =
                new LaggingModel(4, 3, Outputs) { Lags = lags, Rate = rate }.Problem([.. c[12..].Select(x => (x, 0.0, 2.5))]);
            problem.Minimize("m.f");
            problem.Require("plane", $"m.g {relation} 1.4");
            problem.Require("ball", "m.h <= 10");
            return problem;
        }

        var result = Stated(random.Next(1, 4), random.GetItems([0.01, 0.05, 0.5], 1)[0])
            .Solve(With(new() { Rotation = seed % 2 == 0 ? AxisRotation.Chord : AxisRotation.Measured }));

        Assert.True(result is { Status: Status.Feasible, OneShot.WasFinishedBySqp: false }, string.Join(' ', result.Notes));
        Assert.Equal(1, result.Objective!.Value / Stated(1, rate: 1).Solve(Bare with { Method = "sqp" }).Objective!.Value, 2e-4);
    }

    internal static LaggingModel Sphere(int sign) => new(3, 2, u => [Squares(u, 4, 4, 2), sign * Squares(u, 0, 0, 0)]);

    internal static double Squares(double[] point, params double[] centre) =>
        point.Zip(centre, (a, b) => (a - b) * (a - b)).Sum();

    internal static SolveOptions With(OneShotOptions options) => Bare with { OneShot = options };

    /// <summary>The march itself, and no other method, must have found the design.</summary>
    internal static void AssertMarchedTo(Result result, params double[] design)
    {
        Assert.Equal(("one-shot", Status.Feasible, StopReason.Converged), (result.Method, result.Status, result.Stop));
        Assert.False(result.OneShot!.WasChecked || result.OneShot.WasFinishedBySqp);
        Assert.All(design.Zip(result.Variables.Values), pair => Assert.Equal(pair.First, pair.Second, 0.01));
    }
}
