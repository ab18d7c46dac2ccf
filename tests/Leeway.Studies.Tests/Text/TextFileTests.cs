using System.Text;
using CsCheck;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tests.Text;

public class TextFileTests
{
    private const string Clean = "title = \"Träger – 5 €\"\n[variables]\nt = { start = 1.5, unit = \"°C\" }\n";

    public static MatrixTheoryData<string, bool, string> Savings =>
        new(["utf-8", "utf-16", "utf-16BE", "windows-1252"], [false, true], ["\n", "\r\n", "\r"]);

    [Theory]
    [MemberData(nameof(Savings))]
    public void A_file_reads_the_same_however_it_was_saved(string name, bool hasMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean.Replace("\n", lineEnd))];

        Assert.Equal(Clean, TextFile.Decode(bytes));
    }

    [Fact]
    public void Utf32_is_known_by_its_mark() =>
        Assert.Equal(Clean, TextFile.Decode([.. Encoding.UTF32.GetPreamble(), .. Encoding.UTF32.GetBytes(Clean)]));

    [Fact]
    public void Any_bytes_decode_to_text_with_one_kind_of_line_end() =>
        Gen.Byte.Array[0, 40].ForAll(500, bytes => !TextFile.Decode(bytes).Contains('\r'));
}
