using System.Collections.Concurrent;

namespace Leeway.Tests.Problems;

public class ModelArrayTests
{
    [Fact]
    public void Each_link_is_sized_by_the_worst_load_case()
    {
        var problem = new Problem();
        problem.ParameterArray("loads", [30, 50]);
        problem.VariableArray("A", [9, 9, 9], min: 0.1);
        var inputs = new Dictionary<string, string> { ["area"] = "A", ["load"] = "loads[k]" };
        problem.ModelEach("chain", "k in 1..2", new Chain(3), inputs);
        problem.RequireEach("stress", "k in 1..2, i in 1..3", "chain[k].stress[i] <= 25");
        problem.Minimize("sum(A[i] for i in 1..3)");

        var result = problem.Solve(new() { Jobs = 2 });

        Assert.Equal(6, result.Variables["A[3]"], 1e-4);
        Assert.Equal(15, result.Outputs["chain[1].stress[2]"], 1e-3);
        Assert.Equal(25, result.Constraints["stress[2,1]"].Value, 1e-3);
        Assert.Equal(problem.Solve().Variables, result.Variables);
    }

    [Fact]
    public void The_cases_of_one_design_run_side_by_side()
    {
        using var meeting = new Barrier(3);
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.ModelEach(
            "m", "k in 1..3", new Square(() => Assert.True(meeting.SignalAndWait(TimeSpan.FromMinutes(2)))), Feed("x", "k"));
        problem.Minimize("m[1].y");

        Assert.Equal(9, problem.Solve(new() { Jobs = 3, MaxEvaluations = 1, Depth = Depth.None }).Outputs["m[3].y"]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_variable_of_one_case_runs_no_other(bool givesSlope)
    {
        var (problem, model) = (new Problem(), new Square(givesSlope: givesSlope));
        problem.VariableArray("trim", [5, 6]);
        problem.ModelEach("m", "k in 0..1", model, Feed("x", "trim[k + 1] - k"));
        problem.Minimize("m[0].y + 3 * m[1].y");

        var result = problem.Solve();

        Assert.Equal(0, result.Variables["trim[1]"], 1e-3);
        Assert.Equal(1, result.Variables["trim[2]"], 1e-3);
        Assert.Distinct(model.Calls);
    }

    [Fact]
    public void A_case_may_read_those_before_it()
    {
        var problem = new Problem();
        problem.Variable("x", 2);
        problem.ModelEach("m", "k in 1..3", new Square(), Feed("x", "x + sum(m[j].y for j in 1..k - 1)"));

        Assert.Equal(42 * 42, problem.Evaluate(TestContext.Current.CancellationToken).Outputs["m[3].y"]);
    }

    [Fact]
    public void A_range_may_use_the_indices_before_it()
    {
        var problem = new Problem();
        problem.VariableArray("x", [1, 4, 9]);
        problem.RequireEach("apart", "i in 1..3, j in i + 1..3", "x[j] - x[i] >= 1");
        problem.Define("gaps", "sum(x[j] - x[i] for i in 1..3, j in i + 1..3)");

        var design = problem.Evaluate(TestContext.Current.CancellationToken);

        Assert.Equal(["apart[1,2]", "apart[1,3]", "apart[2,3]"], design.Constraints.Keys);
        Assert.Equal(16, design.Outputs["gaps"]);
    }

    [Theory]
    [InlineData("k in 1..2", "B", "c[1].stress[1]", "the model takes 3 values, and this array has 2")]
    [InlineData("k in 1..2", "2", "c[1].stress[1]", "name an array, or give 'area[i]' a formula")]
    [InlineData("k in 1..2", "A", "c.stress[1]", "needs an index, as in c[1].stress[1]")]
    [InlineData("k in 1..2", "A", "c[3].stress[1]", "'c' runs from 1 to 2")]
    [InlineData("k in 1..2", "A", "c[1].stress[4]", "'stress' runs from 1 to 3")]
    [InlineData("k in 1..2", "A", "c[1].stress", "'stress' is an array and needs an index")]
    [InlineData("k in 1..2, j in 1..2", "A", "1", "only one index")]
    [InlineData("k in 1..1001", "A", "1", "from 1 to 1,000 cases")]
    public void A_mistake_is_named(string each, string area, string objective, string cause)
    {
        var problem = new Problem();
        problem.VariableArray("A", [1, 1, 1]);
        problem.VariableArray("B", [1, 1]);
        problem.Minimize(objective);

        Assert.Contains(cause, Assert.Throws<ProblemException>(() =>
        {
            problem.ModelEach("c", each, new Chain(3), new Dictionary<string, string> { ["area"] = area, ["load"] = "k" });
            problem.Evaluate(TestContext.Current.CancellationToken);
        }).Message);
    }

    [Theory]
    [InlineData("i in 1..1e6, j in 1..1e6", "too many combinations")]
    [InlineData("i in 1..2, i in 1..2", "has two ranges")]
    public void Ranges_are_checked_at_once(string each, string cause) =>
        Assert.Contains(cause, Assert.Throws<ProblemException>(() => new Problem().RequireEach("c", each, "i <= 1")).Message);

    private static Dictionary<string, string> Feed(string input, string formula) => new() { [input] = formula };

    private sealed class Chain(int links) : Model
    {
        public override IReadOnlyList<string> Inputs { get; } = ["load", .. Elements("area", links)];

        public override IReadOnlyList<string> Outputs { get; } = [.. Elements("stress", links)];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
            ModelAnswer.Of(inputs.Skip(1).Select((area, link) => inputs[0] * (link + 1) / area));
    }

    private sealed class Square(Action? onCall = null, bool givesSlope = false) : Model
    {
        public ConcurrentQueue<double> Calls { get; } = [];

        public override IReadOnlyList<string> Inputs => ["x"];

        public override IReadOnlyList<string> Outputs => ["y"];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
        {
            onCall?.Invoke();
            Calls.Enqueue(inputs[0]);
            return ModelAnswer.Of([inputs[0] * inputs[0]], givesSlope ? [2 * inputs[0]] : null);
        }
    }
}
