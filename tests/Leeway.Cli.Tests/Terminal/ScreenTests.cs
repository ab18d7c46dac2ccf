using System.Globalization;
using CsCheck;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Tests.Terminal;

public class ScreenTests
{
    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(0.1 + 0.2, "0.3")]
    [InlineData(1234.5678, "1234.57")]
    [InlineData(999999.9, "1e6")]
    [InlineData(-1.5e-8, "-1.5e-8")]
    [InlineData(double.NaN, "undefined")]
    public void Figures_are_short(double value, string text) => Assert.Equal(text, Figures.Of(value));

    [Fact]
    public void Figures_keep_six_digits() => Gen.Double.Where(value => Math.Abs(value) is > 1e-300 and < 1e300).ForAll(
        100,
        value => Math.Abs(double.Parse(Figures.Of(value), CultureInfo.InvariantCulture) / value - 1) <= 5e-6);

    [Fact]
    public void A_table_aligns_drops_empty_columns_and_wraps_the_last()
    {
        var screen = new Screen(40, hasColour: false);
        screen.Table(["name", "unit", "remark"], [["mass [kg]", "", "one two three four five six seven"], ["d", "", ""]]);

        Assert.Equal(
            "  name       remark\n  mass [kg]  one two three four five six\n             seven\n  d\n", screen.ToString());
    }

    [Fact]
    public void Users_text_never_brings_a_control_code() => Gen.String[Gen.Char[(char)0, (char)0xA0], 0, 30].ForAll(
        100,
        text =>
        {
            var screen = new Screen(60, hasColour: false);
            screen.Heading(text);
            screen.Paragraph(text);
            screen.Table(["a", "b"], [[text, text]]);
            return !screen.ToString().Any(letter => char.IsControl(letter) && letter != '\n');
        });

    [Fact]
    public void Colour_adds_codes_round_headings_only()
    {
        var screen = new Screen(60, hasColour: true);
        screen.Heading("Optimal", Tone.Good);
        screen.Paragraph("so");

        Assert.Equal("\e[1;32mOptimal\e[0m\n  so\n", screen.ToString());
    }
}
