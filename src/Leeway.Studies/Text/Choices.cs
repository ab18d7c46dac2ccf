using Leeway.Problems;

namespace Leeway.Studies.Text;

/// <summary>What to say about a word that is not one of those allowed.</summary>
internal static class Choices
{
    /// <summary>A longer list would bury the message.</summary>
    private const int MostListed = 16;

    /// <summary>The end of a message: the nearest known word, or else all of them.</summary>
    public static string Hint(string word, IReadOnlyCollection<string> known)
    {
        if (Spelling.Nearest(word, known) is { } nearest)
        {
            return $"; did you mean '{nearest}'?";
        }

        return known.Count is 0 or > MostListed ? "" : $"; the choices are {string.Join(", ", known)}";
    }
}
