using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway.Tests.Formulas;

public class SizeTests
{
    private const int Many = 50_000;

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Sum(int count, Func<int, string> term) => string.Join(" + ", Enumerable.Range(0, count).Select(term));

    private static Tape TapeOf(IRowFunction function) => ((TapeFunction)function).Tape;

    private static Problem WithVariables(int count)
    {
        var problem = new Problem();
        for (var i = 0; i < count; i++)
        {
            problem.Variable($"x{i}", 0);
        }

        return problem;
    }

    [Theory]
    [InlineData("(", ")")]
    [InlineData("-", "")]
    [InlineData("x^", "")]
    [InlineData("abs(", ")")]
    [InlineData("max(1, 0 + 1 * ", ")")]
    public void Nesting_works_up_to_its_limit_and_is_refused_beyond(string before, string after)
    {
        string Nested(int depth) => Repeat(before, depth) + "x" + Repeat(after, depth);
        Assert.Equal([1], Dense.RowsOf(Nested(Parser.MostLevels)).Values(1, 0, 0, 0));
        foreach (var depth in new[] { Parser.MostLevels + 1, 200_000 })
        {
            Assert.Contains("200 levels", Assert.Throws<ProblemException>(() => Dense.RowsOf(Nested(depth))).Cause);
        }
    }

    [Fact]
    public void A_formula_past_the_length_limit_is_refused() =>
        Assert.Contains(
            "the limit is 10,000,000",
            Assert.Throws<ProblemException>(() => Dense.RowsOf("x".PadRight(Parser.MostCharacters + 1))).Cause);

    [Fact]
    public void A_long_sum_works()
    {
        var function = Dense.RowsOf(Sum(Many, k => $"(x - {k})^2"));
        Assert.Equal([(Many - 1.0) * Many * (2 * Many - 1) / 6], function.Values(0, 0, 0, 0));
        Assert.Equal(-(Many - 1.0) * Many, function.Gradients(0, 0, 0, 0)[0][0]);
        Assert.Equal(2 * Many, function.Curvatures([1], 0, 0, 0, 0)[0][0]);
    }

    [Theory]
    [InlineData("x")]
    [InlineData("d0")]
    public void A_long_chain_of_definitions_works_or_is_named_as_a_cycle(string last)
    {
        var problem = Dense.Xyzp();
        problem.Minimize("d0^2");
        for (var k = 0; k < Many; k++)
        {
            problem.Define($"d{k}", k + 1 < Many ? $"d{k + 1} + x" : last);
        }

        if (last == "x")
        {
            Assert.Equal(2.0 * Many * Many, ProblemCompiler.Compile(problem).Responses.Curvatures([1], 1, 0, 0, 0)[0][0]);
        }
        else
        {
            var error = Assert.Throws<ProblemException>(() => ProblemCompiler.Compile(problem));
            Assert.Contains("d3 -> d4 -> ... -> d49996", error.Cause);
        }
    }

    [Fact]
    public void A_dense_objective_with_banded_constraints_takes_steps_in_proportion_to_its_size()
    {
        const int Count = 3000;
        var problem = WithVariables(Count);
        problem.Parameter("p", 1);
        problem.Minimize($"p * ({Sum(Count, i => $"(x{i} - p)^2")})");
        for (var i = 1; i < Count; i++)
        {
            problem.Require($"c{i}", $"sin(x{i} * x{i - 1}) <= p");
        }

        var responses = ProblemCompiler.Compile(problem).Responses;
        Assert.Equal(Count + 1 + 3 * (Count - 1), responses.JacobianSparsity.Columns.Length);
        Assert.Equal(2 * Count - 1 + Count + 1, responses.HessianSparsity.Columns.Length);
        Assert.InRange(new JacobianPlan(TapeOf(responses)).Steps, Count, 12 * Count);
        Assert.InRange(HessianPlanner.Plan(TapeOf(responses)).Steps.Length, Count, 50 * Count);
    }

    [Fact]
    public void Many_shared_terms_of_few_columns_take_steps_in_proportion_to_their_number()
    {
        const int Count = 3000;
        var function = Dense.RowsOf(
            $"({Sum(Count, k => $"sin({k} * x + y)")}) / {Count}",
            $"sqrt({Sum(Count, k => $"(sin({k} * x + y) - f0)^2")})");
        Assert.InRange(HessianPlanner.Plan(TapeOf(function)).Steps.Length, Count, 50 * Count);
    }

    [Fact]
    public void A_Hessian_too_large_to_hold_is_refused_only_when_it_is_asked_for()
    {
        const int Count = 11_000;
        var problem = WithVariables(Count);
        problem.Minimize($"({Sum(Count, i => $"x{i}")})^2");
        var responses = ProblemCompiler.Compile(problem).Responses;
        Assert.Equal(Count, responses.JacobianSparsity.Columns.Length);
        Assert.Contains("second derivatives", Assert.Throws<ProblemException>(() => responses.HessianSparsity).Cause);
    }

    [Fact]
    public void What_formulas_have_in_common_is_computed_once() =>
        Assert.Equal(
            [Operation.Column, Operation.Column, Operation.Multiply, Operation.Sin, Operation.Add],
            TapeOf(Dense.RowsOf("sin(x * y) + sin(y * x)", "sin((3 - 2) * x * y)")).Nodes.Select(node => node.Operation));

    [Fact]
    public void Calls_allocate_nothing_once_warm()
    {
        var function = Dense.RowsOf("sin(x * y) + z / p");
        double[] point = [1, 2, 3, 4], weights = [1], row = [0], entries = new double[10];
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            function.Evaluate(point, row);
            function.Jacobian(point, entries, row);
            function.Hessian(point, weights, entries);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The least of several, because a collection caused by another test may empty the pool.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }
}
