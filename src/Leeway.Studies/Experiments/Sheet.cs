using System.Text;
using Leeway.Studies.Text;
using Microsoft.VisualBasic.FileIO;

namespace Leeway.Studies.Experiments;

/// <summary>One line of an experiment's sheet. With neither results nor a failure, it is still to be done.</summary>
internal sealed record Trial(double[] Inputs, double[]? Results, bool HasFailed);

/// <summary>
/// The CSV file of an experiment: a column for each input and output, in any order and beside any others. It belongs to the
/// person who fills it in, so lines are only ever added, in the encoding and with the separator that it was last saved with.
/// </summary>
internal sealed class Sheet
{
    private const string FailureWord = "failed";

    private static readonly string[] Separators = [",", ";", "\t"];

    private readonly string shown;
    private readonly byte[] bytes;
    private readonly string text;
    private readonly string[] names;
    private readonly int inputCount;
    private string separator = ",";
    private string[]? header;
    private bool hasDecimalCommas;

    /// <exception cref="StudyException">The file has no such columns, or a cell is not a number.</exception>
    public Sheet(string shown, byte[] bytes, IReadOnlyList<string> inputs, IReadOnlyList<string> outputs)
    {
        (this.shown, this.bytes, text, names, inputCount) =
            (shown, bytes, TextFile.Decode(bytes), [.. inputs, .. outputs], inputs.Count);
        if (!string.IsNullOrWhiteSpace(text) && !Separators.Any(TryRead))
        {
            throw new StudyException(shown, $"no line is a header with the columns {string.Join(", ", names)}");
        }
    }

    public List<Trial> Trials { get; } = [];

    /// <summary>The bytes to put at the file's end to ask for these trials.</summary>
    public byte[] Requests(IEnumerable<double[]> wanted)
    {
        var columns = header ?? names;
        var lineEnd = bytes.Contains((byte)'\r') ? "\r\n" : "\n";
        var mark = hasDecimalCommas ? ',' : '.';
        string Cell(double[] inputs, string column) =>
            Array.IndexOf(names, column) is >= 0 and var k && k < inputCount
                ? NumberText.Exact(inputs[k]).Replace('.', mark)
                : "";
        var lines = wanted.Select(inputs => string.Join(separator, columns.Select(column => Cell(inputs, column))));
        var added = (text.Length == 0 || text.EndsWith('\n') ? "" : lineEnd)
            + string.Concat(
                (header is null ? lines.Prepend(string.Join(separator, names)) : lines).Select(line => line + lineEnd));

        // What is added reads the same in every encoding of one byte.
        return (bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        }).GetBytes(added);
    }

    private bool TryRead(string candidate)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [candidate], CommentTokens = ["#"] };
        for (separator = candidate; !parser.EndOfData;)
        {
            var line = (int)parser.LineNumber;
            string[] cells;
            try
            {
                cells = parser.ReadFields() ?? [];
            }
            catch (MalformedLineException) when (header is null)
            {
                continue;
            }
            catch (MalformedLineException)
            {
                throw new StudyException(shown, (int)parser.ErrorLineNumber, 1, "a quotation mark is not closed");
            }

            if (names.All(cells.Contains))
            {
                header = Array.Find(names, name => cells.Count(cell => cell == name) > 1) is { } twice
                    ? throw new StudyException(shown, line, 1, $"there are two columns {Excerpt.Quote(twice)}")
                    : cells;
            }
            else if (header is not null)
            {
                ReadTrial(cells, line);
            }
        }

        return header is not null;
    }

    private void ReadTrial(string[] all, int line)
    {
        var cells = Array.ConvertAll(names, name => all.ElementAtOrDefault(Array.IndexOf(header!, name)) ?? "");
        if (cells.All(cell => cell.Length == 0))
        {
            return;
        }

        if (all.Skip(header!.Length).Any(cell => cell.Length > 0))
        {
            throw new StudyException(shown, line, 1, "this line has more cells than the header; has a number a decimal comma?");
        }

        // Spreadsheets separate by semicolons where the decimal mark is a comma. Elsewhere a comma may mark thousands.
        hasDecimalCommas |= separator == ";" && cells.Any(cell => cell.Contains(','));
        double Number(int k) => NumberText.Parse(cells[k])
            ?? (separator == ";" ? NumberText.Parse(cells[k].Replace(',', '.')) : null)
            ?? throw new StudyException(shown, line, 1, $"in column {Excerpt.Quote(names[k])}, {NumberText.Complaint(cells[k])}");
        var results = cells[inputCount..];
        var hasFailed = results.Contains(FailureWord, StringComparer.OrdinalIgnoreCase);
        Trials.Add(new(
            [.. Enumerable.Range(0, inputCount).Select(Number)],
            hasFailed || results.Contains("") ? null : [.. Enumerable.Range(inputCount, results.Length).Select(Number)],
            hasFailed));
    }
}
