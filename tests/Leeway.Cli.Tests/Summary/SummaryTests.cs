using Leeway.Cli.Tests.Report;

namespace Leeway.Cli.Tests.Summary;

/// <summary>The screen and the report say the same things in the same words.</summary>
public class SummaryTests
{
    [Theory]
    [InlineData(Reported.Can, "Optimal: a local minimum of 553.581")]
    [InlineData(Reported.Can, "The search (sqp) took")]
    [InlineData(Reported.Can, "They follow the binding constraints, and need a correction")]
    [InlineData(PageTests.Infeasible, "Moving any one of them this far ends this conflict. There may be others.")]
    [InlineData("maximize = 'x'\nvariables.x = 1", "Unbounded: the objective rises without limit")]
    [InlineData("minimize = 'x^2 + 1'\nvariables.x = 1\nsolve.starts = 3", "One optimum was found, from 3 starts.")]
    public void Both_use_the_same_words(string study, string words)
    {
        Assert.Contains(words, Tool.RunText("run", study).Prose);
        Assert.Contains(words, Reported.Of(study).Text);
    }

    [Fact]
    public void Both_price_a_negative_limit_by_the_unit()
    {
        const string Study = "minimize = '2 * x'\nvariables.x = { start = 1, min = -5 }";

        Assert.Contains("each unit higher raises the objective by 2", Tool.RunText("run", Study).Prose);
        Assert.Contains("+2 for 1 unit", Reported.Of(Study).Text);
    }

    [Fact]
    public void Both_say_that_SQP_finished_what_targeting_began()
    {
        // Hock and Schittkowski's problem 100, whose least value is 680.6300573.
        const string Study = """
            minimize = "(a-10)^2 + 5*(b-12)^2 + c^4 + 3*(d-11)^2 + 10*p^6 + 7*q^2 + r^4 - 4*q*r - 10*q - 8*r"
            variables = { a = 1, b = 2, c = 0, d = 4, p = 0, q = 1, r = 1 }
            [constraints]
            g1 = "2*a^2 + 3*b^4 + c + 4*d^2 + 5*p <= 127"
            g2 = "7*a + 3*b + 10*c^2 + d - p <= 282"
            g3 = "23*a + b^2 + 6*q^2 - 8*r <= 196"
            g4 = "4*a^2 + b^2 - 3*a*b + 2*c^2 + 5*q - 11*r <= 0"
            """;
        string[] options = ["--method", "targeting", "--depth", "none"];
        var report = Reported.Of(Study, options);
        var stages = report.Saved.Result.Stages;

        Assert.Equal(["targeting", "sqp"], stages.Select(stage => stage.Method));
        Assert.Equal(report.Json.Number("evaluations/search"), stages.Sum(stage => stage.Evaluations));
        Assert.InRange(stages[0].Objective ?? 0, 680.63, 680.64);
        Assert.All([Tool.RunText("run", Study, options).Prose, report.Text], text => Assert.Matches(
            @"The search \(targeting and sqp\) took .* objective reached targeting \d+ [\d.]+ sqp \d+ 680\.63 ", text));
    }

    [Fact]
    public void A_method_that_did_all_the_work_gets_no_table_of_stages()
    {
        Assert.DoesNotContain("objective reached", Tool.RunText("run", Reported.Can).Prose);
        Assert.DoesNotContain("objective reached", Reported.Of(Reported.Can).Text);
    }
}
