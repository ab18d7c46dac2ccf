using System.Text;
using System.Text.Unicode;
using static System.FormattableString;

namespace Leeway.Studies.Text;

/// <summary>Reads text as people save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.</summary>
internal static class TextFile
{
    private const int Windows1252 = 1252;

    /// <summary>Enough of a file's head to tell UTF-16 by its zero bytes.</summary>
    private const int SampleBytes = 512;

    private static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252) ?? Encoding.Latin1;

    /// <summary>The file's text, or null if it is longer than the limit. Pipes can be read too.</summary>
    public static string? Read(string path, int mostBytes) => ReadBytes(path, mostBytes) is { } bytes ? Decode(bytes) : null;

    /// <summary>The same, not yet decoded.</summary>
    public static byte[]? ReadBytes(string path, int mostBytes)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        while (file.Read(block) is > 0 and var count)
        {
            if (bytes.Length + count > mostBytes)
            {
                return null;
            }

            bytes.Write(block, 0, count);
        }

        return bytes.ToArray();
    }

    /// <summary>The text without a byte-order mark, and with "\n" for every line end.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Characters(bytes).TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

    /// <summary>What had to be guessed in decoding, in words that follow the file's name; null if nothing was.</summary>
    public static string? Doubt(ReadOnlySpan<byte> bytes)
    {
        if (!HasStrayBytes(bytes))
        {
            return null;
        }

        Utf8.ToUtf16(bytes, new char[bytes.Length], out var sound, out _, replaceInvalidSequences: false);
        var number = Decode(bytes[..sound]).AsSpan().Count('\n') + 1;
        var line = Excerpt.Quote(Decode(bytes).Split('\n', number + 1)[number - 1].Trim());
        return IsMostlyUtf8(bytes)
            ? Invariant($"is UTF-8 but for a stray byte on line {number}, which was read as Windows-1252: {line}")
            : Invariant($"is not UTF-8, and its encoding cannot be told. As Windows-1252, line {number} was read as {line}");
    }

    public static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ when HasHighBytesAt(bytes, parity: 1) => Encoding.Unicode,
        _ when HasHighBytesAt(bytes, parity: 0) => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => Western,
    };

    private static bool HasStrayBytes(ReadOnlySpan<byte> bytes) =>
        EncodingOf(bytes) is not (UnicodeEncoding or UTF32Encoding) && !Utf8.IsValid(bytes);

    /// <summary>Text in a code page seldom forms a character of UTF-8 by chance.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        var strays = text.AsSpan().Count('\uFFFD');
        return text.StartsWith('\uFEFF') || text.Count(letter => !char.IsAscii(letter)) - strays >= strays;
    }

    /// <summary>A stray byte in UTF-8 is read as Windows-1252, and spoils no other character.</summary>
    private static string Characters(ReadOnlySpan<byte> bytes)
    {
        if (!HasStrayBytes(bytes) || !IsMostlyUtf8(bytes))
        {
            return EncodingOf(bytes).GetString(bytes);
        }

        var (text, length) = (new char[bytes.Length], 0);
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            var stray = bytes[read..Math.Min(read + 1, bytes.Length)];
            length += written + Western.GetChars(stray, text.AsSpan(length + written));
            bytes = bytes[(read + stray.Length)..];
        }

        return new(text, 0, length);
    }

    /// <summary>In UTF-16 each ASCII character has a zero byte, always on the same side. One-byte encodings have none.</summary>
    private static bool HasHighBytesAt(ReadOnlySpan<byte> bytes, int parity)
    {
        var pairs = Math.Min(bytes.Length, SampleBytes) / 2;
        var ascii = 0;
        for (var i = 0; i < pairs; i++)
        {
            ascii += bytes[2 * i + parity] == 0 && bytes[2 * i + 1 - parity] != 0 ? 1 : 0;
        }

        return ascii > pairs / 8;
    }
}
