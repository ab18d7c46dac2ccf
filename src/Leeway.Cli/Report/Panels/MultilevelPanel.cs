using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The cycles of the method "multilevel", and the tree of subsystems with how each fared.</summary>
internal static class MultilevelPanel
{
    private const int MostRows = 30;

    /// <summary>The size of a subsystem's chart, and of a step down the tree, in pixels.</summary>
    private const double SparkWidth = 150;
    private const double RowHeight = 34;
    private const double Indent = 18;

    /// <summary>A cumulative constraint is drawn within this distance of 0, where it matters.</summary>
    private const double Near = 0.5;

    /// <summary>The strongest requests fill a cell at this many.</summary>
    private const int MostAsks = 2;

    public static Panel? Of(ResultSummary summary)
    {
        if (summary.Result.Multilevel is not { } found)
        {
            return null;
        }

        var (cycles, subsystems) = (found.Cycles, found.Subsystems);
        var limiting = found.Limiting is { } name ? $" The subsystem that limits the design most is {name}." : "";
        var dearest = subsystems.Values.Select(subsystem => subsystem.Price).DefaultIfEmpty().Max();
        return new Panel("The tree of subsystems")
            .Lead($"The search took {Figures.Count(cycles.Count, "cycle")} through the hierarchy.{limiting} "
                + "A subsystem's cumulative constraint stands for its own and those beneath it; in the green it is met. "
                + "Beside it is the gain if all its own limits are eased by 1%.")
            .Add(Table.Folded(
                ["subsystem", "cumulative constraint by cycle", "1% is worth", "held by", "asks for"],
                Branches(subsystems.Keys, null, []).ToList(), Row, MostRows, "subsystem", "tree"))
            .Charts(cycles.Count < 2 ? [] : Charts(cycles));

        Markup[] Row((string Path, string Name, bool[] GoesOn) branch)
        {
            var each = new SubsystemSummary(branch.Path, subsystems[branch.Path]);
            return
            [
                Markup.Of($"{TreeLines(branch.GoesOn)}{Table.Name(branch.Name)}"), Sparkline(each.Found.History),
                each.Worth == "" ? new() : Bar.Labelled(Bar.Filled(each.Found.Price / dearest, "box", 60), each.Worth),
                Markup.Of($"<small>{Wording.List(each.Binding)}</small>"),
                Markup.Join(each.Asks.Take(MostAsks).Select(ask => Markup.Of($"""<small class="gauge">{ask}</small><br>"""))),
            ];
        }
    }

    /// <summary>Each subsystem under its parent, and for each level above it whether more siblings follow.</summary>
    private static IEnumerable<(string Path, string Name, bool[] GoesOn)> Branches(
        IEnumerable<string> paths, string? parent, bool[] above)
    {
        // Deeper levels are listed flat: their lines would leave no room for their names.
        const int MostLevels = 12;
        var families = paths.GroupBy(path => above.Length < MostLevels ? Within(path).Split('.')[0] : path).ToList();
        return families.SelectMany((family, k) =>
        {
            var (head, goesOn) = (family.MinBy(path => path.Length)!, (bool[])[.. above, k < families.Count - 1]);
            return Branches(family.Where(path => path != head), head, goesOn).Prepend((head, Within(head), goesOn));
        });

        string Within(string path) => SubsystemSummary.Within(parent, path);
    }

    private static Markup TreeLines(bool[] goesOn)
    {
        var canvas = new Canvas();
        foreach (var (level, x) in goesOn.Select((_, level) => (level, (level * Indent) + (Indent / 3))))
        {
            var isOwn = level == goesOn.Length - 1;
            canvas.Line(x, 0, x, goesOn[level] ? RowHeight : isOwn ? RowHeight / 2 : 0, "frame");
            canvas.Line(x, RowHeight / 2, isOwn ? x + (Indent / 2) : x, RowHeight / 2, "frame");
        }

        return Markup.Of(
            $"""<svg width="{goesOn.Length * Indent}" height="{RowHeight}" aria-hidden="true">{canvas.Shapes}</svg>""");
    }

    private static Markup Sparkline(IReadOnlyList<SubsystemCycle> history)
    {
        var (canvas, axis) = (new Canvas(), new Axis(-Near, Near));
        var path = history.Select((cycle, k) => (
            X: double.Lerp(3, SparkWidth - 3, k / Math.Max(1.0, history.Count - 1)),
            Y: double.Lerp(RowHeight - 4, 4, axis.Share(axis.Clamp(cycle.Cumulative))))).ToList();
        canvas.Rectangle(0, RowHeight / 2, SparkWidth, RowHeight - 3, "band");
        canvas.Path([path], "curve thin");
        var last = history is [.., { Cumulative: not double.NaN and var end }] ? Figures.Of(Math.Round(end, Figures.Rough)) : "";
        return Bar.Labelled(canvas.ToSvg(SparkWidth, RowHeight, "the cumulative constraint at each cycle"), last);
    }

    private static IEnumerable<Markup> Charts(IReadOnlyList<MultilevelCycle> cycles)
    {
        (string Title, Func<MultilevelCycle, double> Read)[] tracks =
        [
            ("objective", cycle => cycle.Objective ?? double.NaN), ("largest violation", cycle => cycle.Violation),
            ("move limit", cycle => cycle.MoveLimit),
        ];
        var known = Array.FindAll(tracks, track => cycles.Select(track.Read).Any(double.IsFinite));
        foreach (var (title, read) in known)
        {
            var path = cycles.Select((cycle, k) => (X: k + 1.0, Y: read(cycle))).ToList();
            var width = Plot.WidthAmong(known.Length);
            var plot = new Plot(width, 215, Axis.Counting(cycles.Count, "cycle"), Axis.Around(path.Select(point => point.Y)));
            plot.Line(path, "curve thin");
            plot.Dots(path, "real", radius: 2);
            yield return Panel.Titled(title, plot.ToSvg($"{title} at each cycle"), width);
        }
    }
}
