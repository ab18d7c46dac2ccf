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

    /// <summary>The inverse of <see cref="Element"/>, for indices from 1; null for any other name.</summary>
    public static (string Array, int Index)? AsElement(string name) =>
        name.EndsWith(']') && name.LastIndexOf('[') is > 0 and var open && name[open + 1] != '0'
            && int.TryParse(name.AsSpan()[(open + 1)..^1], NumberStyles.None, CultureInfo.InvariantCulture, out var index)
            ? (name[..open], index)
            : null;

    public static IEnumerable<string> Elements(string array, int size) =>
        Enumerable.Range(1, size).Select(i => Element(array, i));

    /// <summary>The length of each array whose elements, from 1 on and with no gap, are among some names.</summary>
    public static Dictionary<string, int> ArraysIn(IEnumerable<string> names) => names.Select(AsElement)
        .OfType<(string Array, int Index)>().GroupBy(element => element.Array, element => element.Index)
        .Where(indices => indices.Max() == indices.Count()).ToDictionary(indices => indices.Key, indices => indices.Count());

    /// <summary>The runs of letters, digits and _ in a formula, which include every name that it uses.</summary>
    public static string[] WordsIn(string formula) => string.Concat(formula.Select(letter => CanContinue(letter) ? letter : ' '))
        .Split(' ', StringSplitOptions.RemoveEmptyEntries);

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
