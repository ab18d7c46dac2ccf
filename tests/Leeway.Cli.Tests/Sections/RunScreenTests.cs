namespace Leeway.Cli.Tests.Sections;

public class RunScreenTests
{
    [Fact]
    public void Prices_of_constraints_and_bounds_are_put_into_words()
    {
        var prose = Tool.RunText("run", """
            maximize = "3 * x - 2 * y"
            variables = { x = 1, y = { start = 1, min = 0, unit = "kg" } }
            constraints = { "stock [t]" = "1 <= x <= 200", space = "x + y <= 250" }
            """).Prose;

        Assert.Contains("Optimal: a local maximum of 600", prose);
        Assert.Contains("stock [t] <= 200 3 1% higher raises the objective by 6", prose);
        Assert.Contains("y (min) >= 0 kg -2 each unit higher lowers the objective by 2", prose);
        Assert.Contains("space 200 <= 250 50 to spare", prose);
    }

    [Fact]
    public void A_frequency_is_shown_with_the_digits_that_changed() => Assert.Contains("f 9.19263249e9", Tool.RunText("run", """
        minimize = "1 + ((f - 9192632490) / 1000)^2"
        variables = { f = 9192630000 }
        leeway = { depth = "none" }
        """).Prose);

    [Fact]
    public void A_ridge_is_put_into_words()
    {
        // Along the line, a move of t in x loses 2 t^2, and the loss allowed is 0.02.
        Assert.Matches(
            @"(Raise x by 0\.1 and lower y|Lower x by 0\.1 and raise y) by 0\.1\. The real model allows 100% of this move",
            Tool.Run("run", "examples/logan-line.toml").Prose);
    }

    [Theory]
    [InlineData("verify", "x 200000.5 200000.4 the loss 200000.6 the loss")]
    [InlineData("predict", "not checked against the constraints or the real model")]
    public void A_range_shows_enough_digits_and_whether_it_was_checked(string depth, string words)
    {
        var printed = Tool.RunText("run", "minimize = '1 + (x - 200000.5)^2'\nvariables.x = 2e5", "--depth", depth);

        Assert.Contains(words, printed.Prose);
    }

    [Fact]
    public void A_percentage_of_an_optimum_of_zero_gives_a_note_and_no_claim_of_leeway()
    {
        var prose = Tool.RunText("run", "minimize = '(x - 1)^2 + (x - y)^2'\nvariables = { x = 0, y = 3 }").Prose;

        Assert.Contains("Design variable value x 1 y 1", prose);
        Assert.DoesNotContain("spend the loss", prose);
        Assert.Contains("Notes", prose);
    }

    [Fact]
    public void Long_lists_are_cut_and_say_so()
    {
        var names = Enumerable.Range(1, 40).Select(i => $"x{i}").ToList();
        var variables = string.Concat(names.Select(name => $"{name} = {{ start = 2, min = 1 }}\n"));
        var printed = Tool.RunText("run", $"minimize = '{string.Join(" + ", names)} + 9 * x40'\n[variables]\n{variables}");

        Assert.Contains("and 15 more variables", printed.Prose);
        Assert.Contains("to first order x40 (min)", printed.Prose);
        Assert.All(printed.Out.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Fact]
    public void Eval_says_by_how_much_a_constraint_is_broken() =>
        Assert.Contains("line 1.5 == 4 off by 2.5", Tool.Run("eval", "examples/logan-line.toml").Prose);
}
