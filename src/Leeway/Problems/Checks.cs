using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>The tests that a statement must pass on its own, before it joins a <see cref="Problem"/>.</summary>
internal static class Checks
{
    public static void Finite(double value, Place place, string what)
    {
        if (!double.IsFinite(value))
        {
            throw new ProblemException(place, Invariant($"{what} must be a finite number, not {value}"));
        }
    }

    /// <summary>Builds no message unless it must, since it is called for each element of an array.</summary>
    public static void StartAndBounds(Variable variable)
    {
        var (name, start, min, max) = (variable.Name, variable.StatedStart, variable.Min, variable.Max);
        if (!double.IsFinite(start))
        {
            Finite(start, variable.PlaceOf("start"), $"the start of '{name}'");
        }

        if (!(min < double.PositiveInfinity))
        {
            Finite(min, variable.PlaceOf("min"), $"the min of '{name}', if it has one,");
        }

        if (!(max > double.NegativeInfinity))
        {
            Finite(max, variable.PlaceOf("max"), $"the max of '{name}', if it has one,");
        }

        if (min > max)
        {
            throw new ProblemException(
                variable.PlaceOf("min"),
                Invariant($"the bounds of '{name}' cross: min {min} is above max {max}; are they swapped?"));
        }
    }

    /// <summary>The number of elements of an array or a range, if it is one.</summary>
    public static int Size(double size, int least, Place place) => size switch
    {
        > Catalogue.MostItems => throw new ProblemException(
            place, Invariant($"a size of {size:N0} is too large: the limit is {Catalogue.MostItems:N0}")),
        _ when double.IsInteger(size) && size >= least => (int)size,
        _ => throw new ProblemException(place, Invariant($"a size must be a whole number of at least {least}, not {size}")),
    };

    /// <summary>The limits that were given, the low one first.</summary>
    public static List<(Relation Relation, double Limit)> Limits(Place place, double? atLeast, double? atMost, double? equalTo)
    {
        List<(Relation, double)> limits = [];
        (Relation, double?)[] offered = [(Relation.AtLeast, atLeast), (Relation.AtMost, atMost), (Relation.EqualTo, equalTo)];
        foreach (var (relation, given) in offered)
        {
            if (given is { } limit)
            {
                Finite(limit, place, "a limit");
                limits.Add((relation, limit));
            }
        }

        if (limits.Count == 0 || (equalTo is not null && limits.Count > 1))
        {
            throw new ProblemException(place, "give atLeast, atMost or both, or else equalTo alone");
        }

        if (atLeast > atMost)
        {
            throw new ProblemException(place, Invariant($"the limits cross: atLeast {atLeast} is above atMost {atMost}"));
        }

        return limits;
    }

    /// <summary>Throws unless a model's arrays and cases come to few enough numbers.</summary>
    public static void ModelSize(long count, string noun, Place place)
    {
        if (count > Catalogue.MostModelValues)
        {
            throw new ProblemException(
                place,
                Invariant($"the model has {count:N0} {noun}, counting each element and case: ")
                + Invariant($"the limit is {Catalogue.MostModelValues:N0}"));
        }
    }

    /// <summary>Throws unless the inputs that are given match those that a model takes one to one.</summary>
    public static void Connections(Part part, string name, IReadOnlyList<string> taken, IEnumerable<string> given)
    {
        if (given.Except(taken).FirstOrDefault() is { } unknown)
        {
            var advice = Spelling.Nearest(unknown, taken) is { } nearest ? $"did you mean '{nearest}'?"
                : taken.Count == 0 ? "it takes none"
                : $"it takes {string.Join(", ", taken)}";
            throw new ProblemException(
                part.At("models", name, "inputs", unknown), $"model '{name}' has no input '{unknown}'; {advice}");
        }

        if (taken.Except(given).ToList() is [_, ..] missing)
        {
            throw new ProblemException(
                part.At("models", name, "inputs"), $"model '{name}' needs a value for {string.Join(", ", missing)}");
        }
    }
}
