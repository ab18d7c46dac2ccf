using Leeway.Cli.Report;
using Leeway.Cli.Report.Charts;
using Leeway.Studies;
using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>Draws a column against the first swept name, with a curve for each combination of the others.</summary>
internal sealed class TradeCharts
{
    /// <summary>The hues of the style sheet. More curves than this could not be told apart.</summary>
    private const int MostCurves = 8;

    /// <summary>More labels than this would hide the curves. The list under the chart has every change.</summary>
    private const int MostLabels = 12;

    /// <summary>Dots closer than this many pixels merge into a thick line.</summary>
    private const double DotSpacing = 7;

    private const double LargeHeight = 420;
    private const double SmallHeight = 220;

    /// <summary>Points without a value stand in rows under the curves, each this share of the values' span high.</summary>
    private const double RowShare = 0.04;

    private readonly SweepResult sweep;
    private readonly SweepPoint[][] curves;
    private readonly Change[] changes;

    public TradeCharts(SweepResult sweep)
    {
        var (all, count) = (sweep.Curves, Math.Min(sweep.Curves.Count, MostCurves));
        curves = [.. Enumerable.Range(0, count).Select(k => all[k * (all.Count - 1) / Math.Max(1, count - 1)])];
        var drawn = curves.Select(curve => sweep.Grid.CurveOf(curve[0].Index)).ToList();
        (this.sweep, changes) = (sweep, [.. sweep.Changes.Where(change => drawn.Contains(sweep.Grid.CurveOf(change.To.Index)))]);
    }

    public int CurveCount => curves.Length;

    /// <summary>Those on the curves that are drawn.</summary>
    public IReadOnlyList<Change> Changes => changes;

    /// <summary>The key to the charts drawn so far.</summary>
    public Legend Legend { get; } = new();

    public Markup Large(Column column)
    {
        var lacking = curves.Index().Where(curve => !curve.Item.All(sweep.IsOnCurve)).ToList();
        var values = Up(column, Label(column.Name));
        var row = RowShare * (values.High - values.Low);
        var plot = Draw(column, Plot.WidthAmong(1), LargeHeight, values with { Low = values.Low - (row * lacking.Count) });
        foreach (var (k, (hue, curve)) in lacking.Index())
        {
            MarkLacking(plot, curve, hue, values.Low - (row * (k + 0.3)));
        }

        foreach (var change in changes.Length <= MostLabels ? changes : [])
        {
            var words = change.Added.Select(name => $"+ {name}").Concat(change.Removed.Select(name => $"− {name}"));
            plot.LabelBeside(Spot(change.To, column), string.Join(", ", words), "", gap: 9);
        }

        return plot.ToSvg($"{column.Name} against {plot.X.Label}");
    }

    public Markup Small(Column column, int among)
    {
        var width = Plot.WidthAmong(Math.Max(2, among));
        var plot = Draw(column, width, SmallHeight, Up(column, ""));
        var title = column.Kind == ColumnKind.Price ? column.Name : Label(column.Name);
        return Panel.Titled(title, plot.ToSvg($"{title} against {plot.X.Label}"), width);
    }

    private static string Hue(int curve) => Invariant($"hue-{curve}");

    private string Label(string name) =>
        sweep.Problem.Variables.FirstOrDefault(variable => variable.Name == name)?.Unit is { Length: > 0 } unit
            ? $"{name} ({unit})"
            : name;

    private double X(SweepPoint point) => sweep.Grid.Value(point.Index, 0);

    private (double X, double Y) Spot(SweepPoint point, Column column) =>
        (X(point), sweep.IsOnCurve(point) ? column.Read(point) : double.NaN);

    private Axis Up(Column column, string label) =>
        Axis.Around(curves.SelectMany(curve => curve).Select(point => Spot(point, column).Y), label, spare: 0.08);

    private Axis Across()
    {
        var swept = sweep.Grid.Axes[0];
        return swept.IsLogarithmic && swept.Values.Max() >= 100 * swept.Values.Min()
            ? new(swept.Values.Min() / 1.2, swept.Values.Max() * 1.2, Label(swept.Name)) { IsLogarithmic = true }
            : Axis.Around(swept.Values, Label(swept.Name), spare: 0.03);
    }

    private Plot Draw(Column column, double width, double height, Axis up)
    {
        var plot = new Plot(width, height, Across(), up);
        foreach (var (k, curve) in curves.Index())
        {
            plot.Line(curve.Select(point => Spot(point, column)), $"trade {Hue(k)}");
            if (sweep.Grid.Axes.Count > 1)
            {
                Legend.Line($"trade {Hue(k)}", sweep.Grid.Describe(curve[0].Index, firstAxis: 1));
            }
        }

        foreach (var (k, curve) in curves.Index())
        {
            MarkPoints(plot, curve, column, k, isCrowded: curve.Length * DotSpacing > width);
        }

        MarkChanges(plot, column);
        return plot;
    }

    private void MarkPoints(Plot plot, SweepPoint[] curve, Column column, int hue, bool isCrowded)
    {
        var (hoped, doubt) = !sweep.Optimises ? (Status.Feasible, "breaks a constraint")
            : (sweep.Problem.Objective is null ? Status.Feasible : Status.Optimal, "not shown to be optimal");
        foreach (var group in curve.Where(sweep.IsOnCurve).GroupBy(point => point.Status == hoped))
        {
            var (style, spots) = (group.Key ? "trade-point" : "trade-point open", group.Select(point => Spot(point, column)));
            plot.Dots(spots, $"{style} {Hue(hue)}", isCrowded ? 1 : 3);
            spots.Where(plot.Holds).ToList().ForEach(plot.Reserve);
            Legend.Dot($"{style} {Hue(0)}", group.Key ? Words.Of(hoped) : doubt);
        }
    }

    private void MarkChanges(Plot plot, Column column)
    {
        plot.Dots(changes.Select(change => Spot(change.To, column)), "turn", radius: 6.5);
        foreach (var change in changes)
        {
            Legend.Dot("turn", sweep.Optimises
                ? "a limit has started (+) or stopped (−) binding"
                : "a constraint is now broken (+) or met again (−)");
            if (curves.Length == 1)
            {
                plot.Block(X(change.From), X(change.To), plot.Y.Low, plot.Y.High, "turning");
                Legend.Area("turning", "where that happens");
            }
        }
    }

    private void MarkLacking(Plot plot, SweepPoint[] curve, int hue, double height)
    {
        var lack = sweep.Points.Any(point => point.Status == Status.Unbounded) ? "infeasible or unbounded" : "infeasible";
        foreach (var group in curve.Where(point => !sweep.IsOnCurve(point)).GroupBy(point => point.Status == Status.Failed))
        {
            var spots = group.Select(point => (X(point), height));
            if (group.Key)
            {
                plot.Crosses(spots, curves.Length == 1 ? "failed" : $"trade {Hue(hue)}");
                Legend.Cross(curves.Length == 1 ? "failed" : $"trade {Hue(0)}", "failed (along the bottom)");
            }
            else
            {
                plot.Dots(spots, curves.Length == 1 ? "unmet" : $"unmet ringed {Hue(hue)}", radius: 3.5);
                Legend.Dot("unmet", $"{lack} (along the bottom)");
            }
        }
    }
}
