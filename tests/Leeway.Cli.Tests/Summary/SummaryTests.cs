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
    public void A_method_that_did_all_the_work_gets_no_table_of_stages()
    {
        Assert.DoesNotContain("objective reached", Tool.RunText("run", Reported.Can).Prose);
        Assert.DoesNotContain("objective reached", Reported.Of(Reported.Can).Text);
    }
}
