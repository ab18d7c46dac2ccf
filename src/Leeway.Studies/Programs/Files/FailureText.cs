using System.Runtime.InteropServices;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>Watches a stream of any length, in bounded memory, for the phrases that mark a failed run.</summary>
internal sealed class FailureText(IReadOnlyList<string> phrases)
{
    /// <summary>The stream is searched a block at a time. Blocks overlap, so that no phrase falls between two.</summary>
    private const int BlockBytes = 1 << 20, OverlapBytes = 1 << 14;

    private readonly Lock gate = new();
    private readonly List<byte> block = [];
    private string? found;

    /// <summary>Whether a phrase beyond ASCII was sought in text whose encoding could not be told.</summary>
    public bool IsUnsure { get; private set; }

    public void Hear(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            block.AddRange(phrases.Count > 0 && found is null ? bytes : []);
            if (block.Count > BlockBytes)
            {
                Search();

                // A multiple of four bytes keeps UTF-16 and UTF-32 in step.
                block.RemoveRange(0, (block.Count - OverlapBytes) & ~3);
            }
        }
    }

    /// <summary>A file that is not there holds no phrase.</summary>
    public FailureText HearFile(string path)
    {
        if (phrases.Count > 0 && File.Exists(path))
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = new byte[1 << 16];
            while (file.Read(bytes) is > 0 and var count)
            {
                Hear(bytes.AsSpan(0, count));
            }
        }

        return this;
    }

    /// <summary>The first phrase found, with the rest of its line; null if there is none.</summary>
    public string? Finish()
    {
        lock (gate)
        {
            Search();
            return found;
        }
    }

    private void Search()
    {
        var bytes = CollectionsMarshal.AsSpan(block);
        var text = ColourCodes.Remove(TextFile.Decode(bytes));
        IsUnsure |= !phrases.All(phrase => System.Text.Ascii.IsValid(phrase)) && TextFile.Doubt(bytes) is not null;
        found ??= phrases.Select(phrase => text.IndexOf(phrase, StringComparison.Ordinal)).Where(offset => offset >= 0)
            .Order().Select(offset => text[offset..].Split('\n', 2)[0].Trim()).FirstOrDefault();
    }
}
