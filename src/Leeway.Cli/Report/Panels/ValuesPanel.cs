using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The outputs at the design, and the parameters that it was found for.</summary>
internal static class ValuesPanel
{
    private const int MostRows = 15;

    public static Panel? Of(SavedResult result)
    {
        var outputs = result.Status == "failed" ? null : Column("output", result["outputs"]);
        var parameters = Column("parameter", result["study"]["parameters"]);
        var heading = outputs is null ? "Parameters" : parameters is null ? "Outputs" : "Outputs and parameters";
        return outputs is null && parameters is null
            ? null
            : new Panel(heading).Add(Markup.Of($"""<div class="columns">{outputs}{parameters}</div>"""));
    }

    private static Markup? Column(string noun, Node values) => values.Members.Count == 0
        ? null
        : Markup.Of($"<div>{Table.Folded([noun, "value#"], values.Members, Row, MostRows, noun)}</div>");

    private static Markup[] Row(KeyValuePair<string, Node> pair) =>
        [Table.Text(pair.Key), Table.Text(Figures.Of(pair.Value.Number))];
}
