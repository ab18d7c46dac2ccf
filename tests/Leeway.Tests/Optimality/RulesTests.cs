using System.Globalization;
using System.Text.RegularExpressions;
using CsCheck;
using static System.FormattableString;

namespace Leeway.Tests.Optimality;

/// <summary>What every result promises, on problems whose answers are known in closed form.</summary>
public partial class RulesTests
{
    private static readonly SolveOptions Quick = new() { Depth = Depth.None };
    private static readonly string[] Small = ["hs6", "hs10", "hs12", "hs14", "hs40", "hs42", "hs52", "hs78"];

    [Fact]
    public void An_optimum_never_rests_on_a_threshold_that_matters() =>
        Gen.Select(Gen.Double[0, 4], Gen.Double[-4, 0], Gen.Int[5, 17]).ForAll(40, (decades, scatter, digits) =>
        {
            // A line through four points. Residuals in the pattern + - - + are orthogonal to it, so their squares are the best.
            var (spacing, miss) = (Math.Pow(10, decades), Math.Pow(10, scatter));
            double[] signs = [1, -1, -1, 1];
            var (problem, _) = Hide(["misfit"], [(1, null, null), (1, null, null)], x => [Printed(
                signs.Select((sign, k) => Math.Pow(x[0] + (x[1] * k * spacing) - (50 - (3 * k) + (sign * miss)), 2)).Sum(),
                    digits)]);
            problem.Minimize("m.misfit");

            var result = problem.Solve(Quick);

            if (result.Status == Status.Optimal)
            {
                Assert.InRange(result.Objective!.Value / (4 * miss * miss), 0.999, 1.002);
                Assert.InRange(Threshold(result), 0, 1.05e-3 * result.Objective.Value);
            }
            else
            {
                Assert.Equal(Status.Feasible, result.Status);
                Assert.True(digits < 12, result.Message);
            }
        });

    [Fact]
    public void A_stiff_variable_does_not_excuse_the_other_at_an_optimum_of_zero()
    {
        // Brown's badly scaled function is 0 at (1e6, 2e-6).
        var result = new Benchmark("(x1 - 1e6)^2 + (x2 - 2e-6)^2 + (x1 * x2 - 2)^2", [1, 1], 0).Hidden().Problem.Solve(Quick);

        Assert.InRange(result.Objective!.Value, 0, result.Status == Status.Optimal ? 1e-13 : 1e-6);
    }

    [Theory]
    [InlineData("5 + exp(-x1) + (x2 - 1)^2")]
    [InlineData("2 + 1 / x1 + (x2 - 1)^2")]
    [InlineData("3 - exp(-(x1 - 60)^2 - x2^2)")]
    public void A_plateau_is_no_optimum(string objective)
    {
        var benchmark = new Benchmark(objective, [1, 2], 0);

        Assert.NotEqual(Status.Optimal, benchmark.Formulas().Solve(Quick).Status);
        Assert.NotEqual(Status.Optimal, benchmark.Hidden().Problem.Solve(Quick).Status);
    }

    [Fact]
    public void A_plateau_is_no_optimum_when_its_slope_lies_close_to_a_bound()
    {
        // The best value is 1, at 0.5. From 2,000 only the bound itself shows that x1 matters.
        var result =
            (new Benchmark("1 + (exp(-2 * x1) - exp(-1))^2 + (x2 - 1)^2", [2000, 3], 1) { Min = -4 }).Formulas().Solve(Quick);

        Assert.True(result.Status != Status.Optimal || result.Objective < 1 + 1e-8, result.Message);
    }

    [Fact]
    public void A_variable_that_starts_on_a_plateau_is_brought_back() =>
        new Benchmark("1 + (x1 * (1 - exp(-100 * x2)) - 3)^2 + (x1 * (1 - exp(-300 * x2)) - 5.25)^2", [1, 1], 1).Verify();

