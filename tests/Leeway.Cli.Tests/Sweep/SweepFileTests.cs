using System.Globalization;
using System.Text.RegularExpressions;
using Leeway.Cli.Tests.Report;
using Microsoft.VisualBasic.FileIO;

namespace Leeway.Cli.Tests.Sweep;

public class SweepFileTests
{
    private const string Hostile = """
        title = "<script>alert(1)</script>"
        minimize = "status"
        variables.status = 0
        parameters.p = 0
        [constraints]
        "=HYPERLINK(\"x\",\"<b>\")" = "status >= -p"
        " +1;@SUM(A1);\"-2\n\u001b[2J" = "status >= p"
        """;

    /// <summary>It fails at p = 0, and is infeasible from p = 4.</summary>
    private const string Patchy = Swept.Corner + "odd = 'y >= p - 3.5 + 3 * max(0, p - 3) + 0 * log(p)'";

    [Fact]
    public void The_CSV_has_every_digit_and_no_numbers_where_there_is_no_design()
    {
        const string Options = "--over cap=-1,2.9 --set p=2.3";
        var rows = Rows(Swept.FileOf("--csv", Swept.Corner, Options));

        Assert.Equal(
            "point,status,cap,objective,x,y,constraint:total,price:total,binding,broken,message", string.Join(',', rows[0]));
        Assert.Equal(["1", "infeasible", "-1", "", "", "", "", "", "", "total"], rows[1][..^1]);
        Assert.Equal(
            Swept.Of(Swept.Corner, Options, "--json").Number("points/1/objective"),
            double.Parse(rows[2][3], CultureInfo.InvariantCulture));
        Assert.Equal(-0.8, double.Parse(rows[2][7], CultureInfo.InvariantCulture), 1e-5);
        Assert.Equal("total, x at max", rows[2][8]);
    }

    [Fact]
    public void No_cell_of_the_CSV_is_a_formula_whether_commas_or_semicolons_divide_it()
    {
        var text = Swept.FileOf("--csv", Hostile, "--over p=-1,1");
        var rows = Rows(text);

        Assert.Equal([rows[0].Length, rows[0].Length], rows.Skip(1).Select(row => row.Length));
        Assert.Equal(rows[0].Distinct(), rows[0]);
        Assert.Equal("'=HYPERLINK(\"x\",\"<b>\")", rows[1][^3]);
        Assert.All(
            rows.SelectMany(row => row).Concat(text.Split(';', '\n'))
                .Where(cell => !double.TryParse(cell, CultureInfo.InvariantCulture, out _)),
            cell => Assert.DoesNotMatch("^[\\s\"]*[-=+@]|\u001b", cell));
    }

    [Fact]
    public void A_CSV_beyond_ASCII_is_marked_as_UTF8_and_can_be_written_again()
    {
        using var folder = new Scratch();
        var path = folder.Write("t.csv", "");
        Printed Write() => Swept.Of(Swept.Corner.Replace("total", "'größe'"), "--over p=1,2", "--csv", path);

        Assert.Equal((0, 0), (Write().Exit, Write().Exit));
        Assert.Equal([0xEF, 0xBB, 0xBF, (byte)'p'], File.ReadAllBytes(path)[..4]);
    }

    [Fact]
    public void The_page_rings_the_first_point_after_each_change_and_shows_those_without_a_design()
    {
        var page = Swept.FileOf("--report", Patchy, "--over p=0,0.5,0.75,1.5,2.5,5");
        var chart = page[..page.IndexOf("How the design moves</h2>", StringComparison.Ordinal)].Split("role=\"img\"")[1];
        string[] Marks(string style) =>
            [.. Regex.Matches(chart, $"<circle class=\"{style}\" (cx=\\S+ cy=\\S+)").Select(match => match.Groups[1].Value)];

        Assert.Equal(4, Marks("trade-point hue-0").Length);
        Assert.Equal(Marks("trade-point hue-0")[2..], Marks("turn"));
        Assert.Single(Marks("unmet"));
        Assert.Single(Regex.Matches(chart, "<path class=\"failed\""));
        Assert.Contains(">+ x at max</text>", chart);
        Assert.Contains("At p = 5 (infeasible)", page);
    }

    [Fact]
    public void A_grid_is_a_family_of_curves_thinned_to_those_that_can_be_told_apart()
    {
        var page = Swept.FileOf("--report", Swept.Corner, "--eval --over p=0,1 --over y=1:15:15");

        Assert.Equal(
            ["1", "3", "5", "7", "9", "11", "13", "15"],
            Regex.Matches(page, "<span>y = (\\d+)</span>").Select(match => match.Groups[1].Value));
        Assert.Contains("Of the 15 curves, 8 are drawn.", page);
    }

    [Fact]
    public void Names_stay_text_on_the_page_and_the_screen()
    {
        var page = Swept.FileOf("--report", Hostile, "--over p=-1,1");

        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotMatch("<script|<b>|\u001b", page);
        Assert.DoesNotContain('\u001b', Swept.Of(Hostile, "--over p=-1,1").Out);
    }

    [Fact]
    public async Task Pages_fit_their_windows_and_have_no_console_errors()
    {
        Chromium.SkipIfAbsent();
        using var folder = new Scratch();
        (string Study, string Options)[] sweeps =
        [
            (Patchy, "--over p=0:5:21 --over cap=2,3"), (Patchy, "--over p=0"), (Swept.Corner, "--over p=1"),
            (Swept.Corner, "--eval --over p=1e-3:1e3:7:log"), (Hostile, "--over p=-1,1"),
        ];
        var frames = sweeps.Select((sweep, k) => folder.Write($"{k}.html", Swept.FileOf("--report", sweep.Study, sweep.Options)))
            .Select(path => $"<iframe width='400' src='{new Uri(path).AbsoluteUri}'></iframe>");
        var (document, console) = await Chromium.Open(folder.Write("index.html", $"""
            <!doctype html><script>
            onload = () => document.title = 'fit: ' + [...document.querySelectorAll('iframe')].map(frame => frame.contentDocument)
              .filter(page => page.querySelector('.verdict') && page.documentElement.scrollWidth <= 400).length;
            </script>{string.Concat(frames)}
            """));

        Assert.Contains("<title>fit: 5</title>", document);
        Assert.Empty(console);
    }

    private static List<string[]> Rows(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return rows;
    }
}
