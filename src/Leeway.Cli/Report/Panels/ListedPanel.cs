using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>
/// Each listed variable's alternatives as a row of tiles, coloured by whether they would do; then the runners-up.
/// </summary>
internal static class ListedPanel
{
    /// <summary>A printed page of rows.</summary>
    private const int MostRows = 24;

    /// <summary>The room for one variable's tiles, and the sizes of a tile, in pixels.</summary>
    private const double StripWidth = 680, TileHeight = 36, WidestTile = 130, Gap = 4;

    /// <summary>Of a long list, the acceptable values and then the best others are drawn.</summary>
    private const int MostTiles = 30;

    public static Panel? Of(ResultSummary summary)
    {
        var (listed, legend) = (summary.Listed, new Legend());
        if (listed.Variables.Count == 0)
        {
            return null;
        }

        var panel = new Panel("The listed values");
        if (listed.HasLeeway)
        {
            panel.Lead($"{listed.Explanation} Under a value is what the best design found with it loses, "
                + "or else the constraint that it breaks alone.");
        }

        var table = Table.Folded(
            ["variable", "value", listed.HasLeeway ? "the values examined" : ""], listed.Variables,
            each =>
            [
                Table.Name(each.Name), Markup.Of($"{each.Chosen} <small>{each.Unit}<br>{listed.Properties(each.Name)}</small>"),
                each.Values.Count > 1 ? Tiles(each, summary.Result.Objective, legend) : new(),
            ],
            MostRows, "variable", "ranges");
        panel.Add(legend.ToMarkup()).Add(table).Add(listed.Cost is { } cost ? Markup.Of($"<p>{cost}</p>") : null);
        return listed.RunnersUp.Count == 0 ? panel : panel.Subheading("Runners-up, among the designs tried").Add(Table.Of(
            ["objective#", "worse by#", "differs in"],
            listed.RunnersUp.Select(other =>
                new[] { Wording.IfAny(other.Objective), listed.Behind(other), listed.Differences(other) }
                .Select(Table.Text).ToArray())));
    }

    private static Markup Tiles(ListedVariableSummary variable, double? best, Legend legend)
    {
        bool IsChosen(ListedValue value) => ListedVariableSummary.Show(value) == variable.Chosen;
        string Remark(ListedValue value) => IsChosen(value) ? "chosen"
            : value.Objective - best is { } loss ? Wording.Signed(loss)
            : value.Breaks ?? "";
        var shown = variable.Values.Index()
            .OrderBy(entry =>
                (!IsChosen(entry.Item), !entry.Item.Readjusted, Math.Abs(entry.Item.Objective - best ?? double.MaxValue)))
            .Take(MostTiles).OrderBy(entry => entry.Index).Select(entry => entry.Item).ToList();
        var letters = shown.Max(value => Math.Max(ListedVariableSummary.Show(value).Length, Remark(value).Length));
        var width = Math.Min(WidestTile, (letters + 4) * Canvas.LetterWidth);
        var (canvas, across) = (new Canvas(), (int)(StripWidth / (width + Gap)));
        foreach (var (k, value) in shown.Index())
        {
            var (x, y) = (1 + (k % across * (width + Gap)), 1 + (k / across * (TileHeight + Gap)));
            var (style, meaning) = IsChosen(value) ? ("acceptable marker", "the design")
                : value.Alone == true ? ("acceptable", "acceptable alone")
                : value.Readjusted ? ("readjusted pale", "acceptable with the rest readjusted")
                : value.Objective is not null ? ("track", "feasible, but loses too much")
                : ("barred", "no feasible design was found");
            legend.Area(style, meaning);
            canvas.Rectangle(x, y, x + width, y + TileHeight, style, rounding: 4);
            canvas.Text(x + (width / 2), y + 11, Canvas.Fit(ListedVariableSummary.Show(value), width), "title middle");
            canvas.Text(x + (width / 2), y + 25, Canvas.Fit(Remark(value), width), "faint middle");
        }

        var (height, hidden) =
            (Math.Ceiling((double)shown.Count / across) * (TileHeight + Gap), variable.Values.Count - shown.Count);
        return canvas.ToSvg(StripWidth, height, $"The values of {variable.Name} that were examined")
            .Add($"{(hidden > 0 ? Markup.Of($"<br><small>and {Figures.Count(hidden, "more value")}</small>") : null)}");
    }
}
