using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The outputs at the design, and the parameters that it was found for.</summary>
internal static class ValuesPanel
{
    private const int MostRows = 15;

    public static Panel? Of(SavedResult result)
    {
        var lists = new[] { (Noun: "output", Values: result["outputs"].Members), (Noun: "parameter", Values: result["study"]["parameters"].Members) }
            .Where(list => list.Values.Count > 0 && (list.Noun != "output" || result.Status != "failed")).ToList();
        var tables = lists.Select(list => Table.Folded(
            [list.Noun, "value#"], list.Values, pair => [Table.Text(pair.Key), Table.Text(Figures.Of(pair.Value.Number))], MostRows, list.Noun));
        var heading = Wording.List(lists.Select(list => list.Noun + "s"));
        return lists.Count == 0 ? null : new Panel(char.ToUpperInvariant(heading[0]) + heading[1..])
            .Add(Markup.Of($"""<div class="columns">{Markup.Join(tables.Select(table => Markup.Of($"<div>{table}</div>")))}</div>"""));
    }
}
