using System.Text;
using System.Text.Unicode;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>
/// A template for one of a program's input files. It is written with this system's line ends and no byte-order mark, which is
/// what simulation programs can read. Text in a one-byte code page keeps its bytes, and so its columns.
/// </summary>
internal sealed class InputFile
{
    private readonly Encoding encoding;

    public InputFile(string shown, byte[] bytes, Signature inputs)
    {
        bytes = bytes is [0xEF, 0xBB, 0xBF, .. var unmarked] ? unmarked : bytes;
        var isOneByte = !Utf8.IsValid(bytes) && !bytes.Contains((byte)0);
        encoding = isOneByte ? Encoding.Latin1 : Encoding.UTF8;
        Text = isOneByte ? encoding.GetString(bytes).Replace("\r\n", "\n").Replace('\r', '\n') : TextFile.Decode(bytes);
        Template = new Template(Text, inputs, new SourceText(shown, Text).Fault);
    }

    public string Text { get; }

    public Template Template { get; }

    public byte[] Fill(IReadOnlyList<double> inputs) =>
        encoding.GetBytes(Template.Fill(inputs).Replace("\n", Environment.NewLine));
}
