using System.Globalization;

namespace Leeway.Studies.Text;

/// <summary>Numbers typed as text, read in the same way in every locale.</summary>
internal static class NumberText
{
    /// <summary>The finite number that the text spells, or null.</summary>
    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>Why <see cref="Parse"/> refused the text, and what to write instead.</summary>
    public static string Complaint(string text) => text.Contains(',') && Parse(text.Replace(",", "").Replace(".", "")) is not null
        ? CommaComplaint(text.Trim())
        : $"{Excerpt.Quote(text)} is not a finite number; write one such as 1.5 or 2e8";

    /// <summary>A comma before three digits may be either kind of mark, so both readings are offered.</summary>
    private static string CommaComplaint(string text)
    {
        var (asPoint, asThousands) = (text.Replace(".", "").Replace(',', '.'), text.Replace(",", ""));
        var decimals = text[(text.LastIndexOf(',') + 1)..];
        if (decimals.Contains('.') || text.AsSpan().Count(',') > 1)
        {
            return $"{Excerpt.Quote(text)} has commas between its thousands; write {Excerpt.Quote(asThousands)}";
        }

        var complaint = $"{Excerpt.Quote(text)} has a decimal comma; write {Excerpt.Quote(asPoint)}";
        return decimals.Length == 3 && !text.Contains('.') && !text.TrimStart('-', '+').StartsWith('0')
            ? $"{complaint}, or {Excerpt.Quote(asThousands)} if the comma marks thousands"
            : complaint;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
