using Leeway.Cli.Report;
using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Sweep;

/// <summary>The report on a sweep: the trade curve, how the design moves along it, and the table.</summary>
internal static class SweepPage
{
    /// <summary>Four rows of small charts.</summary>
    private const int MostCharts = 12;

    /// <summary>So many numbers fit across the page beside the limits.</summary>
    private const int MostColumns = 7;

    private const int MostItems = 30;
    private const int ShownRows = 60;

    public static string Of(SweepResult sweep)
    {
        var (charts, telling) = (new TradeCharts(sweep), Column.Telling(sweep).ToList());
        var prices = Column.All(sweep).Where(column => column.Kind == ColumnKind.Price && column.Moves(sweep)).ToList();
        var title = string.IsNullOrWhiteSpace(sweep.Problem.Title) ? "Trade study" : sweep.Problem.Title;
        return Page.Of(
            title,
            Opening(sweep),
            [
                telling.Count > 0 && sweep.Points.Any(sweep.IsOnCurve) ? Trade(sweep, charts, telling[0]) : null,
                Several(
                    sweep.Optimises ? "How the design moves" : "How the outputs move",
                    "Variables and outputs that stay the same are left out.", charts, [.. telling.Skip(1)]),
                Several("Prices", "The change of the best objective for each unit that a limit is raised.", charts, prices),
                sweep.Troubles() is [_, ..] troubles ? new Panel("Unsolved points").Add(List(troubles, "")) : null,
                Points(sweep, [.. telling.Take(Math.Max(1, MostColumns - sweep.Grid.Axes.Count))]),
            ]);
    }

    private static Markup Opening(SweepResult sweep)
    {
        var (headline, tone) = sweep.Headline();
        var style = Page.StyleOf(tone);
        return Markup.Of($"""<div class="verdict {style}"><strong>{headline}</strong><p>{sweep.Extent()}</p></div>""")
            .Add($"<p></p>{List(sweep.AllNotes(), "notes")}");
    }

    private static Panel Trade(SweepResult sweep, TradeCharts charts, Column column)
    {
        var subject = column.Kind != ColumnKind.Objective ? $"The value of {column.Name}"
            : $"The {(sweep.Optimises ? "best " : "")}objective, {sweep.Problem.Objective?.Text},";
        var thinned = charts.CurveCount < sweep.Curves.Count
            ? $" Of the {Figures.Count(sweep.Curves.Count, "curve")}, {Figures.Of(charts.CurveCount)} are drawn."
            : "";
        var panel = new Panel("The trade curve").Lead($"{subject} at each value of {sweep.Grid.Axes[0].Name}.{thinned}")
            .Charts([charts.Large(column)], charts.Legend);
        return charts.Changes.Count == 0 ? panel
            : panel.Subheading(sweep.ChangesHeading()).Add(List([.. charts.Changes.Select(sweep.Describe)], ""));
    }

    private static Panel? Several(string heading, string lead, TradeCharts charts, List<Column> columns)
    {
        var shown = columns.Take(MostCharts).ToList();
        var rest = columns.Count > MostCharts ? $" The CSV has {Figures.Of(columns.Count - MostCharts)} more." : "";
        return shown.Count == 0
            ? null
            : new Panel(heading).Lead(lead + rest).Charts(shown.Select(column => charts.Small(column, shown.Count)));
    }

    private static Panel Points(SweepResult sweep, List<Column> columns)
    {
        var grid = sweep.Grid;
        string[] headings =
        [
            .. grid.Axes.Select(axis => $"{axis.Name}#"), "status", .. columns.Select(column => $"{column.Name}#"),
            sweep.LimitsHeading(),
        ];
        Markup[] Row(SweepPoint point) =>
        [
            .. grid.Axes.Select((_, k) => Table.Text(grid.Show(point.Index, k))), Table.Text(Words.Of(point.Status)),
            .. columns.Select(column => Table.Text(sweep.Cell(point, column))), Table.Text(sweep.Limits(point)),
        ];
        return new Panel("The points").Add(Table.Folded(headings, sweep.Points, Row, ShownRows, "point", "swept"));
    }

    private static Markup List(List<string> items, string style)
    {
        var shown = items.Count > MostItems
            ? [.. items[..MostItems], $"The JSON has {Figures.Of(items.Count - MostItems)} more."]
            : items;
        return Markup.Of($"""<ul class="{style}">{Markup.Join(shown.Select(item => Markup.Of($"<li>{item}</li>")))}</ul>""");
    }
}
