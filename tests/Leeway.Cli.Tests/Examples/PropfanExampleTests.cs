namespace Leeway.Cli.Tests.Examples;

/// <summary>The one-shot method from a study file to its output, on the Euler solver with a coarse grid.</summary>
public class PropfanExampleTests
{
    [Theory]
    [InlineData("propfan.toml")]
    [InlineData("propfan-hub.toml")]
    public void One_shot_finds_the_nested_method_s_optimum_for_under_a_third_of_the_iterations(string file)
    {
        var (together, nested) = (Run(Coarse(file), "--json"), Run(Coarse(file), "--json", "--method", "sqp"));

        Assert.Equal(
            ("one-shot", "feasible", "optimal"), (together.Text("method"), together.Text("status"), nested.Text("status")));
        Assert.Equal(nested.Number("objective"), together.Number("objective"), 1e-5);
        Assert.Equal(nested.Number("constraints/power/price"), together.Number("constraints/power/price"), 2e-3);
        Assert.Equal(1.7, together.Number("outputs/fan.power_coefficient"), 2e-6);
        Assert.InRange(together.Number("solver_cost/iterations"), 1, nested.Number("solver_cost/iterations") / 3);
        Assert.Equal(
            together.Number("solver_cost/iterations"),
            together["one_shot/iterations"].EnumerateObject().Sum(part => part.Value.GetDouble()));

        var shown = Run("solve.one-shot = { check = true, measure_analysis = true }\n" + Coarse(file), "--json");
        Assert.Equal("optimal", shown.Text("status"));
        Assert.Equal(nested.Number("objective"), shown.Number("objective"), 1e-7);
        Assert.Equal(nested.Number("constraints/power/price"), shown.Number("constraints/power/price"), 1e-4);
        Assert.Equal(nested.Number("solver_cost/iterations_per_analysis"), shown.Number("solver_cost/iterations_per_analysis"));
        Assert.InRange(shown.Number("one_shot/cost/analyses"), 1, nested.Number("solver_cost/search") / 4);
        Assert.All(nested["variables"].EnumerateObject(), variable =>
            Assert.InRange(Math.Abs(variable.Value.GetDouble()), 0, variable.Name is "ahead" or "behind" ? 0.09 : 5));
    }

    [Fact]
    public void Rizk_s_constants_are_read_and_the_screen_gives_the_cost()
    {
        var study = Coarse("propfan.toml") + """

            [solve.one-shot]
            rotation = "chord"
            units = "raw"
            interval = 40
            chord = 3
            growth = 1.2
            shrinkage = 0.6
            damping = false
            perturbation = 1e-4
            first_step = 0.5
            max_step = [1, 1]
            tolerance = 0.01
            history_interval = 400
            """;

        var (json, screen) = (Run(study, "--json"), Run(study));

        Assert.Equal(Run(Coarse("propfan.toml"), "--json").Number("objective"), json.Number("objective"), 1e-5);
        Assert.Equal(("chord", 4, 40),
            (json.Text("one_shot/rotation"), json.Number("one_shot/solutions"), json.Number("one_shot/interval")));
        Assert.InRange(json.Number("one_shot/history/1/iteration"), 400, 440);
        Assert.Contains("4 solutions advanced", screen.Prose);
        Assert.Contains("The check of optimality", screen.Prose);
    }

    [Fact]
    public void A_study_goes_on_from_its_saved_state_unless_it_is_run_fresh()
    {
        using var folder = new Scratch();
        var study = folder.Write(
            "study.toml", Coarse("propfan.toml") + "\n[solve.one-shot]\nmax_iterations = 60\nsave = 'state'\nrestart = 'state'");
        double Updates(params string[] more) =>
            Tool.Run(["run", study, "--json", "--depth", "none", .. more]).Number("one_shot/updates");

        var (first, second, fresh) = (Updates(), Updates(), Updates("--fresh"));

        Assert.True(second > first);
        Assert.Equal(first, fresh);
    }

    [Theory]
    [InlineData("growth = 1", "must be above 1")]
    [InlineData("shrinkage = 1", "must be between 0 and 1")]
    [InlineData("max_step = [1, 0]", "must be above 0")]
    [InlineData("rotation = 'cord'", "chord")]
    [InlineData("intervals = 4", "'interval'")]
    [InlineData("perturbation = 9", "does not fit within the variables' bounds")]
    [InlineData("save = 'study.toml'", "is not a saved one-shot state")]
    public void A_constant_that_cannot_serve_is_refused_at_its_line(string line, string cause)
    {
        var printed = Run($"solve.one-shot.{line}\n" + Coarse("propfan.toml"));

        Assert.Equal(2, printed.Exit);
        Assert.Contains("study.toml:1:", printed.Error);
        Assert.Contains(cause, printed.Error);
    }

    private static string Coarse(string file) =>
        File.ReadAllText(Path.Combine(Tool.Repository, "examples", file)).Replace("blades = 8", "blades = 8\nrings = 5");

    private static Printed Run(string study, params string[] options) =>
        Tool.RunText("run", study, ["--depth", "none", .. options]);
}
