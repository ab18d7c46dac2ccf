using System.Globalization;
using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>The E series of IEC 60063, in which resistors and capacitors are sold.</summary>
internal static class PreferredNumbers
{
    public static readonly string[] SeriesNames = ["E6", "E12", "E24", "E48", "E96", "E192"];

    /// <summary>
    /// E12 has every second of these, and E6 every fourth. They are older than the rule that the finer ones follow.
    /// </summary>
    private static readonly int[] E24 =
        [100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560, 620, 680, 750, 820, 910];

    /// <summary>The values of every decade that touches a positive, finite range.</summary>
    public static IEnumerable<double> Covering(string series, double min, double max)
    {
        var count = int.Parse(series.AsSpan(1), CultureInfo.InvariantCulture);
        var (first, last) = ((int)Math.Floor(Math.Log10(min)), (int)Math.Ceiling(Math.Log10(max)));
        return from decade in Enumerable.Range(first, last - first + 1)
               from step in Enumerable.Range(0, count)
               select double.Parse(Invariant($"{Digits(count, step)}e{decade - 2}"), CultureInfo.InvariantCulture);
    }

    /// <summary>The standard has 920 where its rule gives 919.</summary>
    private static int Digits(int count, int step) => count <= E24.Length ? E24[step * E24.Length / count]
        : (int)Math.Round(100 * Math.Pow(10, (double)step / count)) is var digits && digits == 919 ? 920
        : digits;
}
