using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>What stands in the place of an output.</summary>
/// <param name="Token">All of it, whether or not it is a number.</param>
/// <param name="Offset">Where it, or its row, begins in the text.</param>
/// <param name="Advice">What to do if it is not a number.</param>
internal readonly record struct Finding(string Token, int Offset, string? Advice = null);

/// <summary>Where one output is found in what a program wrote.</summary>
internal abstract partial record OutputRule
{
    /// <summary>In place of a list's first row or match: it has all of them.</summary>
    public const int All = 0;

    /// <summary>Within the scratch folder; null for standard output.</summary>
    public string? File { get; init; }

    public bool HasDecimalComma { get; init; }

    /// <summary>The length of an output that is a list.</summary>
    public int? Size { get; init; }

    /// <summary>The rule as the user stated it. Journals hold its digest, so its form must never change.</summary>
    public string Identity =>
        $"{File}\0{(HasDecimalComma ? ',' : '.')}\0{Stated}" + (Size is null ? "" : Invariant($"\0{Size}"));

    protected abstract string Stated { get; }

    /// <param name="text">What the program wrote.</param>
    /// <param name="inherited">What the file held before the program ran, if the program has added to that.</param>
    /// <exception cref="FormatException">The text does not hold a finite number there.</exception>
    public double Read(string text, string inherited = "") => Fresh(Find(Legible(text)), Legible(inherited).Length);

    /// <summary>As <see cref="Read"/>, with every element if the output is a list.</summary>
    public double[] ReadAll(string text, string inherited = "")
    {
        if (Size is not { } size)
        {
            return [Read(text, inherited)];
        }

        var (findings, old, values) = (FindList(Legible(text), size), Legible(inherited).Length, new double[size]);
        for (var k = 0; k < size; k++)
        {
            try
            {
                values[k] = Fresh(findings[k], old);
            }
            catch (FormatException misread)
            {
                throw new FormatException(Invariant($"at element {k + 1}, {misread.Message}"));
            }
        }

        return values;
    }

    protected static IReadOnlyList<T> Exactly<T>(IReadOnlyList<T> items, int size, string nouns) => items.Count == size
        ? items
        : throw new FormatException(Invariant($"its size is {size}, but the count of {nouns} is {items.Count}"));

    /// <summary>The items of a list: those from a position on, as for <see cref="Pick"/>, or else all that there are.</summary>
    protected static IReadOnlyList<T> Take<T>(IReadOnlyList<T> items, int position, int size, string nouns)
    {
        var first = position > 0 ? position - 1L : items.Count + (long)position;
        return position == All ? Exactly(items, size, nouns)
            : first >= 0 && first + size <= items.Count ? [.. items.Skip((int)first).Take(size)]
            : throw new FormatException(
                Invariant($"it needs {size} {nouns} from {position} on, and there are {items.Count} in all"));
    }

    /// <summary>The item at a position that counts from 1, or back from -1.</summary>
    protected static T Pick<T>(IReadOnlyList<T> items, int position, string noun) => Math.Abs(position) <= items.Count
        ? items[position > 0 ? position - 1 : items.Count + position]
        : throw new FormatException(Invariant($"there is no {noun} {position}: there are {items.Count}"));

    /// <summary>The text as the rule sees it.</summary>
    protected virtual string Legible(string text) => ColourCodes.Remove(text);

    protected abstract Finding Find(string text);

    /// <exception cref="FormatException">The text has more places than that, or fewer.</exception>
    protected abstract IReadOnlyList<Finding> FindList(string text, int size);

    protected double? Parse(string token) => HasDecimalComma
        ? (token.Contains('.') ? null : PrintedNumber.Parse(token.Replace(',', '.')))
        : PrintedNumber.Parse(token);

    [GeneratedRegex(@"\d(?:,\d{3}[.,]|\.\d{3}[.,]|['\u2019\s]\d{3})")]
    private static partial Regex Grouped();

    private double Fresh(Finding finding, int inheritedLength) => finding.Offset >= inheritedLength
        ? Number(finding)
        : throw new FormatException("its value was in the file before the program ran, from 'files' or from an earlier run");

    private double Number(Finding finding)
    {
        var found = finding.Token.Trim();
        if (Parse(found) is { } number)
        {
            return number;
        }

        var hint = Grouped().IsMatch(found) ? "; have the program print it without marks between the thousands"
            : finding.Advice is { } advice ? $"; {advice}"
            : HasDecimalComma ? " with a decimal comma"
            : found.Contains(',') ? "; if that is a decimal comma, add decimal = \",\"" : "";
        throw new FormatException(
            found.Length == 0 ? $"its place is blank{hint}" : $"{Excerpt.Quote(found)} is not a finite number{hint}");
    }
}
