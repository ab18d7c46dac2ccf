using CsCheck;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.Mixtures;
using Leeway.Problems;

namespace Leeway.Tests.Methods.Mixtures;

/// <summary>The report's own procedures, which no other method finishes for.</summary>
public class PlainProcedureTests(ITestOutputHelper output)
{
    private const int Seeds = 7;

    [Fact]
    public void The_first_gradient_takes_the_report_s_central_differences_against_the_first_fraction()
    {
        var (problem, model) = Surface.Random(1, size: 3, creases: 0).Pose([0.1, 0.1, 0.8]);

        Solve(problem, MixtureProcedure.T);

        double[][] changes = [[-6.25e-4, 6.25e-4, 0], [6.25e-4, -6.25e-4, 0], [-1.25e-3, 0, 1.25e-3], [1.25e-3, 0, -1.25e-3]];
        Assert.All(changes.Index(), change => Assert.All(change.Item.Index(), part =>
            Assert.Equal(part.Item, model.Requests[1 + change.Index][part.Index] - model.Requests[0][part.Index], 1e-12)));
    }

    /// <summary>Section 4: with two degrees of freedom, the plane of U and V′ is the whole space.</summary>
    [Fact]
    public void The_t_procedure_goes_straight_up_a_ridge_on_which_the_gradient_zigzags()
    {
        var ridge = new Surface([0.3, 0.3, 0.4], x =>
            Surface.Top - (2e4 * Math.Pow(x[1] - x[2] + 0.1, 2)) - (200 * Math.Pow(x[1] + x[2] - 0.7, 2)));

        var turned = Solve(ridge.Pose([0.7, 0.1, 0.203]).Problem, MixtureProcedure.T);
        var straight = Solve(ridge.Pose([0.7, 0.1, 0.203]).Problem, MixtureProcedure.Gradient);

        Assert.Equal(Surface.Top, turned.Objective!.Value, 1e-3);
        Assert.InRange(turned.Iterations, 2, 5);
        Assert.InRange(straight.Iterations, 10 * turned.Iterations, int.MaxValue);
        Assert.All(turned.Stages.Concat(straight.Stages), stage => Assert.Equal("mixture", stage.Method));
    }

    [Theory]
    [InlineData(MixtureProcedure.T)]
    [InlineData(MixtureProcedure.Gradient)]
    public void Ten_ingredients_reach_the_projection_of_a_target_from_a_corner(MixtureProcedure procedure)
    {
        double[] target = [-0.2, 0.35, 0.25, 0.2, 0.15, 0.15, 0.15, 0.1, 0.02, 0];
        var surface = new Surface(target, x => -x.Zip(target, (a, b) => (a - b) * (a - b)).Sum());

        var result = Solve(surface.Pose([.. new double[9], 1]).Problem, procedure);

        Assert.All(target.Index(), pair => Assert.Equal(Math.Max(0, pair.Item - 0.05), result[$"f{pair.Index}"], 2e-3));
    }

    [Fact]
    public void Failures_do_not_stop_the_t_procedure()
    {
        var surface = Surface.Random(2, size: 3, creases: 0);
        var cut = surface with { Height = x => x[0] > surface.Peak[0] + 0.02 ? double.NaN : surface.Height(x) };

        var result = Solve(cut.Pose([0, 1, 1]).Problem, MixtureProcedure.T);

        Assert.Equal(Surface.Top, result.Objective!.Value, 2e-3);
    }

    [Fact]
    public void A_bracket_closes_on_a_lopsided_peak_or_kink_to_the_report_s_accuracy() =>
        Gen.Select(Gen.Double[0.3, 0.7], Gen.Double[1, 3], Gen.Double[1, 30]).ForAll(100, drawn =>
        {
            var (peak, power, lean) = drawn;
            double Height(double x) => -Math.Pow(Math.Abs(x - peak), power) * (x > peak ? lean : 1);

            var found = new Bracket(Height, (0, Height(0)), (0.3, Height(0.3)), (2, Height(2))).Narrow(1e-3);

            Assert.Equal(peak, found.X, 1e-3);
        });

    /// <summary>Prints the figures that the manual gives, which are of the method alone, with no verdict.</summary>
    [Theory]
    [InlineData(2, 0, 0)]
    [InlineData(3, 0, 0)]
    [InlineData(4, 0, 0)]
    [InlineData(3, 1, 0)]
    [InlineData(5, 2, 0)]
    [InlineData(10, 1, 3)]
    public void A_crease_stops_the_gradient_and_beyond_three_ingredients_the_t_procedure_too(int size, int creases, int absent)
    {
        (int Evaluations, double Shortfall) Median(MixtureProcedure procedure)
        {
            var results = Enumerable.Range(1, Seeds).Select(seed =>
            {
                var surface = Surface.Random(seed, size, creases, absent);
                var (problem, model) = surface.Pose();
                var compiled = ProblemCompiler.Compile(problem);
                var space = DesignSpace.Over(
                    new Evaluator(compiled, new EvaluationBudget(null, 1, null, default)), FreeVariables.Of(compiled));
                var end = new MixtureMethod(space, procedure).Search(space, space.Evaluate(space.Free.Start), null).Point;
                return (model.Requests.Count, Shortfall: Surface.Top - surface.Height(end.X));
            }).ToList();
            return (results.Select(result => result.Count).Order().ElementAt(Seeds / 2),
                results.Select(result => result.Shortfall).Order().ElementAt(Seeds / 2));
        }

        var (gradient, t, improved) = (Median(MixtureProcedure.Gradient), Median(MixtureProcedure.T), Median(default));

        output.WriteLine($"{size} ingredients, {creases} creases: gradient {gradient}, t {t}, improved {improved}");
        Assert.InRange(improved.Evaluations, size, t.Evaluations);
        Assert.InRange(improved.Shortfall, 0, 2e-3);
        Assert.Equal(creases == 0, gradient.Shortfall < 2e-3);
        Assert.Equal(creases == 0 || size == 3, t.Shortfall < 2e-3);
    }

    private static Result Solve(Problem problem, MixtureProcedure procedure) =>
        problem.Solve(new() { Method = "mixture", MixtureProcedure = procedure, Depth = Depth.None });
}
