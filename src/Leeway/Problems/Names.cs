using System.Globalization;

namespace Leeway.Problems;

/// <summary>What may serve as a name in a formula.</summary>
internal static class Names
{
    /// <summary>The one name that the formula language keeps for itself.</summary>
    public const string Pi = "pi";

    public static bool CanStart(char character) => char.IsLetter(character) || character == '_';

    public static bool CanContinue(char character) => CanStart(character) || char.IsAsciiDigit(character);

    public static string Element(string array, int index) => string.Create(CultureInfo.InvariantCulture, $"{array}[{index}]");

    /// <summary>What all elements and copies have in common: "rib.t" for "rib[2].t[5]".</summary>
    public static string WithoutIndices(string path) => string.Join('.', path.Split('.').Select(step => step.Split('[')[0]));

    /// <summary>Throws unless a formula could refer to <paramref name="name"/>.</summary>
    public static void Check(string name, Place place)
    {
        if (name.Length == 0 || !CanStart(name[0]) || !name.All(CanContinue))
        {
            throw new ProblemException(
                place, $"'{name}' cannot be a name: use letters, digits and _, and do not begin with a digit");
        }

        if (name == Pi)
        {
            throw new ProblemException(place, "'pi' is built in: remove it, or choose another name");
        }
    }
}
