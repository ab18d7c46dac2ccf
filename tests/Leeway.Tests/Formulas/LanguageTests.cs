using System.Globalization;
using Leeway.Formulas;

namespace Leeway.Tests.Formulas;

public class LanguageTests
{
    private static double ValueOf(string formula) => Dense.RowsOf(formula).Values(2, 3, 4, 5)[0];

    [Theory]
    [InlineData("x + y * z", 14)]
    [InlineData("(x + y) * z", 20)]
    [InlineData("x - y - z", -5)]
    [InlineData("z / x / x", 1)]
    [InlineData("z / x * y", 6)]
    [InlineData("-x^2", -4)]
    [InlineData("(-x)^2", 4)]
    [InlineData("2^3^2", 512)]
    [InlineData("x^y^x", 512)]
    [InlineData("x**y", 8)]
    [InlineData("x^-1", 0.5)]
    [InlineData("x^-x^x", 0.0625)]
    [InlineData("x^-1 * z", 2)]
    [InlineData("x * -y", -6)]
    [InlineData("x - -y", 5)]
    [InlineData("--+x", 2)]
    [InlineData("1 / 2", 0.5)]
    [InlineData(".5 + 5. + 1e1 + 2.5E-1 + 1e+2", 115.75)]
    [InlineData("min(z, y, p, x, 7)", 2)]
    [InlineData("max(x,p,y)", 5)]
    [InlineData("hypot(y, z)", 5)]
    [InlineData("atan2(x, 0)", Math.PI / 2)]
    [InlineData("2 * pi", Math.Tau)]
    [InlineData("x +\r\n\ty", 5)]
    [InlineData("y × z \u2212 x ÷ 2 \u2013 x·y", 5)]
    [InlineData("\uFEFF25e\u22122\u00A0+\u200Bx", 2.25)]
    public void A_formula_has_its_usual_meaning(string formula, double expected) => Assert.Equal(expected, ValueOf(formula));

    // The expected values are those of the C library's erf.
    [Theory]
    [InlineData(1e-12, 1.1283791670955126e-12)]
    [InlineData(0.1, 0.1124629160182849)]
    [InlineData(0.5, 0.5204998778130465)]
    [InlineData(-1, -0.8427007929497149)]
    [InlineData(2, 0.9953222650189527)]
    [InlineData(4, 0.9999999845827421)]
    public void Erf_is_accurate_to_rounding(double x, double expected) =>
        Assert.Equal(expected, Dense.RowsOf("erf(x)").Values(x, 0, 0, 0)[0], 5e-16 * Math.Abs(expected));

    [Theory]
    [InlineData("0 * U")]
    [InlineData("U - U")]
    [InlineData("U^0")]
    [InlineData("1^U")]
    [InlineData("min(U, 1)")]
    [InlineData("max(1, 2, U)")]
    [InlineData("hypot(1 / 0, U)")]
    [InlineData("erf(U)")]
    public void An_undefined_value_is_never_hidden(string formula)
    {
        Assert.Equal(double.NaN, ValueOf(formula.Replace("U", "sqrt(-x)")));
        Assert.Equal(double.NaN, ValueOf(formula.Replace("U", "sqrt(-1)")));
    }

    [Fact]
    public void Names_are_free_and_case_sensitive()
    {
        var problem = new Problem();
        foreach (var name in new[] { "e", "E", "i", "max", "σ_1" })
        {
            problem.Variable(name, 0);
        }

        problem.Minimize("e + 10 * E + 100 * i + 1e3 * max(max, 0) + 1e4 * σ_1");
        Assert.Equal([54321], ProblemCompiler.Compile(problem).Responses.Values(1, 2, 3, 4, 5));
    }

    [Fact]
    public void Numbers_do_not_follow_the_locale()
    {
        var (original, commas) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (commas.NumberFormat.NumberDecimalSeparator, commas.NumberFormat.NumberGroupSeparator) = (",", ".");
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(3, ValueOf("1.5 * x"));
            Assert.Contains("min 1.5", Assert.Throws<ProblemException>(() => new Problem().Variable("a", 1, 1.5, 0.5)).Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }
}
