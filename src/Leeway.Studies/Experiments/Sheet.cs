using System.Text.RegularExpressions;
using Leeway.Studies.Text;

namespace Leeway.Studies.Experiments;

/// <summary>One line of an experiment's sheet. With neither results nor a failure, it is still to be done.</summary>
internal sealed record Trial(double[] Inputs, double[]? Results, bool HasFailed);

/// <summary>
/// The CSV file of an experiment: a column for each input and output, in any order and beside any others. It belongs to the
/// person who fills it in, so lines are only ever added, in the encoding and with the separator that it was last saved with.
/// </summary>
internal sealed partial class Sheet
{
    private const string FailureWord = "failed";

    /// <summary>Room for hundreds of columns. An open quote above the header is followed no further.</summary>
    private const int LongestHeader = 1 << 16;

    private static readonly char[] Separators = [',', ';', '\t'];

    private readonly string shown;
    private readonly byte[] bytes;
    private readonly string text;
    private readonly string[] names;
    private readonly int inputCount;
    private char separator = ',';
    private (int Width, int[] Columns)? header;
    private bool hasDecimalCommas;

    /// <exception cref="StudyException">The file has no such columns, or a cell is not a number.</exception>
    public Sheet(string shown, byte[] bytes, IReadOnlyList<string> inputs, IReadOnlyList<string> outputs)
    {
        (this.shown, this.bytes, text, names, inputCount) =
            (shown, bytes, TextFile.Decode(bytes), [.. inputs, .. outputs], inputs.Count);
        if (!string.IsNullOrWhiteSpace(text) && !Separators.Any(TryRead))
        {
            var hint = TextFile.Doubt(bytes) is { } doubt ? $"; the sheet {doubt}. Save it as UTF-8" : "";
            throw new StudyException(shown, $"no line is a header with the columns {string.Join(", ", names)}{hint}");
        }
    }

    public List<Trial> Trials { get; } = [];

    /// <summary>The bytes to put at the file's end to ask for these trials.</summary>
    public byte[] Requests(IEnumerable<double[]> wanted)
    {
        var (width, columns) = header ?? (names.Length, [.. Enumerable.Range(0, names.Length)]);
        var lineEnd = bytes.Contains((byte)'\r') ? "\r\n" : "\n";
        var mark = hasDecimalCommas ? ',' : '.';
        string Cell(double[] inputs, int column) =>
            Array.IndexOf(columns, column) is >= 0 and var k && k < inputCount
                ? NumberText.Exact(inputs[k]).Replace('.', mark)
                : "";
        var lines = wanted.Select(
            inputs => string.Join(separator, Enumerable.Range(0, width).Select(column => Cell(inputs, column))));
        var added = (text.Length == 0 || text.EndsWith('\n') ? "" : lineEnd)
            + string.Concat(
                (header is null ? lines.Prepend(string.Join(separator, names)) : lines).Select(line => line + lineEnd));
        return TextFile.EncodingOf(bytes).GetBytes(added);
    }

    private bool TryRead(char candidate)
    {
        separator = candidate;
        var rows = new List<(string[] Cells, int Line)>();
        for (var (at, line) = (0, 1); at < text.Length;)
        {
            var rest = text.AsSpan(at);
            var all = Csv.Row(header is null ? rest[..Math.Min(rest.Length, LongestHeader)] : rest, separator, out var length);
            if (header is null && (all is null || ColumnsIn(all, line) is null))
            {
                // Above the header a quote may be part of a title, so it is not followed beyond its line.
                length = rest.IndexOf('\n') is >= 0 and var end ? end : rest.Length;
            }
            else if (all is not null && ColumnsIn(all, line) is { } found)
            {
                header = (all.Length, found);
            }
            else if (header is not null && Wanted(all ?? throw Fault(line, "a quotation mark is not closed"), line) is { } cells)
            {
                rows.Add((cells, line));
            }

            (at, line) = (at + length + 1, line + rest[..length].Count('\n') + 1);
        }

        // Spreadsheets separate by semicolons where the decimal mark is a comma. Elsewhere a comma may mark thousands.
        hasDecimalCommas = separator == ';' && rows.Exists(row => row.Cells.Any(cell => cell.Contains(',')));
        var hasUnits = rows is [var (first, _), ..] && !first.Any(cell => BeginsAsNumber().IsMatch(cell));
        Trials.AddRange(rows.Skip(hasUnits ? 1 : 0).Select(row => ReadTrial(row.Cells, row.Line)));
        return header is not null;
    }

    /// <summary>Each name's column, or null if the row is no header. Case matters only where it tells columns apart.</summary>
    private int[]? ColumnsIn(string[] cells, int line)
    {
        bool Heads(string cell, string name) => cell == name
            || (cell.Equals(name, StringComparison.OrdinalIgnoreCase) && !cells.Contains(name) && !names.Contains(cell));
        if (!names.All(name => cells.Any(cell => Heads(cell, name))))
        {
            return null;
        }

        var columns = Array.ConvertAll(names, name => cells.Count(cell => Heads(cell, name)) == 1
            ? Array.FindIndex(cells, cell => Heads(cell, name))
            : throw Fault(line, $"there are two columns {Excerpt.Quote(name)}"));
        return columns.Distinct().Count() == names.Length ? columns : null;
    }

    /// <summary>A row's inputs and results; null if it is empty or a remark. A trial's label may begin with '#' too.</summary>
    private string[]? Wanted(string[] all, int line)
    {
        var (width, columns) = header!.Value;
        var cells = Array.ConvertAll(columns, column => all.ElementAtOrDefault(column) ?? "");
        var isRemark = Csv.IsComment(all[0]) && cells[..inputCount].Any(cell => Parse(cell) is null);
        if (isRemark || cells.All(cell => cell.Length == 0))
        {
            return null;
        }

        return all.Skip(width).Any(cell => cell.Length > 0)
            ? throw Fault(line, "this line has more cells than the header; has a number a decimal comma?")
            : cells;
    }

    private Trial ReadTrial(string[] cells, int line)
    {
        StudyException Misfit(int k, string cause) => Fault(line, $"in column {Excerpt.Quote(names[k])}, {cause}");
        double Number(int k) => k >= inputCount && hasDecimalCommas && PointBeforeThousands().IsMatch(cells[k])
            ? throw Misfit(k, $"the point of '{cells[k]}' may mark thousands, as the sheet has decimal commas; "
                + $"write '{cells[k].Replace(".", "")}' or '{cells[k].Replace('.', ',')}'")
            : Parse(cells[k]) ?? throw Misfit(k, cells[k].Length == 0 ? "the value is missing" : NumberText.Complaint(cells[k]));
        var results = cells[inputCount..];
        var hasFailed = results.Contains(FailureWord, StringComparer.OrdinalIgnoreCase);
        return new(
            [.. Enumerable.Range(0, inputCount).Select(Number)],
            hasFailed || results.Contains("") ? null : [.. Enumerable.Range(inputCount, results.Length).Select(Number)],
            hasFailed);
    }

    private double? Parse(string cell) =>
        NumberText.Parse((separator == ';' ? cell.Replace(',', '.') : cell).Replace('\u2212', '-'));

    private StudyException Fault(int line, string cause) => new(shown, line, 1, cause);

    [GeneratedRegex(@"^[-+\u2212]?[.,]?\d(?!/)")]
    private static partial Regex BeginsAsNumber();

    [GeneratedRegex(@"^[-+\u2212]?[1-9]\d{0,2}\.\d{3}$")]
    private static partial Regex PointBeforeThousands();
}
