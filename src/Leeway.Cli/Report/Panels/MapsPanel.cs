using Leeway.Cli.Report.Maps;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The maps, each with a key and with what it does and does not show.</summary>
internal static class MapsPanel
{
    public static Panel? Of(SavedResult result)
    {
        var maps = result["pictures"]["maps"].Items;
        var panel = new Panel("Around the design");
        foreach (var map in maps)
        {
            var figure = new MapFigure(result, map);
            var chart = figure.Draw();
            var remarks = Markup.Join(Remarks(figure, map).Select(remark => Markup.Of($"""<p class="aside">{remark}</p>""")));
            panel.Add(Markup.Of(
                $"""<figure class="map">{chart}<figcaption><h3>{figure.Heading}</h3>{figure.Legend.ToMarkup()}{remarks}</figcaption></figure>"""));
        }

        return maps.Count > 0 ? panel : null;
    }

    private static IEnumerable<string> Remarks(MapFigure figure, Node map)
    {
        yield return figure.IsSampled
            ? "Drawn from a lattice of designs on the real model."
            : "Predicted: the objective and each constraint are quadratics about the design, and may be wrong away from it. "
                + "No evaluation was spent on this map.";
        if (figure.HoldsOthers)
        {
            yield return "The other variables are held. Ridges and the box move those too, so their shadows here may leave the acceptable region.";
        }

        if (map["omitted"].Count is > 0 and var omitted)
        {
            yield return $"{Figures.Count(omitted, "more constraint")} would cut this map, so the acceptable region may be smaller than it looks.";
        }
    }
}
