using System.Globalization;
using CsCheck;

namespace Leeway.Studies.Tests.Toml;

public class SpellingTests
{
    [Theory]
    [InlineData("[variables]\nd = { start = 2, min = 0.5, max = 1000, unit = 'm' }\n[leeway]\nloss = '2%'")]
    [InlineData("[variables.d]\nstart = 2.0\nmin = 5e-1\nmax = 1_000\nunit = \"m\"\n[leeway]\nloss = \"2 %\"")]
    [InlineData("variables = { d = { start = +2, min = 0.5, max = 0x3E8, unit = '''m''' } }\nleeway.loss = '2.0%'")]
    [InlineData("leeway = { loss = '2%' }\n[variables]\nd.start = 2\nd.min = 0.5\n\"d\".max = 1e3\n'd' . unit = \"\\u006D\"")]
    [InlineData("format = 1\n[leeway]\nloss = '2%'\n[variables.d]\nstart = 2\nmin = 0.5\nmax = 1e3\nunit = 'm'\n[variables]")]
    public void Every_spelling_means_the_same(string text)
    {
        var study = Sample.Read(text);

        var d = Assert.Single(study.Problem.Variables);
        Assert.Equal(("d", 2, 0.5, 1000, "m"), (d.Name, d.Start, d.Min, d.Max, d.Unit));
        Assert.Equal(Loss.Percent(2), study.Options.Loss);
    }

    [Fact]
    public void Numbers_read_back_exactly_in_a_locale_with_a_decimal_comma() => Gen.Double.Where(double.IsFinite).ForAll(
        100,
        value =>
        {
            var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator) = (",", ".");
            var before = CultureInfo.CurrentCulture;
            var text = value.ToString("e16", CultureInfo.InvariantCulture);
            CultureInfo.CurrentCulture = culture;
            try
            {
                var study = Sample.Read($"variables.x = {text}\nleeway.loss = '1.5%'");
                Assert.Equal(value, study.Problem.Variables[0].Start);
                Assert.Equal(1.5, study.Options.Loss.Amount);
            }
            finally
            {
                CultureInfo.CurrentCulture = before;
            }
        });
}
