namespace Leeway.Problems;

/// <summary>Guesses which known word a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Longer words are not typed by hand, and comparing them would take long.</summary>
    private const int LongestWord = 100;

    /// <summary>One slip in three letters is allowed; beyond that a suggestion misleads more often than it helps.</summary>
    private const int LettersPerSlip = 3;

    /// <summary>The known word that is fewest slips away, ignoring case, or null if none is near. The first wins a tie.</summary>
    internal static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length > LongestWord)
        {
            return null;
        }

        string? nearest = null;
        var fewest = int.MaxValue;
        foreach (var candidate in known)
        {
            var allowed = Math.Min(fewest - 1, (Math.Max(word.Length, candidate.Length) + 1) / LettersPerSlip);
            if (Math.Abs(word.Length - candidate.Length) <= allowed && Slips(word, candidate) is var slips && slips <= allowed)
            {
                (nearest, fewest) = (candidate, slips);
            }
        }

        return nearest;
    }

    /// <summary>How many letters must be added, dropped, changed or swapped with a neighbour.</summary>
    private static int Slips(string first, string second)
    {
        var (a, b) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        var (older, previous, current) = (new int[b.Length + 1], new int[b.Length + 1], new int[b.Length + 1]);
        for (var i = 0; i <= a.Length; i++)
        {
            (older, previous, current) = (previous, current, older);
            current[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                current[j] = current[j - 1] + 1;
                if (i > 0)
                {
                    var changed = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                    current[j] = Math.Min(current[j], Math.Min(previous[j] + 1, changed));
                }

                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }
        }

        return current[b.Length];
    }
}
