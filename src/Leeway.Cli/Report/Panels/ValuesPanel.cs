using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The outputs at the design, and the parameters that it was found for.</summary>
internal static class ValuesPanel
{
    private const int MostRows = 15;

    public static Panel? Of(ResultSummary summary)
    {
        var outputs = summary.Result.Status == Status.Failed ? null : Column("output", summary.Result.Outputs);
        var parameters = Column("parameter", summary.Study.Parameters);
        var heading = outputs is null ? "Parameters" : parameters is null ? "Outputs" : "Outputs and parameters";
        return outputs is null && parameters is null
            ? null
            : OutputCharts.AddTo(new Panel(heading), summary.Result.Outputs)
                .Add(Markup.Of($"""<div class="columns">{outputs}{parameters}</div>"""));
    }

    private static Markup? Column(string noun, IReadOnlyDictionary<string, double> values) => values.Count == 0
        ? null
        : Markup.Of($"<div>{Table.Folded([noun, "value#"], values.ToList(), Row, MostRows, noun)}</div>");

    private static Markup[] Row(KeyValuePair<string, double> pair) => [Table.Text(pair.Key), Table.Text(Figures.Of(pair.Value))];
}
