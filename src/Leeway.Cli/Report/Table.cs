using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report;

/// <summary>Tables. A heading that ends in '#' is that of a column of numbers.</summary>
internal static class Table
{
    /// <summary>More rows than this make a page slow to open.</summary>
    private const int MostRows = 5000;

    public static Markup Text(string? text) => Markup.Of($"{text}");

    public static Markup Name(string? text) => Markup.Of($"""<span class="name">{text}</span>""");

    public static Markup Of(string[] headings, IEnumerable<Markup[]> rows, string style = "")
    {
        var table = Markup.Of($"""<div class="scroll"><table class="{style}"><thead><tr>""");
        foreach (var heading in headings)
        {
            table.Add($"<th{Alignment(heading)}>{heading.TrimEnd('#')}</th>");
        }

        table.Add($"</tr></thead><tbody>\n");
        foreach (var row in rows)
        {
            var cells = row.Zip(headings, (cell, heading) => Markup.Of($"<td{Alignment(heading)}>{cell}</td>"));
            table.Add($"<tr>{Markup.Join(cells)}</tr>\n");
        }

        return table.Add($"</tbody></table></div>");
    }

    /// <summary>The first items, with the rest folded away.</summary>
    public static Markup Folded<T>(
        string[] headings, IReadOnlyList<T> items, Func<T, Markup[]> row, int shown, string noun, string style = "")
    {
        var summary = Figures.Count(items.Count - shown, $"more {noun}");
        var rest = items.Count > shown ? Hidden(summary, headings, [.. items.Skip(shown)], row, style) : null;
        return Of(headings, items.Take(shown).Select(row), style).Add($"{rest}");
    }

    /// <summary>A table that opens on a click.</summary>
    public static Markup Hidden<T>(
        string summary, string[] headings, IReadOnlyList<T> items, Func<T, Markup[]> row, string style = "")
    {
        var rest = items.Count > MostRows
            ? Markup.Of($"""<p class="aside">The result's JSON has the other {items.Count - MostRows}.</p>""")
            : null;
        return Markup.Of(
            $"<details><summary>{summary}</summary>{Of(headings, items.Take(MostRows).Select(row), style)}{rest}</details>");
    }

    private static Markup? Alignment(string heading) => heading.EndsWith('#') ? Markup.Trusted(" class=\"n\"") : null;
}
