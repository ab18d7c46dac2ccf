namespace Leeway.Studies.Text;

/// <summary>A file's decoded text, which turns an offset into a line and column.</summary>
/// <param name="Path">The path as the user gave it.</param>
/// <param name="Text">The text, with "\n" for every line end.</param>
internal sealed record SourceText(string Path, string Text)
{
    public int LineAt(int offset) => Text.AsSpan(0, Clamp(offset)).Count('\n') + 1;

    public int StartOfLine(int offset) => Text.AsSpan(0, Clamp(offset)).LastIndexOf('\n') + 1;

    public int EndOfLine(int offset) => Text.IndexOf('\n', Clamp(offset)) is >= 0 and var end ? end : Text.Length;

    /// <summary>An error at an offset. Columns count characters, so a surrogate pair is one.</summary>
    public StudyException Fault(int offset, string cause)
    {
        var column = 1 + Text[StartOfLine(offset)..Clamp(offset)].Count(letter => !char.IsLowSurrogate(letter));
        return new StudyException(Path, LineAt(offset), column, ProblemException.Shorten(cause));
    }

    private int Clamp(int offset) => Math.Clamp(offset, 0, Text.Length);
}