    [Fact]
    public void A_noisy_inequality_is_met_as_printed_and_no_better_design_is_lost() =>
        Gen.Select(Gen.Double[50, 500], Gen.Int[3, 7], Gen.Int[15, 200]).ForAll(60, (limit, digits, budget) =>
        {
            // The lightest rectangle whose stress is within the limit is as thin as it may be.
            double[] Beam(double[] x) => [Printed(x[0] * x[1], digits), Printed(6000 / (x[0] * x[1] * x[1]), digits)];
            var (problem, model) = Hide(["area", "stress"], [(5, 1, 20), (15, 1, 20)], Beam);
            problem.Minimize("m.area");
            problem.Require("stress", Invariant($"m.stress <= {limit:R}"));

            var result = problem.Solve(Quick with { MaxEvaluations = budget });

            var outputs = Beam([result["x1"], result["x2"]]);
            Assert.Equal(outputs[0], result.Objective);
            Assert.True(result.Constraints["stress"].Met);
            Assert.InRange(outputs[1], 0, limit * (1 + 1e-6));
            var best = model.Requests.Select(Beam).Where(seen => seen[1] <= limit).Min(seen => seen[0]);
            Assert.InRange(outputs[0], 0, best + (result.Status == Status.Optimal ? 1.05 * Threshold(result) : 0));
            Assert.True(result.Stop == StopReason.Budget || outputs[0] < 1.03 * Math.Sqrt(6000 / limit), result.Message);
        });

    [Theory]
    [InlineData(30, Status.Infeasible)]
    [InlineData(90, Status.Optimal)]
    public void A_small_limit_is_kept_like_any_other(double failsAbove, Status expected)
    {
        // The leak is within its limit from a force of 60.
        var model = new RecordingModel(["f"], ["leak"], x => x[0] > failsAbove ? null : [Printed(3e-6 / x[0], 4)]);
        var problem = new Problem();
        problem.Variable("f", 10, 1, 100);
        problem.Model("seal", model, new Dictionary<string, string> { ["f"] = "f" });
        problem.Minimize("1000 + f");
        problem.Require("tight", "seal.leak <= 5e-8");

        var result = problem.Solve(Quick);

        Assert.False(problem.Evaluate().Constraints["tight"].Met);
        Assert.Equal(expected, result.Status);
        Assert.Equal(result["seal.leak"] <= 5e-8, result.Constraints["tight"].Met);
    }

    [Fact]
    public void The_variables_are_the_values_that_the_model_received() => Gen.Double[40, 400].ForAll(30, limit =>
    {
        var model = new WholeInputs();
        var problem = new Problem();
        problem.Variable("bolts", 28, 1.4, 30);
        problem.Model("m", model, new Dictionary<string, string> { ["n"] = "bolts" });
        problem.Minimize("4.5 * bolts");
        problem.Require("stress", Invariant($"m.stress <= {limit:R}"));

        var result = problem.Solve(Quick);

        Assert.Equal(Math.Ceiling(1000 / limit), result["bolts"]);
        Assert.Equal(4.5 * result["bolts"], result.Objective);
    });

    [Fact]
    public void A_rounded_variable_does_not_keep_the_others_from_their_best()
    {
        var problem = new Problem();
        problem.Variable("bolts", 20, 2, 30);
        problem.Variable("area", 3, 1, 5);
        problem.Model("m", new WholeInputs(), new Dictionary<string, string> { ["n"] = "bolts" });
        problem.Minimize("bolts + 6 * area");
        problem.Require("stress", "m.stress / area <= 37");

        var result = problem.Solve(Quick);

        Assert.Equal(1000 / (37 * result["bolts"]), result["area"], 1e-5);
        Assert.InRange(result["bolts"], 11, 15);
    }

    [Fact]
    public void A_target_beyond_the_wrap_of_an_angle_is_found()
    {
        var (problem, _) = Hide(["angle"], [(1, 0, 40)], x => [(320 + (9 * x[0])) % 360]);
        problem.Require("aim", "m.angle == 25");

        Assert.Equal(65.0 / 9, problem.Solve(Quick)["x1"], 1e-4);
    }

    [Fact]
    public void A_peak_that_starts_far_from_its_data_is_brought_to_them()
    {
        (int At, double Height)[] data = [(19, 1), (20, 4), (21, 1)];
        var misfit = string.Join(
            " + ", data.Select(point => Invariant($"(x1 * exp(-((x2 - {point.At}) / x3)^2) - {point.Height})^2")));

        Assert.Equal(0, new Benchmark(misfit, [3, 26, 1], 0).Formulas().Solve(Quick).Objective!.Value, 1e-12);
    }

