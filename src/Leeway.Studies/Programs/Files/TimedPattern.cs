using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Leeway.Studies.Programs.Files;

/// <summary>A user's regular expression, with a limit on the time that it may take.</summary>
/// <param name="expression">An <see cref="ArgumentException"/> is thrown if it is not one.</param>
internal sealed class TimedPattern(string expression)
{
    /// <summary>
    /// A sound pattern reads the largest file allowed in well under this; one that backtracks may never finish.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Regex regex = new(expression, RegexOptions.Multiline | RegexOptions.CultureInvariant, Patience);

    /// <summary>How many groups capture.</summary>
    public int Groups => regex.GetGroupNumbers().Length - 1;

    /// <exception cref="RegexMatchTimeoutException">It has taken too long.</exception>
    public IEnumerable<Match> Matches(string text, int start = 0)
    {
        // The expression's own limit starts anew with each match.
        var clock = Stopwatch.StartNew();
        for (var match = regex.Match(text, start); match.Success; match = match.NextMatch())
        {
            yield return clock.Elapsed <= Patience ? match : throw new RegexMatchTimeoutException();
        }
    }

    /// <summary>The matches up to a position that counts from 1, or from one that counts back from -1.</summary>
    public List<Match> MatchesFor(string text, int position) =>
        [.. position > 0 ? Matches(text).Take(position) : Matches(text).TakeLast(-position)];
}
