using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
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

    public static Panel? Of(SavedResult result)
    {
        var block = result["multilevel"];
        if (!block.Exists)
        {
            return null;
        }

        var (cycles, subsystems) = (block["cycles"].Items, block["subsystems"].Members);
        var limiting = block["limiting"].Text is { } name ? $" The subsystem that holds the design back most is {name}." : "";
        var dearest = subsystems.Values.Select(subsystem => subsystem["price"].Number ?? 0).DefaultIfEmpty().Max();
        return new Panel("The tree of subsystems")
            .Lead($"The search took {Figures.Count(cycles.Count, "cycle")} through the hierarchy.{limiting} "
                + "A subsystem's cumulative constraint stands for its own and those beneath it; in the green it is met. "
                + "Its price is the gain for each unit by which all its own limits are eased.")
            .Add(Table.Folded(
                ["subsystem", "cumulative constraint by cycle", "price", "what binds", "it would gain from"],
                Branches(subsystems.Keys, null, []).ToList(), Row, MostRows, "subsystem", "tree"))
            .Charts(cycles.Count < 2 ? [] : Charts(cycles));

        Markup[] Row((string Path, string Name, bool[] GoesOn) branch)
        {
            var subsystem = subsystems[branch.Path];
            var asks = subsystem["asks"].Members.Take(MostAsks)
                .Select(ask => $"{(ask.Value.Number > 0 ? "more" : "less")} {ask.Key}");
            return
            [
                Markup.Of($"{Twig(branch.GoesOn)}{Table.Name(branch.Name)}"), Spark(subsystem["history"].Items),
                subsystem["price"].Number is > 0 and var price
                    ? Bar.Labelled(Bar.Filled(price / dearest, "box", 60), Wording.Rough(price))
                    : new(),
                Markup.Of(
                    $"<small>{Wording.List(subsystem["binding"].Texts.Select(limit => Within(branch.Path, limit)))}</small>"),
                Markup.Join(asks.Select(ask => Markup.Of($"""<small class="gauge">{ask}</small><br>"""))),
            ];
        }
    }

    private static string Within(string? path, string name) =>
        name.StartsWith(path + ".", StringComparison.Ordinal) && path is not null ? name[(path.Length + 1)..] : name;

    /// <summary>Each subsystem under its parent, and for each level above it whether more siblings follow.</summary>
    private static IEnumerable<(string Path, string Name, bool[] GoesOn)> Branches(
        IEnumerable<string> paths, string? parent, bool[] above)
    {
        // Deeper levels are listed flat: their lines would leave no room for their names.
        const int MostLevels = 12;
        var families = paths.GroupBy(path => above.Length < MostLevels ? Within(parent, path).Split('.')[0] : path).ToList();
        return families.SelectMany((family, k) =>
        {
            var (head, goesOn) = (family.MinBy(path => path.Length)!, (bool[])[.. above, k < families.Count - 1]);
            return Branches(family.Where(path => path != head), head, goesOn).Prepend((head, Within(parent, head), goesOn));
        });
    }

    private static Markup Twig(bool[] goesOn)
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

    private static Markup Spark(IReadOnlyList<Node> history)
    {
        var (canvas, axis) = (new Canvas(), new Axis(-Near, Near));
        var path = history.Select((cycle, k) => (
            X: double.Lerp(3, SparkWidth - 3, k / Math.Max(1.0, history.Count - 1)),
            Y: double.Lerp(RowHeight - 4, 4, axis.Share(axis.Clamp(cycle["cumulative"].Number ?? double.NaN))))).ToList();
        canvas.Rectangle(0, RowHeight / 2, SparkWidth, RowHeight - 3, "band");
        canvas.Path([path], "curve thin");
        var last = history.Count > 0 && history[^1]["cumulative"].Number is { } value
            ? Figures.Of(Math.Round(value, Figures.Rough))
            : "";
        return Bar.Labelled(canvas.ToSvg(SparkWidth, RowHeight, "the cumulative constraint at each cycle"), last);
    }

    private static IEnumerable<Markup> Charts(IReadOnlyList<Node> cycles)
    {
        (string Key, string Title)[] tracks = [("objective", "objective"), ("violation", "largest violation"),
            ("move_limit", "move limit")];
        var known = Array.FindAll(tracks, track => cycles.Any(cycle => cycle[track.Key].Exists));
        foreach (var (key, title) in known)
        {
            var path = cycles.Select((cycle, k) => (X: k + 1.0, Y: cycle[key].Number ?? double.NaN)).ToList();
            var width = Plot.WidthAmong(known.Length);
            var plot = new Plot(width, 215, Axis.Counting(cycles.Count, "cycle"), Axis.Around(path.Select(point => point.Y)));
            plot.Line(path, "curve thin");
            plot.Dots(path, "real", radius: 2);
            yield return Panel.Titled(title, plot.ToSvg($"{title} at each cycle"), width);
        }
    }
}
