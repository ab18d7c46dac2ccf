using System.Globalization;
using Leeway.Aerospace.Propellers;
using Leeway.Aerospace.Propellers.Tables;
using Leeway.Sheets;

namespace Leeway.Aerospace.Tests.Propellers;

/// <summary>
/// Seeded damage to tables in every layout. A reader may refuse a table, but may not crash on it or quietly misread it.
/// </summary>
public class TableMutationTests
{
    private const int Rounds = 1500;

    private static readonly double[][] Rows =
        [[0.2, 0.15, 35.5], [0.35, 0.18, 28.25], [0.5, 0.21, 23.5], [0.65, 0.19, 19.75], [0.8, 0.14, 16.5], [1, 0.05, 12.25]];

    private static readonly string[] Scraps =
    [
        "0", "7", ".", ",", ";", "-", "e", "e999", "#", "\"", "'", "(", "[", "|", " ", "\t", "\n", "\r", "x", "%", "°", "NaN",
        "∞", "\0", "\uFEFF", "\u00A0", "\u2212", "\uD83D", "#REF!", "beta", "r/R", "rad",
    ];

    public static TheoryData<string, string, string> Layouts => new()
    {
        { ",", ".", "" },
        { ";", ",", "My blade;;\n" },
        { "\t", ".", "# traced\n" },
        { "   ", ".", "" },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Any_damage_gives_a_finite_table_or_a_fault_placed_in_the_text(string separator, string mark, string title)
    {
        var (random, read) = (new Random(1), 0);
        for (var round = 0; round < Rounds; round++)
        {
            var isBlade = round % 2 == 0;
            var text = title + string.Join('\n', isBlade
                ? Lines(separator, mark, ["r/R", "c/R", "beta"], Rows)
                : Lines(separator, mark, ["alpha", "cl", "cd"], [.. Rows.Select(row => new[] { row[2], row[0], row[1] })]));
            for (var count = random.Next(1, 5); count > 0; count--)
            {
                text = Damaged(text, random);
            }

            try
            {
                var value = isBlade ? Blade.Parse(text).At(0.5).Angle : Polar.Parse(text).For(default, 0)(0.3).Lift;
                Assert.True(double.IsFinite(value), text);
                read++;
            }
            catch (TableException fault)
            {
                Assert.InRange(fault.Column, 1, text.Replace("\r\n", "\n").Split('\n', '\r')[fault.Line - 1].Length + 1);
            }
        }

        Assert.InRange(read, Rounds / 20, Rounds * 19 / 20);
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Damage_to_one_row_changes_no_other_and_loses_that_row_only_to_a_comment(
        string separator, string mark, string title)
    {
        var random = new Random(2);
        for (var round = 0; round < Rounds; round++)
        {
            var (lines, hit) = (Lines(separator, mark, ["r/R", "c/R", "beta"], Rows), random.Next(Rows.Length));
            var line = lines[hit + 1] = Damaged(lines[hit + 1], random);
            List<BladeStation> stations;
            try
            {
                stations = BladeTable.Read(title + string.Join('\n', lines));
            }
            catch (TableException)
            {
                continue;
            }

            Assert.All(
                Rows.Where((_, k) => k != hit), row => Assert.Contains(new BladeStation(row[0], row[1], row[2]), stations));
            var isComment = new Row(line, ',').MoveTo(0, 1).IsComment;
            Assert.True(stations.Count == Rows.Length || isComment, $"The row '{line}' was dropped in silence.");
        }
    }

    private static string[] Lines(string separator, string mark, string[] headings, double[][] rows) =>
    [
        string.Join(separator, headings),
        .. rows.Select(
            row => string.Join(separator, row.Select(value => value.ToString(CultureInfo.InvariantCulture).Replace(".", mark)))),
    ];

    /// <summary>Cuts up to three characters, and puts a scrap, a piece of the text or nothing in their place.</summary>
    private static string Damaged(string text, Random random)
    {
        var (at, from) = (random.Next(text.Length), random.Next(text.Length));
        var put = random.Next(4) switch
        {
            0 => "",
            1 => text.Substring(from, Math.Min(3, text.Length - from)),
            _ => Scraps[random.Next(Scraps.Length)],
        };
        return text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, put);
    }
}
