using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>How a template prints a number: a width, and then as in C's printf.</summary>
/// <param name="Width">The columns that it fills, aligned to the right; 0 for as many as it needs.</param>
/// <param name="Decimals">The digits after the point, for 'f' and 'e'.</param>
/// <param name="Kind">'f', 'e', 'E', 'D' (Fortran's exponent) or 'd' (a whole number); null for as many digits as fit.</param>
internal sealed partial record NumberFormat(int Width, int Decimals, char? Kind)
{
    public const string Examples = "10 (as many digits as fit in 10 columns), 10.4f, 12.5e, 12.5D or 5d";

    /// <summary>Enough for any double.</summary>
    private const int MostDigits = 17;

    public static NumberFormat? Parse(string text)
    {
        if (Syntax().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        static int Count(Group digits) => digits.Length > 0 ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : 0;
        return new(Count(parts["width"]), Count(parts["decimals"]), parts["kind"].Success ? parts["kind"].Value[0] : null);
    }

    /// <summary>Null if the number does not fit: running into the next field would give the program another design.</summary>
    public string? Print(double value) =>
        Digits(value) is var text && (Width == 0 || text.Length <= Width) ? text.PadLeft(Width) : null;

    public double Round(double value) => double.IsFinite(value) ? PrintedNumber.Parse(Digits(value)) ?? value : value;

    /// <summary>The size of the last digit printed.</summary>
    public double Resolution(double value)
    {
        var exponent = value == 0 ? 0 : Math.Floor(Math.Log10(Math.Abs(value)));
        return Kind switch
        {
            'd' or 'f' => Math.Pow(10, -Decimals),
            not null => value == 0 ? 0 : Math.Pow(10, exponent - Decimals),
            _ => Width == 0 || value == 0 ? 0 : Fitted(value).Resolution,
        };
    }

    private static string Fixed(double value, int decimals) =>
        value.ToString(Invariant($"F{decimals}"), CultureInfo.InvariantCulture) + (decimals == 0 ? "." : "");

    private static string Scientific(double value, int decimals, char letter, string exponentFormat)
    {
        var parts = value.ToString(Invariant($"E{decimals}"), CultureInfo.InvariantCulture).Split('E');
        var exponent = int.Parse(parts[1], CultureInfo.InvariantCulture).ToString(exponentFormat, CultureInfo.InvariantCulture);
        return $"{parts[0]}{(decimals == 0 ? "." : "")}{letter}{exponent}";
    }

    private string Digits(double value) => Kind switch
    {
        'd' => (Math.Round(value) + 0.0).ToString("F0", CultureInfo.InvariantCulture),
        'f' => Fixed(value, Decimals),
        { } letter => Scientific(value, Decimals, letter, "+00;-00"),
        _ when PrintedNumber.Real(value) is var exact && (Width == 0 || exact.Length <= Width) => exact,
        _ => Fitted(value).Text,
    };

    /// <summary>The finer of the two notations, each with a point, without which Fortran would supply one of its own.</summary>
    private (string Text, double Resolution) Fitted(double value)
    {
        var exponent = value == 0 ? 0 : Math.Floor(Math.Log10(Math.Abs(value)));
        return Enumerable.Range(0, Math.Min(Width, MostDigits + 4))
            .SelectMany(decimals => ((string Text, double Resolution)[])
            [
                (Fixed(value, decimals), Math.Pow(10, -decimals)),
                (Scientific(value, decimals, 'E', "0"), Math.Pow(10, exponent - decimals)),
            ])
            .Where(form => form.Text.Length <= Width)
            .DefaultIfEmpty((Text: PrintedNumber.Real(value), Resolution: 0))
            .MinBy(form => form.Resolution);
    }

    [GeneratedRegex(@"^%?(?<width>[1-9][0-9]?)?(?:\.(?<decimals>[0-9]{1,2})(?<kind>[feED])|(?<kind>d))?$")]
    private static partial Regex Syntax();
}
