using System.Globalization;

namespace Leeway.Cli.Terminal;

/// <summary>Numbers as the screen shows them: rounded, and spelled so that they can be pasted into a study.</summary>
internal static class Figures
{
    /// <summary>Constraints are met to one part in a million, so further digits would be noise.</summary>
    public const int Usual = 6;

    /// <summary>Enough for a first-order estimate or the size of a move.</summary>
    public const int Rough = 3;

    /// <summary>An end nearer than this share of a value is the value itself, found to a tolerance.</summary>
    private const double SamePoint = 1e-7;

    public static string Of(double? value, int digits = Usual)
    {
        if (value is not { } number || double.IsNaN(number))
        {
            return "undefined";
        }

        if (double.IsInfinity(number))
        {
            return number > 0 ? "infinity" : "-infinity";
        }

        var rounded = double.Parse(number.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        var format = Math.Abs(rounded) is >= 1e-4 and < 1e6 ? "0.###################" : "0.##############e0";
        return number == 0 ? "0" : (double.IsFinite(rounded) ? rounded : number).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>A narrow range round a large value needs more digits, or its ends would print as the value.</summary>
    public static int DigitsToTellApart(double value, double? width) =>
        width / Math.Abs(value) is > SamePoint and < 1 and { } share
            ? Math.Max(Usual, 2 - (int)Math.Floor(Math.Log10(share)))
            : Usual;

    /// <summary>A count with its noun, such as "1 iteration" or "7 iterations".</summary>
    public static string Count(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
