namespace Leeway.Studies.Text;

/// <summary>Pieces of a user's input, as messages quote them.</summary>
internal static class Excerpt
{
    /// <summary>Enough to recognise any name, and short enough to leave a message on one line.</summary>
    private const int Longest = 60;

    public static string Quote(string text) => text.Length <= Longest ? $"'{text}'" : $"'{text[..Longest]}...'";
}
