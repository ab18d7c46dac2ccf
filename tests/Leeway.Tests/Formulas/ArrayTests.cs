using CsCheck;

namespace Leeway.Tests.Formulas;

public class ArrayTests
{
    [Fact]
    public void Sums_and_extremes_match_their_closed_forms() => Gen.Int[1, 40].ForAll(20, count =>
    {
        var problem = Counting(count);
        problem.Define("squares", "sum(x[i]^2 for i in 1..n)");
        problem.Define("triangle", "sum(sum(x[j] for j in 1..i) for i in 1..n)");
        problem.Define("span", "max(x[k] for k in 1..n) - min(x[k] for k in 1..n) + sum(x[k] for k in 2..1)");
        problem.DefineArray("gap", "n - 1", "x[i + 1] - x[i]");

        var outputs = problem.Evaluate().Outputs;

        Assert.Equal(count * (count + 1) * ((2 * count) + 1) / 6, outputs["squares"]);
        Assert.Equal(count * (count + 1) * (count + 2) / 6, outputs["triangle"]);
        Assert.Equal(count - 1, outputs["span"]);
        var gaps = outputs.Where(pair => pair.Key.StartsWith("gap[", StringComparison.Ordinal));
        Assert.Equal(Enumerable.Repeat(1.0, count - 1), gaps.Select(pair => pair.Value));
    });

    [Fact]
    public void Repeated_constraints_are_named_by_their_index_and_priced_one_by_one()
    {
        var problem = Counting(4);
        problem.Minimize("sum(x[i]^2 for i in 1..n)");
        problem.RequireEach("floor", "k in 2..n", "x[k] >= k");

        var prices = problem.Solve().Constraints.Select(pair => (pair.Key, Math.Round(pair.Value.Price!.Value, 6)));

        Assert.Equal([("floor[2]", 4), ("floor[3]", 6), ("floor[4]", 8)], prices);
    }

    [Theory]
    [InlineData("sum(x[i + 1] for i in 1..n)", "x[6]", "i = 5")]
    [InlineData("x[0]", "x[0]", "1")]
    [InlineData("x[n / 2]", "2.5", "whole")]
    [InlineData("x[x[1]]", "variable", "'x[1]'")]
    [InlineData("x + 1", "'x'", "array")]
    [InlineData("sum(sum(x[1] for j in 1..1e6) for i in 1..1e6)", "too large", "30,000,000")]
    public void A_bad_index_or_range_names_the_formula_and_the_cause(string objective, string first, string second)
    {
        var problem = Counting(5);
        problem.Minimize(objective);

        var message = Assert.Throws<ProblemException>(() => problem.Evaluate()).Message;

        Assert.All(["minimize", first, second], part => Assert.Contains(part, message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_size_past_the_limit_is_refused_before_memory_is_spent()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<ProblemException>(() => new Problem().VariableArray("x", "1e9", "0"));

        Assert.Contains("2,000,000", error.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
    }

    private static Problem Counting(int count)
    {
        var problem = new Problem();
        problem.Parameter("n", count);
        problem.VariableArray("x", "n", "i");
        return problem;
    }
}