    [Fact]
    public void The_answer_does_not_depend_on_origins_units_order_or_repeats() => Gen.Select(
        Gen.Int[0, Small.Length - 1].Select(k => Small[k]),
        Gen.Int[8, 22].Array[5], Gen.Int[-20, 20].Array[5], Gen.Bool).ForAll(48, (name, origins, units, isHidden) =>
        {
            var known = Benchmark.All[name];
            var size = known.Start.Length;
            double Origin(int j) => Math.ScaleB(origins[j] % 2 == 0 ? 1 : -1, origins[j]);
            string Disguise(string formula) => Name().Replace(formula, match =>
                int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) - 1 is var j
                    ? Invariant($"(x{size - j} * {Math.ScaleB(1, units[j]):R} - ({Origin(j):R}))")
                    : "");
            var disguised = new Benchmark(
                Disguise(known.Objective),
                [.. known.Start.Select((value, j) => Math.ScaleB(value + Origin(j), -units[j])).Reverse()],
                known.Best,
                [.. known.Rules.Append(known.Rules[0]).Select(Disguise)]);

            disguised.AssertSolved((isHidden ? disguised.Hidden().Problem : disguised.Formulas()).Solve(Quick), 1e-5);
        });

    [Theory]
    [InlineData(30000.3)]
    [InlineData(2461400.8)]
    [InlineData(-1.7e7)]
    public void A_date_has_the_scale_of_its_effect(double epoch)
    {
        var benchmark = new Benchmark(
            Invariant($"3.1 + 0.8 * (1 - cos(94.2 * (x1 - ({epoch:R})))) + (x2 - 1)^2"), [epoch + 0.013, 0.5], 3.1);

        benchmark.Verify();
        Assert.Equal(epoch, benchmark.Formulas().Solve(Quick)["x1"], 1.0);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(90)]
    public void The_verdict_on_a_model_costs_a_few_gradients(int size)
    {
        static double Bowl(double[] x) =>
            2 + x.Select((value, j) => ((1 + (j % 4)) * Math.Pow(value - 2, 2)) + (0.3 * Math.Pow(value - x[j / 2], 2))).Sum();
        var (problem, model) = Hide(["f"], [.. Enumerable.Repeat((0.4, (double?)null, (double?)null), size)], x => [Bowl(x)]);
        problem.Minimize("m.f");

        var result = problem.Solve(Quick);

        Assert.Equal((Status.Optimal, 2), (result.Status, Math.Round(result.Objective!.Value, 5)));
        Assert.InRange(model.Requests.SkipWhile(x => Bowl(x) > 2 + 1e-6).Count(), 0, 15 * (size + 1));
    }

    [Fact]
    public void Lanczos_steps_find_a_saddle_that_no_axis_shows()
    {
        // At 0 each variable alone curves up, and the first two together curve down, to a minimum of 1 - 1/64.
        var (problem, _) = Hide(["f"], [.. Enumerable.Repeat((0.0, (double?)-1, (double?)1), 20)], x =>
            [1 + x.Sum(value => value * value) - (3 * x[0] * x[1]) + Math.Pow(x[0] + x[1], 4)]);
        problem.Minimize("m.f");

        Assert.Equal(1 - (1.0 / 64), problem.Solve(Quick).Objective!.Value, 1e-5);
    }

    private static double Printed(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double Threshold(Result result) =>
        double.Parse(StatedThreshold().Match(result.Message).Groups[1].Value, CultureInfo.InvariantCulture);

    private static (Problem Problem, RecordingModel Model) Hide(
        string[] outputs, (double Start, double? Min, double? Max)[] variables, Func<double[], double[]> function)
    {
        var (problem, names) = (new Problem(), variables.Select((_, j) => $"x{j + 1}").ToArray());
        foreach (var (name, (start, min, max)) in names.Zip(variables))
        {
            problem.Variable(name, start, min ?? double.NegativeInfinity, max ?? double.PositiveInfinity);
        }

        var model = new RecordingModel(names, outputs, function);
        problem.Model("m", model, names.ToDictionary(name => name));
        return (problem, model);
    }

    [GeneratedRegex(@"\bx(\d+)")]
    private static partial Regex Name();

    [GeneratedRegex(@"\(threshold ([^)]+)\)")]
    private static partial Regex StatedThreshold();

    /// <summary>A program whose template prints a whole number.</summary>
    private sealed class WholeInputs : Model
    {
        public override IReadOnlyList<string> Inputs => ["n"];

        public override IReadOnlyList<string> Outputs => ["stress"];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
            ModelAnswer.Of([1000 / inputs[0]]);

        internal override void Round(Span<double> inputs) => inputs[0] = Math.Round(inputs[0]);

        internal override double Resolution(int input, double value) => 1;
    }
}
