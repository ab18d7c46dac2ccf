using System.Text;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Processes;

/// <summary>The end of what a program has printed, in fixed memory.</summary>
internal sealed class Tail
{
    /// <summary>Room for the longest stack trace.</summary>
    private const int Capacity = 1 << 16;

    /// <summary>A message has room for the error and a little of what led to it.</summary>
    private const int LinesQuoted = 4, CharactersQuoted = 400;

    private readonly Lock gate = new();
    private readonly List<byte> bytes = [];

    public string Text
    {
        get
        {
            lock (gate)
            {
                return TextFile.Decode([.. bytes]);
            }
        }
    }

    /// <summary>The last few lines, joined into one; null if there are none.</summary>
    public string? Ending
    {
        get
        {
            var lines = ColourCodes.Remove(Text)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            var text = string.Join(" | ", lines.Where(line => line.Any(char.IsLetterOrDigit)).TakeLast(LinesQuoted));
            var shown = text.Length <= CharactersQuoted ? text : "..." + text[^CharactersQuoted..];
            return text.Length == 0 ? null
                : !Ascii.IsValid(shown) && IsGuessed ? $"{shown} (this is not UTF-8, and was read as Windows-1252)"
                : shown;
        }
    }

    private bool IsGuessed
    {
        get
        {
            lock (gate)
            {
                // A full tail may begin within a character.
                return TextFile.Doubt([.. bytes.SkipWhile(part => bytes.Count == Capacity && part is >= 0x80 and < 0xC0)])
                    is not null;
            }
        }
    }

    public void Add(ReadOnlySpan<byte> more)
    {
        lock (gate)
        {
            bytes.AddRange(more);
            bytes.RemoveRange(0, Math.Max(0, bytes.Count - Capacity));
        }
    }

    /// <summary>Adds the end of a file, if it can be read.</summary>
    public void AddFile(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var block = new byte[Capacity];
            file.Position = Math.Max(0, file.Length - Capacity);
            Add(block.AsSpan(0, file.ReadAtLeast(block, Capacity, throwOnEndOfStream: false)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A job that never began has printed nothing.
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            bytes.Clear();
        }
    }
}
