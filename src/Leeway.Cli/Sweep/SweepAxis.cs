using System.Globalization;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>A name that is swept, and its values, which rise or fall throughout.</summary>
internal sealed class SweepAxis
{
    public const string Option = "--over";

    /// <summary>A range's values keep this many digits, so that its 0.3 is the 0.3 that a user would type.</summary>
    private const int KeptDigits = 14;

    /// <summary>So many digits tell any two doubles apart.</summary>
    private const int AllDigits = 17;

    private readonly int shownDigits;

    private SweepAxis(string name, double[] values, bool isLogarithmic)
    {
        (Name, Values, IsLogarithmic) = (name, values, isLogarithmic);
        shownDigits = Enumerable.Range(Figures.Usual, AllDigits - Figures.Usual)
            .FirstOrDefault(digits => values.DistinctBy(value => Figures.Of(value, digits)).Count() == values.Length, AllDigits);
    }

    public string Name { get; }

    public IReadOnlyList<double> Values { get; }

    public bool IsLogarithmic { get; }

    /// <summary>Reads NAME=FROM:TO:COUNT, NAME=FROM:TO:COUNT:log or NAME=A,B,C.</summary>
    public static SweepAxis Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } rest])
        {
            throw new UsageException(Option, $"expected NAME=FROM:TO:COUNT or NAME=A,B,C, not {Excerpt.Quote(text)}");
        }

        var parts = rest.Split(':', StringSplitOptions.TrimEntries);
        var values = parts switch
        {
            [var list] => Listed(name, list),
            [_, _, _] or [_, _, _, "log"] =>
                Spaced(name, Number(name, parts[0]), Number(name, parts[1]), Count(name, parts[2]), parts.Length == 4),
            _ => throw Fault(name, $"a range is FROM:TO:COUNT or FROM:TO:COUNT:log, not {Excerpt.Quote(rest)}"),
        };
        return values.CountBy(value => value).FirstOrDefault(entry => entry.Value > 1) is { Value: > 1, Key: var twice }
            ? throw Fault(name, $"the value {NumberText.Exact(twice)} comes more than once")
            : new(name, values, parts.Length == 4);
    }

    /// <summary>One of the values, with enough digits to tell it from the others.</summary>
    public string Show(double value) => Figures.Of(value, shownDigits);

    private static UsageException Fault(string name, string cause) => new($"{Option} {name}", cause);

    private static double Number(string name, string text) =>
        NumberText.Parse(text) + 0.0 ?? throw Fault(name, NumberText.Complaint(text));

    private static int Count(string name, string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is >= 2 and <= Grid.MostPoints
            ? count
            : throw Fault(name, Invariant($"a range ends with its number of points, from 2 to {Grid.MostPoints:N0}, ")
                + $"not {Excerpt.Quote(text)}");

    /// <summary>Neighbours in the list must be neighbours in value, so one that does not fall throughout is sorted.</summary>
    private static double[] Listed(string name, string list)
    {
        var values = Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), text => Number(name, text));
        return values.SequenceEqual(values.OrderDescending()) ? values : [.. values.Order()];
    }

    private static double[] Spaced(string name, double from, double to, int count, bool isLogarithmic)
    {
        if (isLogarithmic && Math.Min(from, to) <= 0)
        {
            throw Fault(name, "both ends of a logarithmic range must be above 0");
        }

        double Between(double share) => isLogarithmic
            ? Tidied(Math.Pow(10, double.Lerp(Math.Log10(from), Math.Log10(to), share)), 0)
            : Tidied(double.Lerp(from, to, share), Math.Max(Math.Abs(from), Math.Abs(to)));
        return [from, .. Enumerable.Range(1, count - 2).Select(k => Between((double)k / (count - 1))), to];
    }

    /// <summary>A value much smaller than the size that it was worked out from has lost digits, and keeps fewer.</summary>
    private static double Tidied(double value, double size)
    {
        var digits = value == 0 ? 0 : KeptDigits - (int)Math.Log10(Math.Max(1, size / Math.Abs(value)));
        return digits < 1 ? 0 : NumberText.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture)) ?? value;
    }
}
