namespace Leeway.Studies.Tests.Readers;

public class TargetingReaderTests
{
    [Fact]
    public void Every_key_reaches_the_options_and_a_run_accepts_them()
    {
        var study = Sample.Read("""
            minimize = "a + x[1] + x[2] + wing.b"
            variables = { a = { start = 1, min = 0, step = 0.01, weight = 2 }, x = { size = 2, start = 1, weight = 3 } }
            subsystems.wing.variables.b = { start = 2, weight = 5 }
            subsystems.wing.constraints.least = { rule = "b >= 1", weight = 6 }

            [constraints]
            floor = { rule = "x[i] >= i", each = "i in 1..2", weight = 4 }
            off = { rule = "a >= 7", weight = 9, enabled = false }

            [solve]
            method = "targeting"

            [solve.targeting]
            select_iterations = 70
            optimize_iterations = 80
            start_optimizing = true
            other_guesses = 0
            update_partials = false
            objective_weight = 0.5
            """);
        var options = study.Options.Targeting;

        Assert.Equal((70, 80, true), (options.SelectIterations, options.OptimizeIterations, options.StartOptimizing));
        Assert.Equal((0, false, 0.5), (options.OtherGuesses, options.UpdatePartials, options.ObjectiveWeight));
        Assert.Equal(
            new Dictionary<string, double> { ["a"] = 2, ["x[1]"] = 3, ["x[2]"] = 3, ["wing.b"] = 5 }, options.VariableWeights);
        Assert.Equal(new Dictionary<string, double> { ["floor"] = 4, ["wing.least"] = 6 }, options.ConstraintWeights);
        Assert.Equal([0.01, null, null, null], study.Problem.Variables.Select(variable => variable.Step));
        Assert.Equal(4, study.Solve(cancellation: TestContext.Current.CancellationToken).Objective!.Value, 1e-7);
    }

    [Theory]
    [InlineData("variables.x = { start = 1, step = §0 }", "must be above 0")]
    [InlineData("variables.x = { start = 1, weight = §1e99 }", "from 1e-30 to 1e30")]
    [InlineData("variables.x = 1\nconstraints.c = { rule = 'x >= 0', weight = §-1, enabled = false }", "must be above 0")]
    [InlineData("variables.x = 1\nsolve.targeting.other_guesses = §1.5", "whole number from 0")]
    [InlineData("variables.x = 1\nsolve.targeting.§optimise_iterations = 5", "optimize_iterations")]
    public void A_wrong_setting_is_refused_at_its_place(string marked, string cause) => Sample.AssertRefused(marked, cause);
}
