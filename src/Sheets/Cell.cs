namespace Leeway.Sheets;

/// <summary>A cell of a table, without its quotes and padding, and its place in the text, counted from 1.</summary>
/// <param name="Text">What it holds.</param>
/// <param name="Line">The line on which its row begins.</param>
/// <param name="Character">Where it begins within that row.</param>
internal readonly record struct Cell(string Text, int Line, int Character)
{
    /// <summary>Enough to recognise a cell in a message.</summary>
    private const int LongestQuote = 40;

    public string Quoted => Text.Length <= LongestQuote ? $"'{Text}'" : $"'{Text[..LongestQuote]}...'";

    public SheetException Fault(string cause) => new(Line, Character, cause);
}

/// <summary>A table cannot be read. Whoever asked for it knows the file, and passes this on in their own terms.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1064", Justification = "It never leaves the library.")]
internal sealed class SheetException(int line, int character, string cause) : Exception(cause)
{
    public int Line => line;

    public int Character => character;
}
