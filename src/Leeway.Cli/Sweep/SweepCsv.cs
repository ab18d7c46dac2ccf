using System.Text;
using System.Text.RegularExpressions;
using Leeway.Cli.Report;
using Leeway.Cli.Terminal;
using Leeway.Studies;
using Leeway.Studies.Text;

namespace Leeway.Cli.Sweep;

/// <summary>Where a sweep's table will go. It replaces no other CSV file, which might be an experiment's sheet.</summary>
internal sealed class CsvFile(string path, string option) : OutputFile(
    path, option, ("the table of a sweep", "sweep.csv"), head => head.StartsWith("point,status,", StringComparison.Ordinal));

/// <summary>A sweep as CSV (RFC 4180), in which no text can be taken for a spreadsheet's formula.</summary>
internal static partial class SweepCsv
{
    private static readonly string[] OwnColumns = ["point", "status", "objective", "binding", "broken", "message"];

    public static string Of(SweepResult sweep)
    {
        var (columns, table) = (Column.All(sweep).ToList(), new StringBuilder());
        var choices = sweep.Problem.Whole.Choices.ConvertAll(choice => choice.Name);
        void Add(IEnumerable<string> cells) => table.AppendJoin(',', cells).Append("\r\n");
        string[] header =
        [
            "point", "status", .. sweep.Grid.Axes.Select(axis => Unreserved(axis.Name)), .. columns.Select(Heading),
            .. choices.Select(Unreserved), "binding", "broken", "message",
        ];
        Add(header.Select(Text));
        foreach (var point in sweep.Points)
        {
            Add(
            [
                Number(point.Number), Words.Of(point.Status), .. sweep.Grid.At(point.Index).Select(swept => Number(swept.Value)),
                .. columns.Select(column => sweep.IsOnCurve(point) ? Number(column.Read(point)) : ""),
                .. choices.Select(name => sweep.IsOnCurve(point) ? Text(point.Design.Choices.GetValueOrDefault(name, "")) : ""),
                Text(string.Join(", ", point.Binding)), Text(string.Join(", ", point.Broken)),
                Text(point.Status == Status.Optimal ? "" : point.Message),
            ]);
        }

        // Without the mark, Excel reads anything beyond ASCII in the machine's own code page.
        var text = table.ToString();
        return Ascii.IsValid(text) ? text : '\uFEFF' + text;
    }

    private static string Heading(Column column) => column.Kind switch
    {
        ColumnKind.Objective => column.Name,
        ColumnKind.Constraint => $"constraint:{column.Name}",
        ColumnKind.Price => $"price:{column.Name}",
        _ => Unreserved(column.Name),
    };

    private static string Unreserved(string name) => OwnColumns.Contains(name) ? $"value:{name}" : name;

    private static string Number(double value) => double.IsFinite(value) ? NumberText.Exact(value + 0.0) : "";

    private static string Text(string text)
    {
        var inert = FormulaStart().Replace(SafeText.Of(text), "'");
        return inert.AsSpan().ContainsAny(",;\"") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    /// <summary>Where the decimal mark is a comma, a spreadsheet begins a cell after each semicolon, quoted or not.</summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[-=+@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
