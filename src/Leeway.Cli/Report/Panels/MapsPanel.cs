using Leeway.Cli.Report.Maps;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The maps, each with a key and with what it does and does not show.</summary>
internal static class MapsPanel
{
    public static Panel? Of(ResultSummary summary)
    {
        var maps = summary.Pictures.Maps.ConvertAll(map => new MapView(summary, map));
        var panel = new Panel("Around the design");
        foreach (var map in maps)
        {
            var figure = new MapFigure(summary, map);
            var chart = figure.Draw();
            var remarks = Markup.Join(
                Remarks(summary, map, figure.IsAllRed).Select(remark => Markup.Of($"""<p class="aside">{remark}</p>""")));
            var caption = Markup.Of($"<figcaption><h3>{map.Heading}</h3>{figure.Legend.ToMarkup()}{remarks}</figcaption>");
            panel.Add(Markup.Of($"""<figure class="map">{chart}{caption}</figure>"""));
        }

        return maps.Count > 0 ? panel : null;
    }

    private static IEnumerable<string> Remarks(ResultSummary summary, MapView map, bool isAllRed)
    {
        var hasRidges = summary.Leeway.Ridges.Count > 0;
        yield return map.IsSampled
            ? "Drawn from a lattice of designs on the real model."
            : "Predicted: the objective and each constraint are quadratics about the design, and may be wrong away from it. "
                + "No evaluation was spent on this map.";
        if (summary.Variables.Count > map.Variables.Length)
        {
            yield return "The other variables are held." + (hasRidges || map.Variables[0].Box is not null
                ? " Ridges and the box move those too, so their shadows here may leave the acceptable region."
                : "");
        }
        else if (hasRidges && summary.HasActiveConstraint)
        {
            yield return "A ridge is drawn straight, before any correction back onto a constraint that curves.";
        }

        if (isAllRed)
        {
            yield return "In this plane the acceptable region is very thin, or only the design itself.";
        }

        if (map.Data.Omitted is > 0 and var omitted)
        {
            yield return $"{Figures.Count(omitted, "more constraint")} would cut this map, "
                + "so the acceptable region may be smaller than it looks.";
        }
    }
}
