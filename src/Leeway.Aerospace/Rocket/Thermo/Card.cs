using System.Globalization;

namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>One line of a <c>thermo.inp</c>, whose fields lie in fixed columns, counted from 1.</summary>
internal sealed class Card(int line, string text)
{
    public string Text => text;

    /// <summary>Whether it can be the first of a record: the others hold only numbers in their first columns.</summary>
    public bool LooksLikeName => text[0] != ' ' && text.Take(2).Any(letter => !"-+.0123456789".Contains(letter));

    public bool Starts(string words) => text.AsSpan().TrimStart().StartsWith(words, StringComparison.OrdinalIgnoreCase);

    public ReadOnlySpan<char> Field(int first, int last) =>
        first > text.Length ? [] : text.AsSpan(first - 1, Math.Min(last, text.Length) - first + 1).Trim();

    /// <summary>A number as Fortran writes it, with D or E before the exponent.</summary>
    /// <param name="first">The field's first column.</param>
    /// <param name="last">Its last.</param>
    /// <param name="meaning">What a message calls it.</param>
    /// <param name="blank">What an empty field stands for, if it may be empty.</param>
    public double Number(int first, int last, string meaning, double? blank = null)
    {
        var field = Field(first, last);
        if (field.IsEmpty)
        {
            return blank ?? throw Fault(first, $"{meaning} is missing from columns {first} to {last}");
        }

        Span<char> digits = stackalloc char[field.Length];
        field.ToUpperInvariant(digits);
        digits.Replace('D', 'E');

        // Some compilers leave a blank for the exponent's plus sign.
        if (digits.IndexOf("E ") is >= 0 and var exponent)
        {
            digits[exponent + 1] = '+';
        }

        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw Fault(first, $"{meaning} in columns {first} to {last} must be a number, not '{field.ToString()}'");
    }

    public int Whole(int first, int last, string meaning) =>
        Number(first, last, meaning) is >= 0 and var number && double.IsInteger(number)
            ? (int)number
            : throw Fault(first, $"{meaning} in columns {first} to {last} must be a whole number");

    public double Positive(int first, int last, string meaning) =>
        Number(first, last, meaning) is > 0 and var number ? number : throw Fault(first, $"{meaning} must be above 0");

    public ThermoFormatException Fault(int column, FormattableString cause) =>
        new(line, column, FormattableString.Invariant(cause));
}
