using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>Variables that are fractions of a whole. Their sum is the constraint of the same name.</summary>
/// <param name="Name">The mixture's name.</param>
/// <param name="Fractions">Their indices among the variables.</param>
internal sealed record Mixture(string Name, int[] Fractions)
{
    /// <summary>Starts typed to a few digits, such as three times 0.333, are scaled without remark.</summary>
    private const double Unremarkable = 2e-3;

    /// <summary>Throws unless these variables can be fractions that add up to 1.</summary>
    public static void Check(Place place, string name, IReadOnlyList<Variable> fractions)
    {
        if (fractions.Count < 2)
        {
            throw new ProblemException(place, "a mixture needs at least two fractions");
        }

        foreach (var fraction in fractions)
        {
            if (fraction.IsListed)
            {
                throw new ProblemException(place, Unlisted(fraction));
            }

            var wrong = fraction.StatedStart < 0 ? "start"
                : fraction.Min > 1 ? "min"
                : fraction.Max is < 0 or (> 1 and < double.PositiveInfinity) ? "max" : null;
            if (wrong is not null)
            {
                var what = fraction.Min == fraction.Max ? "held value" : wrong;
                throw new ProblemException(
                    fraction.PlaceOf(wrong),
                    $"'{fraction.Name}' is a fraction of '{name}', so its {what} "
                    + (wrong == "start" ? "cannot be negative" : "must be between 0 and 1 (write 15 % as 0.15)"));
            }
        }

        var (least, most) = (fractions.Sum(fraction => Math.Max(0, fraction.Min)),
            fractions.Sum(fraction => Math.Min(1, fraction.Max)));
        if (least > 1 + 1e-12 || most < 1 - 1e-12)
        {
            var held = fractions.Any(fraction => fraction.Min == fraction.Max) ? " and held values" : "";
            throw new ProblemException(place, least > 1
                ? Invariant($"the fractions' minimums{held} add up to {least:G6}, which is more than 1")
                : Invariant($"the fractions' maximums{held} add up to {most:G6}, which is less than 1"));
        }
    }

    /// <summary>Why a fraction cannot have a list.</summary>
    public static string Unlisted(Variable fraction) =>
        $"'{fraction.Name}' cannot be both listed and a fraction of a mixture; keep its list, and state the sum as a constraint";

    /// <summary>
    /// Bounds the fractions, and scales the starts of those that are not held to fill the rest. Returns a note if it is worth
    /// one.
    /// </summary>
    public static string? Arrange(string name, IReadOnlyList<Variable> fractions)
    {
        foreach (var fraction in fractions)
        {
            fraction.IsFraction = true;
        }

        var free = fractions.Where(fraction => fraction.Min < fraction.Max).ToList();
        var (rest, stated) = (1 - fractions.Except(free).Sum(fraction => fraction.Start),
            free.Sum(fraction => fraction.StatedStart));
        foreach (var fraction in free)
        {
            fraction.Confine(0, 1, rest * (stated > 0 ? fraction.StatedStart / stated : 1.0 / free.Count));
        }

        return Math.Abs(stated - rest) > Unremarkable && free.Count > 0
            ? Invariant(
                $"The starts of the fractions of {name} add up to {stated + 1 - rest:G6}, and were scaled to add up to 1.")
            : null;
    }
}
