using Leeway.Problems;
using Leeway.Sheets;
using Leeway.Studies.Text;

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

    /// <summary>Those that leave room for a result that is still to come.</summary>
    private const string Separators = ",;\t";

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
        if (string.IsNullOrWhiteSpace(text))
        {
            return;
        }

        if (Layout.Find(text, Headed, Separators) is not { } layout)
        {
            var hint = TextFile.Doubt(bytes) is { } doubt ? $"; the sheet {doubt}. Save it as UTF-8" : "";
            throw new StudyException(shown, $"no line is a header with the columns {string.Join(", ", names)}{hint}");
        }

        try
        {
            Read(layout);
        }
        catch (SheetException fault)
        {
            throw Fault(fault.Line, fault.Message);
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

    private void Read(Layout layout)
    {
        var columns = Array.ConvertAll(names, name => ColumnsOf(name, layout.Header) is [var only]
            ? only
            : throw Fault(layout.Header[0].Line, $"there are two columns {Excerpt.Quote(name)}"));
        (separator, header) = (layout.Separator, (layout.Count, columns));
        var rows = layout.Rows().Select(row => (Cells: Wanted(row), row.Line)).Where(row => row.Cells is not null).ToList();

        // Spreadsheets separate by semicolons where the decimal mark is a comma. Elsewhere a comma may mark thousands.
        hasDecimalCommas = separator != ',' && rows.SelectMany(row => row.Cells!)
            .Any(cell => CellNumber.Of(cell) is { Mark: ',' } number && (separator == ';' || !number.IsAmbiguous));
        Trials.AddRange(rows.Select(row => ReadTrial(row.Cells!, row.Line)));
    }

    /// <summary>The columns that a name heads best. Case and a unit matter only where they tell columns apart.</summary>
    private int[] ColumnsOf(string name, Cell[] cells)
    {
        int[] fits = [.. cells.Select(cell => cell.Text == name ? int.MaxValue
            : names.Contains(cell.Text) ? 0
            : cell.Text.Equals(name, StringComparison.OrdinalIgnoreCase) ? int.MaxValue - 1
            : new Heading(cell.Text).Fit(name))];
        var best = fits.Append(1).Max();
        return [.. Enumerable.Range(0, cells.Length).Where(column => fits[column] == best)];
    }

    /// <summary>How many of the columns a line heads: all, or else none.</summary>
    private int Headed(Cell[] cells) => cells.Length >= names.Length && names.All(name => ColumnsOf(name, cells).Length > 0)
        && names.DistinctBy(name => ColumnsOf(name, cells)[0]).Count() == names.Length ? names.Length : 0;

    /// <summary>A row's inputs and results; null if it is empty or a remark. A trial's label may begin with '#' too.</summary>
    private string[]? Wanted(Row row)
    {
        var (width, columns) = header!.Value;
        var cells = Array.ConvertAll(columns, column => row[column].ToString());
        var isRemark = row.IsComment && cells[..inputCount].Any(cell => !CellNumber.Of(cell).IsNumber);
        if (isRemark || cells.All(cell => cell.Length == 0))
        {
            return null;
        }

        return row.Width > width
            ? throw Fault(row.Line, "this line has more cells than the header; has a number a decimal comma?")
            : cells;
    }

    private Trial ReadTrial(string[] cells, int line)
    {
        StudyException Misfit(int k, string cause) => Fault(line, $"in column {Excerpt.Quote(names[k])}, {cause}");
        double Number(int k) => CellNumber.Of(cells[k]) switch
        {
            { IsAmbiguous: true, Mark: '.' } when k >= inputCount && hasDecimalCommas => throw Misfit(
                k, $"the point of '{cells[k]}' may mark thousands, as the sheet has decimal commas; "
                    + $"write '{cells[k].Replace(".", "")}' or '{cells[k].Replace('.', ',')}'"),
            { IsNumber: true } number when hasDecimalCommas || number is not { IsAmbiguous: true, Mark: ',' } => number.Value,
            _ => throw Misfit(k, cells[k].Length == 0 ? "the value is missing" : NumberText.Complaint(cells[k])),
        };
        var results = cells[inputCount..];
        var hasFailed = results.Contains(FailureWord, StringComparer.OrdinalIgnoreCase);
        return new(
            [.. Enumerable.Range(0, inputCount).Select(Number)],
            hasFailed || results.Contains("") ? null : [.. Enumerable.Range(inputCount, results.Length).Select(Number)],
            hasFailed);
    }

    private StudyException Fault(int line, string cause) => new(shown, line, 1, cause);
}
