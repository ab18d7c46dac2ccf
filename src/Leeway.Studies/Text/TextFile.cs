using System.Text;
using System.Text.Unicode;

namespace Leeway.Studies.Text;

/// <summary>Reads text as people save it: UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends.</summary>
internal static class TextFile
{
    private const int Windows1252 = 1252;

    /// <summary>Enough of a file's head to tell UTF-16 by its zero bytes.</summary>
    private const int SampleBytes = 512;

    /// <summary>The file's text, or null if it is longer than the limit. Pipes can be read too.</summary>
    public static string? Read(string path, int mostBytes)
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

        return Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
    }

    /// <summary>The text without a byte-order mark, and with "\n" for every line end.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        EncodingOf(bytes).GetString(bytes).TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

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
        _ => CodePagesEncodingProvider.Instance.GetEncoding(Windows1252) ?? Encoding.Latin1,
    };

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
