using System.Globalization;
using System.Text;

namespace Leeway.Cli.Terminal;

/// <summary>
/// Lays out headings, prose and tables as plain text. Everything passes through <see cref="SafeText"/>, and colour only
/// repeats what the words say, so a pipe loses nothing. A terminal library is not used: Spectre.Console took 80 ms to draw
/// its first table, which is as long as many whole searches.
/// </summary>
internal sealed class Screen(int width, bool hasColour)
{
    private const string Indent = "  ";
    private const string Gap = "  ";

    /// <summary>One long name must not push a whole table off the screen.</summary>
    private const int WidestCell = 48;

    /// <summary>A table's last column wraps, but never to less than this.</summary>
    private const int NarrowestProse = 24;

    private readonly StringBuilder output = new();

    /// <summary>Starts a section, after a blank line.</summary>
    public void Heading(string text, Tone tone = Tone.Plain)
    {
        output.Append(output.Length > 0 ? "\n" : "");
        var style = tone switch
        {
            Tone.Good => "\e[1;32m",
            Tone.Doubtful => "\e[1;33m",
            Tone.Bad => "\e[1;31m",
            _ => "\e[1m",
        };
        foreach (var line in Wrap(SafeText.Of(text), width))
        {
            output.Append(hasColour ? $"{style}{line}\e[0m" : line).Append('\n');
        }
    }

    /// <summary>Wrapped prose, which hangs under its first word when it has a label such as "1. ".</summary>
    public void Paragraph(string text, string label = "") => Hang(Indent + label, SafeText.Of(text));

    /// <summary>A line that is never wrapped, such as a path or a command to paste.</summary>
    public void Line(string text) => output.Append(Indent).Append(SafeText.Of(text)).Append('\n');

    public void BlankLine() => output.Append('\n');

    /// <summary>Aligned columns. A column that is empty in every row is left out; the last one wraps.</summary>
    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        var body = rows.ToList();
        var columns = Enumerable.Range(0, header.Length).Where(column => body.Exists(row => row[column] != "")).ToArray();
        if (columns.Length == 0)
        {
            return;
        }

        var lines = body.Prepend(header).ToList();
        var widths = columns[..^1].Select(column => lines.Max(row => WidthOf(Cell(row[column])))).ToArray();
        foreach (var row in lines)
        {
            var cells = widths.Select((cellWidth, k) => Pad(Cell(row[columns[k]]), cellWidth) + Gap);
            Hang(Indent + string.Concat(cells), SafeText.Of(row[columns[^1]]));
        }
    }

    /// <summary>A row for each of the first items, and a line that counts the rest.</summary>
    public void Table<T>(string[] header, IReadOnlyCollection<T> items, Func<T, string[]> row, int most, string noun)
    {
        Table(header, items.Take(most).Select(row));
        Omitted(items.Count - most, noun);
    }

    /// <summary>Says how many items of a list were left out.</summary>
    public void Omitted(int count, string noun)
    {
        if (count > 0)
        {
            Paragraph($"... and {Figures.Count(count, "more " + noun)}; --json lists them all.");
        }
    }

    public override string ToString() => output.ToString();

    private void Hang(string lead, string prose)
    {
        var margin = WidthOf(lead);
        foreach (var line in Wrap(prose, Math.Max(width - margin, NarrowestProse)))
        {
            output.Append((lead + line).TrimEnd()).Append('\n');
            lead = new string(' ', margin);
        }
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        var line = "";
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line != "" && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }

            line += line == "" ? word : " " + word;
        }

        yield return line;
    }

    private static string Cell(string text)
    {
        var safe = new StringInfo(SafeText.Of(text));
        return safe.LengthInTextElements <= WidestCell ? safe.String : safe.SubstringByTextElements(0, WidestCell - 3) + "...";
    }

    private static string Pad(string text, int width) => text + new string(' ', width - WidthOf(text));

    private static int WidthOf(string text) => new StringInfo(text).LengthInTextElements;
}

/// <summary>Whether a heading reports good, doubtful or bad news, which sets its colour.</summary>
internal enum Tone
{
    Plain,
    Good,
    Doubtful,
    Bad,
}
