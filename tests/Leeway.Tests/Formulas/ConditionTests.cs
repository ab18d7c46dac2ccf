using CsCheck;

namespace Leeway.Tests.Formulas;

public class ConditionTests
{
    [Fact]
    public void Conditions_agree_with_the_same_in_code() => Gen.Int[-2, 2].Array[3].Sample(
        v =>
        {
            var (x, y, z) = (v[0], v[1], v[2]);
            (string Text, bool Holds)[] cases =
            [
                ("x < y", x < y), ("x <= y", x <= y), ("x > y", x > y), ("x ≥ y", x >= y), ("x == y", x == y), ("x != y", x != y),
                ("x < y <= z", x < y && y <= z), ("x > 0 or y > 0 and z > 0", x > 0 || (y > 0 && z > 0)),
                ("(x > 0 or y > 0) and not z > 0", (x > 0 || y > 0) && z <= 0), ("(x + y) * 2 > z", (x + y) * 2 > z),
                ("and(x > 0, or(y > 0, not(z > 0)))", x > 0 && (y > 0 || z <= 0)), ("if(x > 0, y, z) > 0", (x > 0 ? y : z) > 0),
            ];
            var rows = Dense.RowsOf([.. cases.Select(entry => $"if({entry.Text}, 7, 3)")]);

            Assert.Equal(cases.Select(entry => entry.Holds ? 7.0 : 3), rows.Values(x, y, z, 0));
        },
        seed: "0000000000a1", iter: 60, threads: 1);

    [Fact]
    public void The_branch_not_taken_spoils_neither_the_value_nor_its_derivatives()
    {
        var rows = Dense.RowsOf("y * if(x > 0 and log(x) > 1, sqrt(x * y) / (x + 2), x^3)");

        Assert.Equal([-24], rows.Values(-2, 3, 0, 0));
        Assert.Equal([36, -8, 0, 0], rows.Gradients(-2, 3, 0, 0)[0]);
        var second = rows.Curvatures([1], -2, 3, 0, 0);
        Assert.Equal((-36, 12, 0), (second[0][0], second[1][0], second[1][1]));
    }

    [Fact]
    public void An_undefined_condition_or_branch_taken_is_undefined() => Assert.All(
        Dense.RowsOf("if(sqrt(x) > 1, 1, 2)", "if(x < 0, sqrt(x), 2)").Values(-1, 0, 0, 0), v => Assert.True(double.IsNaN(v)));

    [Theory]
    [InlineData("asinh", "log(x + sqrt(x^2 + 1))", -0.7)]
    [InlineData("acosh", "log(x + sqrt(x^2 - 1))", 1.7)]
    [InlineData("atanh", "log((1 + x) / (1 - x)) / 2", 0.7)]
    public void Inverse_hyperbolic_functions_equal_their_logarithms(string name, string formula, double x)
    {
        var rows = Dense.RowsOf($"{name}(x) - {formula}");

        Assert.Equal(0, rows.Values(x, 0, 0, 0)[0], 1e-14);
        Assert.Equal(0, rows.Gradients(x, 0, 0, 0)[0][0], 1e-14);
        Assert.Equal(0, rows.Curvatures([1], x, 0, 0, 0)[0][0], 1e-13);
    }

    [Fact]
    public void The_new_words_are_still_names()
    {
        var problem = new Problem();
        string[] names = ["if", "and", "or", "not", "floor", "round", "mod", "sign", "product", "interpolate"];
        foreach (var (k, name) in names.Index())
        {
            problem.Parameter(name, k + 1);
        }

        problem.Minimize(string.Join(" + ", names) + " + if(and < or and not > if or not not < 9, floor(round / 4), mod)");

        Assert.Equal(55 + 1, problem.Evaluate().Objective);
    }

    [Fact]
    public void A_condition_on_an_index_guards_an_element_and_one_on_a_definition_waits_for_it()
    {
        var problem = new Problem();
        problem.Parameter("n", 7);
        problem.Variable("x", 2);
        problem.Minimize("choice");
        problem.Define("choice", "if(late > 1, total[4], 0)");
        problem.Define("late", "x");
        problem.DefineArray("total", "ceil(n / 2)", "if(i == 1, x, total[i - 1] * mod(i, 3) + 1)");

        Assert.Equal(2, problem.Evaluate().Objective);
    }

    [Theory]
    [InlineData("if(x, 1, 2)", 3, "needs a comparison")]
    [InlineData("if(x > 1 and y, 1, 2)", 13, "needs a comparison")]
    [InlineData("if(x > 1, 2)", 0, "a condition and two values")]
    [InlineData("if(x > 1, 2,5, 3)", 13, "not a comma")]
    [InlineData("if(x > 1, y > 2, 3)", 12, "write '>='")]
    [InlineData("if(x > 1 || y > 1, 2, 3)", 9, "write 'or'")]
    [InlineData("round(x, 1, 2)", 0, "one or two arguments")]
    public void A_mistake_is_named_at_its_place(string formula, int offset, string cause)
    {
        var error = Assert.Throws<ProblemException>(() => Dense.RowsOf(formula));

        Assert.Contains(cause, error.Message);
        Assert.Equal(offset, error.Place.Offset);
    }

    [Fact]
    public void Deep_conditions_are_refused_and_long_ones_are_not()
    {
        static string Repeated(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

        Assert.Throws<ProblemException>(() => Dense.RowsOf($"if({Repeated("not ", 5000)}x > 0, 1, 2)"));
        Assert.Throws<ProblemException>(() => Dense.RowsOf($"if({Repeated("(", 5000)}x > 0, 1, 2)"));
        Assert.Equal([1], Dense.RowsOf($"if({Repeated("x > 5 or ", 20000)}y > 0, 1, 2)").Values(0, 1, 0, 0));
    }
}
