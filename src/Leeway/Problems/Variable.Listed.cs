using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

// The statements that restrict a variable to a list of values.
public sealed partial class Variable
{
    /// <summary>
    /// Whether models and C# functions may be shown values between the listed ones, which gives the search a better start and
    /// measures what the list costs. False by default. Formulas may always be evaluated there.
    /// </summary>
    public bool Relax { get; set; }

    /// <summary>Null unless it is restricted to a list.</summary>
    internal ValueList? AllowedValues { get; private set; }

    /// <summary>The choice of a row that sets it, if it is a column of a catalogue.</summary>
    internal Choice? SetBy { get; set; }

    internal bool IsListed => AllowedValues is not null || SetBy is not null;

    /// <summary>Restricts it to whole numbers. A start between two is moved to the nearer, with a note.</summary>
    /// <returns>This variable.</returns>
    /// <exception cref="ProblemException">No whole number lies within its bounds, or it has a list already.</exception>
    public Variable WholeNumbers() => Restrict("integer", "whole number", ValueList.Evenly(0, 1, Guard.Min, Guard.Max));

    /// <summary>Restricts it to those of these values, in any order, that lie within its bounds.</summary>
    /// <returns>This variable.</returns>
    /// <exception cref="ProblemException">None lies within its bounds, or it has a list already.</exception>
    public Variable OneOf(params IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        foreach (var value in values)
        {
            Checks.Finite(value, PlaceOf("values"), "a listed value");
        }

        return values.Count == 0
            ? throw new ProblemException(PlaceOf("values"), $"the list of '{Name}' is empty; give it one value or more")
            : Restrict("values", "value of the list", ValueList.Of(values, Guard.Min, Guard.Max));
    }

    /// <summary>Restricts it to evenly spaced values, counted from its lower bound, or from 0 if it has none.</summary>
    /// <returns>This variable.</returns>
    /// <exception cref="ProblemException">The increment is not above 0, or the variable has a list already.</exception>
    public Variable InIncrements(double increment) => increment is > 0 and < double.PositiveInfinity
        ? Restrict("increment", "value",
            ValueList.Evenly(double.IsFinite(Guard.Min) ? Guard.Min : 0, increment, Guard.Min, Guard.Max))
        : throw new ProblemException(PlaceOf("increment"), Invariant($"an increment must be a number above 0, not {increment}"));

    /// <summary>Restricts it to the standard values of resistors and capacitors, in every decade within its bounds.</summary>
    /// <param name="series">"E6", "E12", "E24", "E48", "E96" or "E192".</param>
    /// <returns>This variable.</returns>
    /// <exception cref="ProblemException">There is no such series, or the bounds are not both finite and above 0.</exception>
    public Variable InSeries(string series)
    {
        ArgumentNullException.ThrowIfNull(series);
        var known = Array.Find(PreferredNumbers.SeriesNames, name => name.Equals(series, StringComparison.OrdinalIgnoreCase))
            ?? throw new ProblemException(
                PlaceOf("series"),
                $"there is no series '{series}'; choose from {string.Join(", ", PreferredNumbers.SeriesNames)}");
        var (min, max) = Guard;
        return min > 0 && double.IsFinite(max)
            ? Restrict("series", $"value of {known}", ValueList.Of(PreferredNumbers.Covering(known, min, max), min, max))
            : throw new ProblemException(PlaceOf("series"), $"a series has no end, so '{Name}' needs a min above 0 and a max");
    }

    private Variable Restrict(string key, string noun, ValueList list)
    {
        var fault = IsListed ? $"'{Name}' has a list already; give one of integer, values, increment, series and table"
            : IsFraction ? Mixture.Unlisted(this)
            : list.IsEmpty ? Invariant($"no {noun} lies within the bounds of '{Name}', {Guard.Min} to {Guard.Max}")
            : null;
        if (fault is not null)
        {
            throw new ProblemException(PlaceOf(key), fault);
        }

        (AllowedValues, Start) = (list, list.Nearest(Start));
        (Min, Max) = Min == Max ? (Start, Start) : (list[list.First], list[list.Last]);
        return this;
    }
}
