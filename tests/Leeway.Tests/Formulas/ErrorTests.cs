using CsCheck;
using Leeway.Formulas;

namespace Leeway.Tests.Formulas;

public class ErrorTests
{
    private static ProblemException Refusal(Action<Problem> state)
    {
        var problem = Dense.Xyzp();
        state(problem);
        return Assert.Throws<ProblemException>(() => ProblemCompiler.Compile(problem));
    }

    [Theory]
    [InlineData("  ", 0, "empty")]
    [InlineData("x + lenght", 4, "unknown name 'lenght'; did you mean 'length'?")]
    [InlineData("X", 0, "did you mean 'x'?")]
    [InlineData("2 * PI", 4, "did you mean 'pi'?")]
    [InlineData("2 * π", 4, "write pi")]
    [InlineData("e^x", 0, "exp(x)")]
    [InlineData("velocity", 0, "one of x, y, z, p, length")]
    [InlineData("x + sqrt", 4, "needs brackets")]
    [InlineData("sin x", 4, "needs brackets")]
    [InlineData("sqr(x)", 0, "did you mean 'sqrt'?")]
    [InlineData("1 + ln(x)", 4, "'log'")]
    [InlineData("gamma(x)", 0, "the functions are sqrt, exp")]
    [InlineData("x(y + 1)", 0, "x * (...)")]
    [InlineData("sqrt()", 0, "takes one argument, not 0")]
    [InlineData("max(x)", 0, "two or more arguments, not 1")]
    [InlineData("atan2(x, y, z)", 0, "two arguments, not 3")]
    [InlineData("1,5 * x", 1, "use a point, not a comma, for decimals")]
    [InlineData("(x - 1,5)^2", 6, "use a point, not a comma, for decimals")]
    [InlineData("sqrt(x + 1,5)", 10, "use a point, not a comma, for decimals")]
    [InlineData("x, y", 1, "separates a function's arguments")]
    [InlineData("1.000.000", 5, "no separators")]
    [InlineData("1_000", 1, "no separators")]
    [InlineData("10 000", 3, "cannot contain spaces")]
    [InlineData("x + 1e999", 4, "out of range")]
    [InlineData("x + 1e-999", 4, "out of range")]
    [InlineData("2x", 1, "write 2 * x")]
    [InlineData("2(x + 1)", 1, "write * to multiply")]
    [InlineData("(x)(y)", 3, "write * to multiply")]
    [InlineData("x * (y + (z)", 4, "never closed")]
    [InlineData("x + y)", 5, "no '('")]
    [InlineData("x + ", 2, "ends after '+'")]
    [InlineData("x * / y", 4, "missing before '/'")]
    [InlineData("x <= 1", 2, "belongs in a constraint")]
    [InlineData("=x + 1", 0, "does not begin with '='")]
    [InlineData("x²", 1, "x^2")]
    [InlineData("[x + y]", 0, "round brackets")]
    [InlineData("x $ y", 2, "character '$'")]
    [InlineData("x \u001B y", 2, "character U+001B")]
    [InlineData("x 🙂", 2, "(U+1F642)")]
    public void A_wrong_formula_is_refused_at_its_fault(string formula, int offset, string cause)
    {
        var error = Refusal(problem =>
        {
            problem.Parameter("length", 1);
            problem.Maximize(formula);
        });
        Assert.Contains(cause, error.Cause);
        Assert.Equal(["maximize"], error.Place.Keys);
        Assert.Equal(offset, error.Place.Offset);
    }

    [Theory]
    [InlineData("x + y", 0, "needs a comparison")]
    [InlineData("x = 1", 2, "write '=='")]
    [InlineData("x < 1", 2, "write '<='")]
    [InlineData("x > 1", 2, "write '>='")]
    [InlineData("x =< 1", 2, "write '<='")]
    [InlineData("x != 1", 2, "not equal")]
    [InlineData("x <=", 2, "ends after '<='")]
    [InlineData("x <= 2,5", 6, "use a point")]
    [InlineData("x <= 5 mm", 7, "if it is a unit")]
    [InlineData("0 <= x >= 1", 7, "a <= x <= b")]
    [InlineData("x == y == z", 7, "two constraints")]
    [InlineData("0 <= x <= y <= 1", 12, "at most two")]
    [InlineData("2 <= x <= 1", 0, "2 is above 1")]
    [InlineData("(x <= 1)", 0, "inside brackets")]
    [InlineData("x <= 1 and y <= 1", 7, "its own constraint")]
    [InlineData("stress <= 1", 0, "cannot use a constraint")]
    public void A_wrong_rule_is_refused_at_its_fault(string rule, int offset, string cause)
    {
        var error = Refusal(problem => problem.Require("stress", rule));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(["constraints", "stress"], error.Place.Keys);
        Assert.Equal(offset, error.Place.Offset);
    }

    [Fact]
    public void An_unused_definition_is_checked() =>
        Assert.StartsWith(
            "define.spare, character 5: unknown name 'w'", Refusal(problem => problem.Define("spare", "x + w")).Message);

    [Fact]
    public void A_cycle_is_shown_without_what_merely_leads_to_it()
    {
        var error = Refusal(problem =>
        {
            problem.Define("way_in", "a");
            problem.Define("a", "x + b");
            problem.Define("b", "2 * c");
            problem.Define("c", "a");
        });
        Assert.StartsWith("define.a, character 5: 'a' depends on itself, in the cycle a -> b -> c -> a;", error.Message);
    }

    [Fact]
    public void A_definition_may_not_use_itself() =>
        Assert.Contains("a -> a", Refusal(problem => problem.Define("a", "a + 1")).Cause);

    [Theory]
    [InlineData("sim.mas", "did you mean 'sim.mass'?")]
    [InlineData("mass", "did you mean 'sim.mass'?")]
    [InlineData("sim.temperature", "outputs are sim.mass, sim.tip.stress")]
    [InlineData("sim", "outputs are sim.mass, sim.tip.stress")]
    public void A_wrong_name_for_an_output_gets_the_right_one(string formula, string cause)
    {
        var inputs = new Dictionary<string, string> { ["span"] = formula, ["load"] = "1" };
        var error = Refusal(problem => problem.Model("sim", new Problems.BeamModel(), inputs));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(["models", "sim", "inputs", "span"], error.Place.Keys);
    }

    [Fact]
    public void Any_text_compiles_or_is_refused_at_a_place_within_it()
    {
        var piece = Gen.OneOf(
            "x", "p", "1", "2.", ".", "e", "E-", "\u2212", "+", "*", "^", "(", ")", ",", " ", "<=", "==", "=",
            "max", "sin(", "\uD83D", "_");
        piece.Array[1, 8].Select(pieces => string.Concat(pieces)).ForAll(
            2000,
            text =>
            {
                var problem = Dense.Xyzp();
                problem.Require("c", text);
                if (Record.Exception(() => ProblemCompiler.Compile(problem)) is { } error)
                {
                    Assert.InRange(Assert.IsType<ProblemException>(error).Place.Offset ?? -1, 0, text.Length - 1);
                }
            });
    }
}
