using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>Where one output is found in what a program wrote.</summary>
internal abstract partial record OutputRule
{
    /// <summary>Within the scratch folder; null for standard output.</summary>
    public string? File { get; init; }

    public bool HasDecimalComma { get; init; }

    /// <summary>The rule as the user stated it. Journals hold its digest, so its form must never change.</summary>
    public string Identity => $"{File}\0{(HasDecimalComma ? ',' : '.')}\0{Stated}";

    protected abstract string Stated { get; }

    /// <exception cref="FormatException">The text does not hold a finite number there.</exception>
    public double Read(string text)
    {
        var found = Find(text).Trim();
        var number = HasDecimalComma
            ? (found.Contains('.') ? null : PrintedNumber.Parse(found.Replace(',', '.')))
            : PrintedNumber.Parse(found);
        var hint = Grouped().IsMatch(found) ? "; have the program print it without marks between the thousands"
            : HasDecimalComma ? " with a decimal comma"
            : found.Contains(',') ? "; if that is a decimal comma, add decimal = \",\"" : "";
        return number ?? throw new FormatException($"{Excerpt.Quote(found)} is not a finite number{hint}");
    }

    /// <summary>The item at a position that counts from 1, or back from -1.</summary>
    protected static T Pick<T>(IReadOnlyList<T> items, int position, string noun) => Math.Abs(position) <= items.Count
        ? items[position > 0 ? position - 1 : items.Count + position]
        : throw new FormatException(Invariant($"there is no {noun} {position}: there are {items.Count}"));

    protected abstract string Find(string text);

    [GeneratedRegex(@"\d(?:,\d{3}[.,]|\.\d{3}[.,]|['\s]\d{3})")]
    private static partial Regex Grouped();
}

/// <summary>The first group of a regular expression, in one of its matches.</summary>
internal sealed partial record PatternRule(string Text, int Match) : OutputRule
{
    /// <summary>
    /// A sound pattern reads the largest file allowed in well under this; one that backtracks may never finish.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>Making it throws an <see cref="ArgumentException"/> if the text is not a regular expression.</summary>
    public Regex Pattern { get; } = new(
        Text.Replace("{number}$", @"{number}[^\S\n]*$").Replace("{number}", $@"[^\S\n]*({PrintedNumber.Pattern})"),
        RegexOptions.Multiline | RegexOptions.CultureInvariant, Patience);

    protected override string Stated => Invariant($"pattern {Match} {Text}");

    protected override string Find(string text)
    {
        // The expression's own limit starts anew with each match.
        var (clock, found) = (System.Diagnostics.Stopwatch.StartNew(), new Queue<string>());
        for (var match = Pattern.Match(text); match.Success; match = match.NextMatch())
        {
            var (number, end) = (match.Groups[1], match.Index + match.Length);
            found.Enqueue(number.Value + (number.Index + number.Length == end ? Remainder().Match(text, end).Value : ""));
            if (found.Count == Match)
            {
                break;
            }

            if (Match < 0 && found.Count > -Match)
            {
                found.Dequeue();
            }

            if (clock.Elapsed > Patience)
            {
                throw new RegexMatchTimeoutException();
            }
        }

        return found.Count > 0 ? Pick([.. found], Match, "match") : throw new FormatException("nothing matches its pattern");
    }

    /// <summary>
    /// The rest of a number that a match ends within: of 12,345.6, or of the 1.#INF and -1.#IND of Microsoft's C library.
    /// </summary>
    [GeneratedRegex(@"\G(?:(?<=(?<![\d.]|[EeDd][-+]?)\d{1,3})(?:[,'\u00A0\u202F]\d{3}(?!\d))+(?:[.,]\d+)?|(?<=1\.)#[A-Z]\w*)")]
    private static partial Regex Remainder();
}

/// <summary>A value in a JSON document, by keys and positions in lists.</summary>
internal sealed record JsonRule(string Path) : OutputRule
{
    protected override string Stated => $"json {Path}";

    protected override string Find(string text)
    {
        var node = LenientJson.Parse(text) ?? throw new FormatException(LenientJson.Complaint(text));
        for (var rest = Path; rest.Length > 0;)
        {
            // A key may itself have dots in it.
            var key = node.ValueKind == JsonValueKind.Object && node.TryGetProperty(rest, out _) ? rest : rest.Split('.')[0];
            (node, rest) = (Child(node, key), rest[Math.Min(rest.Length, key.Length + 1)..]);
        }

        return node.ValueKind == JsonValueKind.String ? node.ToString() : node.GetRawText();
    }

    private static JsonElement Child(JsonElement node, string key) => node.ValueKind switch
    {
        JsonValueKind.Object => node.TryGetProperty(key, out var child) ? child : throw new FormatException(
            $"there is no key {Excerpt.Quote(key)}{LenientJson.Hint(key, node.EnumerateObject().Select(member => member.Name))}"),
        JsonValueKind.Array when int.TryParse(key, CultureInfo.InvariantCulture, out var position)
            && position is not (0 or int.MinValue) =>
            Pick([.. node.EnumerateArray()], position, "item"),
        JsonValueKind.Array =>
            throw new FormatException($"a list's items count from 1, or back from -1, so none is {Excerpt.Quote(key)}"),
        _ => throw new FormatException($"{Excerpt.Quote(node.GetRawText())} has no key {Excerpt.Quote(key)}"),
    };
}
