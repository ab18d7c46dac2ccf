namespace Leeway.Studies.Text;

/// <summary>A file's decoded text, which turns an offset into a line and column.</summary>
/// <param name="Path">The path as the user gave it.</param>
/// <param name="Text">The text, with "\n" for every line end.</param>
internal sealed record SourceText(string Path, string Text)
{
    /// <summary>For the result, if the file's encoding had to be guessed.</summary>
    public string? Note { get; init; }

    public static SourceText Decode(string path, byte[] bytes) => new(path, TextFile.Decode(bytes))
    {
        Note = TextFile.Doubt(bytes) is { } doubt ? $"{path} {doubt}. Save it as UTF-8." : null,
    };

    public int LineAt(int offset) => Text.AsSpan(0, Clamp(offset)).Count('\n') + 1;

    public int StartOfLine(int offset) => Text.AsSpan(0, Clamp(offset)).LastIndexOf('\n') + 1;

    public int EndOfLine(int offset) => Text.IndexOf('\n', Clamp(offset)) is >= 0 and var end ? end : Text.Length;

    /// <summary>An error at an offset. Columns count characters, so a surrogate pair is one.</summary>
    public StudyException Fault(int offset, string cause)
    {
        var column = 1 + Text[StartOfLine(offset)..Clamp(offset)].Count(letter => !char.IsLowSurrogate(letter));
        var isGuessed = Note is not null && !System.Text.Ascii.IsValid(Text.AsSpan(StartOfLine(offset)..EndOfLine(offset)));
        var hint = isGuessed ? " (the file is not UTF-8, so this line may be garbled; save it as UTF-8)" : "";
        return new StudyException(Path, LineAt(offset), column, ProblemException.Shorten(cause) + hint);
    }

    private int Clamp(int offset) => Math.Clamp(offset, 0, Text.Length);
}
