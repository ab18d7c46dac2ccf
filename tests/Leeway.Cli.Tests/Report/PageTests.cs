using Leeway.Cli.Report.Charts;

namespace Leeway.Cli.Tests.Report;

public class PageTests
{
    public const string Infeasible = Reported.Can + "shelf = '2 * r <= 5'\nslim = 'h >= r'";

    public const string Hostile = """
        title = "</title><script>console.error('ran')</script> & \"more\"\u202e"
        minimize = "(x - 1)^2 + (y - 2)^2 + 1"
        [variables]
        x = { start = 0, unit = "\"><img src=x onerror=console.error(1)>" }
        y = { start = 0, unit = "</text></svg><b>" }
        """;

    public const string Large = """
        minimize = "sum((y[i] - sin(i / 80))^2 for i in 1..1000) + 1"
        [variables]
        y = { size = 1000, start = 0, min = -0.8 }
        [constraints]
        slope = { rule = "y[i + 1] - y[i] <= 0.008", each = "i in 1..999" }
        [leeway]
        depth = "predict"
        variables = ["y[1]", "y[100]", "y[200]", "y[300]", "y[400]", "y[500]", "y[600]", "y[700]", "y[800]", "y[900]", "y[1000]"]
        """;

    [Fact]
    public void The_page_opens_with_the_verdict_and_the_design_in_words()
    {
        var report = Reported.Of(Reported.Can);

        // The best can has h = 2 r and r^3 = 500 / pi; its area of 6 pi r^2 grows as the volume to the power 2/3.
        Assert.Contains("Optimal: a local minimum of 553.581", report.Text);
        Assert.Contains("The design has r = 5.4193 cm and h = 10.839 cm. It is held back by volume.", report.Text);
        Assert.Contains("volume 1000 ≥ 1000 binds 0.3691 +3.69", report.Text);
        Assert.Contains("wanted 1000 0.3691 +3.69", report.Text);
    }

    [Fact]
    public void Sensitivities_come_in_order_of_their_effect_and_not_of_their_slope()
    {
        var text = Reported.Of(
            "minimize = 'x^2 + 5 * small + large'\n[variables]\nx = 1\n[parameters]\nsmall = 1\nlarge = 100").Text;

        Assert.Matches(@"large 100 1 \+1 .*small 1 5 \+0.05 ", text);
    }

    [Fact]
    public void An_infeasible_study_shows_its_conflict_first_and_nothing_as_acceptable()
    {
        var report = Reported.Of(Infeasible);

        // At r = 2.5 and h = 40 the can holds 250 pi.
        Assert.Equal("The conflict", report.Headings[0]);
        Assert.Contains("volume ≥ 1000 down by 214.6 785.398", report.Text);
        Assert.Contains("Around the design", report.Headings);
        Assert.DoesNotContain("acceptable", report.Text);
    }

    [Theory]
    [InlineData("minimize = 'x'\n[variables]\nx = 1", "x falls without limit")]
    [InlineData("minimize = 'log(-1 - x^2)'\n[variables]\nx = 1", "the objective is undefined")]
    [InlineData(
        "[variables]\nx = 1\ny = 1\n[constraints]\nring = '4 <= x^2 + y^2 <= 9'", "acceptable if it meets every constraint.")]
    [InlineData("minimize = '(x^2 - 1)^2 + x / 9'\n[variables]\nx = { start = 1, min = -2, max = 2 }\n[solve]\nstarts = 6",
        "2 distinct optima were found, from 6 starts")]
    [InlineData("minimize = 'abs(x) + abs(y - 1) + 1'\n[variables]\nx = 1\ny = 3", "Around the design")]
    [InlineData(Reported.Can + "[leeway]\ndepth = 'predict'", "this was not checked on the real model")]
    [InlineData(Reported.Can + "[solve]\nmax_evaluations = 2", "The search")]
    public void Every_kind_of_result_has_a_page(string study, string shown)
    {
        var report = Reported.Of(study);

        Assert.Contains(shown, report.Text);
        Assert.DoesNotMatch("NaN|Infinity|∞", report.Page);
    }

    [Fact]
    public void A_user_s_text_stays_text()
    {
        var report = Reported.Of(Hostile);

        Assert.Contains("</title><script>console.error('ran')</script> & \"more\"\\u202E", report.Text);
        Assert.DoesNotMatch("<script|<img|<b>|\u202e", report.Page);
    }

    [Fact]
    public void A_thousand_variables_are_all_listed_but_few_are_drawn()
    {
        var report = Reported.Of(Large);

        Assert.Contains("y[1000]", report.Text);
        Assert.Contains("The elements of y[i]", report.Page);
        Assert.Equal(10, report.Page.Split("aria-label=\"The ranges of").Length - 1);
        Assert.InRange(report.Page.Length, 1, 1_200_000);
    }

    [Fact]
    public void The_box_is_rounded_inwards()
    {
        var r = Reported.Of(Reported.Can).Saved.Variables["r"];
        var (low, high) = r.Ends(r.Box!);

        Assert.InRange(double.Parse(low, null), r.Box!.Low.Value, r.Box.Low.Value + 1e-4);
        Assert.InRange(double.Parse(high, null), r.Box.High.Value - 1e-4, r.Box.High.Value);
    }

    [Theory]
    [InlineData(0, 1, "0 0.2 0.4 0.6 0.8 1")]
    [InlineData(-0.031, 0.052, "-0.02 0 0.02 0.04")]
    [InlineData(1000.0001, 1000.0005, "1000.0001 1000.0002 1000.0003 1000.0004 1000.0005")]
    [InlineData(1.5e8, 6e8, "2e8 3e8 4e8 5e8 6e8")]
    public void Ticks_are_round_and_differ(double low, double high, string ticks) =>
        Assert.Equal(ticks, string.Join(' ', new Axis(low, high).Ticks(5).Select(tick => tick.Text)));
}
