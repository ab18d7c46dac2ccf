using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>Each constraint's spread against its limits, what contributes to it, and the prices of the tolerances.</summary>
internal static class ScatterPanel
{
    private const int MostRows = 15, MostContributors = 4;
    private const double Width = 300, Height = 40;

    public static Panel? Of(ResultSummary summary)
    {
        if (summary.Scatter is not { } scatter)
        {
            return null;
        }

        var panel = new Panel("Under the scatter").Lead(string.Join(' ', scatter.Sentences));
        if (scatter.Constraints is [_, ..] constraints)
        {
            string[] chances = scatter.IsRandom ? ["fails", "allowed"] : [];
            var legend = new Legend().Area("readjusted", "its range").Line("marker", "nominal").Line("wall", "a limit");
            panel.Add(legend.ToMarkup())
                .Add(Table.Folded(
                    ["constraint", "must be", "its spread", "mostly from", .. chances], constraints,
                    row =>
                    [
                        Table.Name(row.Limit.Name), Markup.Of($"""<span class="gauge">{Page.Typeset(row.Limit.Rule)}</span>"""),
                        Spread(row.Limit, row.Range), Contributors(row.Range), Table.Text(ScatterSummary.FailureOf(row.Range)),
                        Table.Text(ScatterSummary.AllowedOf(row.Range)),
                    ],
                    MostRows, "constraint"));
        }

        if (scatter.Prices is [_, ..] prices)
        {
            var dearest = prices.Max(price => Math.Abs(price.Value));
            panel.Subheading("What each tolerance costs").Add(Table.Folded(
                ["tolerance", "the objective if it were halved"], prices,
                price =>
                [
                    Table.Name(price.Key),
                    Bar.Labelled(Bar.Filled(dearest > 0 ? price.Value / dearest : 0, "better"), Wording.Signed(price.Value)),
                ],
                MostRows, "tolerance"));
        }

        return panel;
    }

    private static Markup Spread(LimitSummary limit, ScatterRange range)
    {
        if (!double.IsFinite(range.Low + range.High + limit.Value))
        {
            return new();
        }

        var (axis, canvas) = (Axis.Around([range.Low, range.High, limit.Value, limit.Min, limit.Max], spare: 0.22), new Canvas());
        double At(double value) => Width * axis.Share(axis.Clamp(value));
        canvas.Rectangle(0, 4, At(limit.Min), 24, "barred");
        canvas.Rectangle(At(limit.Max), 4, Width, 24, "barred");
        canvas.Rectangle(At(range.Low), 9, Math.Max(At(range.High), At(range.Low) + 1), 19, "readjusted", rounding: 2);
        canvas.Line(At(limit.Value), 6, At(limit.Value), 22, "marker");
        foreach (var end in new[] { limit.Min, limit.Max }.Where(double.IsFinite))
        {
            canvas.Line(At(end), 2, At(end), 26, "wall");
        }

        canvas.Text(At(range.Low), 32, Figures.Of(range.Low, digits: 4), "faint end");
        canvas.Text(At(range.High) + 4, 32, Figures.Of(range.High, digits: 4), "faint");
        return canvas.ToSvg(Width, Height, $"The spread of {limit.Name} against its limits");
    }

    private static Markup Contributors(ScatterRange range) => Markup.Join(range.Contributors.Take(MostContributors).Select(pair =>
        Markup.Of(
            $"<div>{Bar.Labelled(Bar.Filled(pair.Value, "neutral", width: 50), Wording.Percent(pair.Value), pair.Key)}</div>")));
}
