using System.Globalization;
using Leeway.Cli.Tests.Report;

namespace Leeway.Cli.Tests.Examples;

public class FitTests
{
    private const string Decay = """
        variables = { a = 5, k = 1 }
        parameters = { t = [0, 1, 2, 3, 4, 6, 8], y = [10.4, 5.6, 4.3, 1.5, 1.9, 0.1, 0.5] }
        [fit.decay]
        model = "a * exp(-k * t[i])"
        measured = "y[i]"
        each = "i in 1..7"

        """;

    private const string Minos = """
        import sys, iminuit, numpy
        t, y = numpy.array([[0, 1, 2, 3, 4, 6, 8], [10.4, 5.6, 4.3, 1.5, 1.9, 0.1, 0.5]])
        fit = iminuit.Minuit(lambda a, k: ((y - a * numpy.exp(-k * t)) ** 2).sum(), a=10, k=0.5)
        fit.tol = 1e-6
        fit.migrad()
        fit.errordef = (float(sys.argv[1]) or fit.fval / 5) * float(sys.argv[2]) ** 2
        fit.migrad().minos()
        print(*(fit.values[name] + side for name in "ak" for side in (fit.merrors[name].lower, fit.merrors[name].upper)))
        """;

    [Theory]
    [InlineData("sigma = 0.5", "0.25", "1.959964")]
    [InlineData("", "0", "2.570582")] // Student's t for 5 degrees of freedom
    public void Profile_intervals_are_those_of_MINUIT(string sigma, string variance, string quantile)
    {
        Assert.SkipUnless(File.Exists("/usr/bin/python3"), "It needs Debian's Python.");
        using var python = new Spawned("/usr/bin/python3", ["-c", Minos, variance, quantile]);
        var (result, minos) = (Tool.RunText("run", Decay + sigma, "--json"), python.Finish());
        Assert.SkipWhen(minos.Error.Contains("ModuleNotFoundError", StringComparison.Ordinal), "It needs python3-iminuit.");

        string[] ends = ["a/low", "a/high", "k/low", "k/high"];
        Assert.All(ends, (end, k) => Assert.Equal(
            double.Parse(minos.Out.Split(' ')[k], CultureInfo.InvariantCulture), result.Number($"leeway/readjusted/{end}/value"),
            0.01 * result.Number($"fit/standard_errors/{end[0]}")));
    }

    [Fact]
    public void Antoine_s_equation_gives_water_s_boiling_point_and_is_drawn_through_its_data()
    {
        using var folder = new Scratch();
        var page = folder.Write("page.html", "");
        var result = Tool.Run("run", "examples/vapour-pressure.toml", "--json", "--report", page);

        var (a, b, c) = (result.Number("variables/A"), result.Number("variables/B"), result.Number("variables/C"));
        var drawn = new Reported(result, File.ReadAllText(page));
        Assert.Equal(99.974, (b / (a - Math.Log10(101.325))) - c, 0.05);
        Assert.Equal(55, result.Number("fit/entries/antoine/picture/curve_x/100"), 1e-9);
        Assert.Equal(a - (b / (c + 55)), result.Number("fit/entries/antoine/picture/curve_y/100"), 1e-12);
        Assert.Equal("The fit", drawn.Headings[0]);
        Assert.Contains("Temperature (°C)", drawn.Text);
        Assert.Equal(drawn.Page, Reported.FromJson(result.Out).Page);
    }

    [Fact]
    public void The_screen_names_what_the_data_cannot_determine()
    {
        var printed =
            Tool.RunText("run", Decay.Replace("k = 1", "k = 1, b = 2").Replace("a * exp", "a * b * exp"), "--depth", "none");

        Assert.Contains("The data cannot determine a and b", printed.Prose);
    }

    [Theory]
    [InlineData("", "sigma = 'i - 1'", "7:10: in fit.decay.sigma at i = 1, a sigma must be above 0, not 0")]
    [InlineData("", "robust = 'hubert'", "did you mean 'huber'?")]
    [InlineData("", "[fit.other]\nmodel = 'a'", "has no 'measured'")]
    [InlineData("", "[fit.other]\nmodel = 'a'\nmeasured = 'log(-1)'", "9:13: in fit.other.measured, the value is undefined")]
    [InlineData("", "[fit.other]\nmodel = 'a'\nmeasured = 1\neach = 'i in 1..0'", "there are no measurements")]
    [InlineData("", "[fit.other]\nmodel = 'a'\nmeasured = 1\nrobust = 'huber'", "a robust loss needs a sigma")]
    [InlineData("", "[fit]\nmodel = 'a'", "[fit] needs a named entry")]
    [InlineData("", "[leeway]\nconfidence = 95", "must lie between 0 and 1")]
    [InlineData("", "[leeway]\nconfidence = 0.9\nloss = 1", "keep 'confidence' or 'loss'")]
    [InlineData("minimize = 'a'\n", "", "1:1: [fit] makes the objective")]
    public void A_mistake_is_named_at_its_place(string before, string after, string message)
    {
        var printed = Tool.RunText("run", before + Decay + after);

        Assert.Equal(2, printed.Exit);
        Assert.Contains(message, printed.Error);
    }
}
