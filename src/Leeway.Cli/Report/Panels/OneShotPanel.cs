using Leeway.Cli.Report.Charts;
using Leeway.Cli.Report.Saved;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The solver's residual and the design, as the method "one-shot" converged them together.</summary>
internal static class OneShotPanel
{
    /// <summary>With the residual and the objective, three rows of charts.</summary>
    private const int MostVariables = 7;

    public static Panel? Of(SavedResult result)
    {
        var (block, steps) = (result["one_shot"], result["one_shot"]["history"].Items);
        if (steps.Count < 2)
        {
            return null;
        }

        List<(string Name, Func<Node, Node> Read, double? Final)> tracks =
        [
            .. result.Objective is null ? [] : new[] { ("objective", (Func<Node, Node>)(step => step["objective"]), result.Objective) },
            .. result.Variables.Values.Take(MostVariables).Select(variable =>
                (variable.Label, (Func<Node, Node>)(step => step["variables"][variable.Name]), (double?)variable.Value)),
        ];
        var (across, width) = (Axis.Counting(steps[^1]["iteration"].Number ?? 0, "iteration"), Plot.WidthAmong(tracks.Count + 1));
        var cost = block["cost"]["analyses"].Number is { } analyses ? $" The search cost as much as {Wording.Rough(analyses)} analyses." : "";
        var residuals = Track(step => step["residual"]);
        return new Panel("The solver and the design together")
            .Lead($"The design was updated {Figures.Count(block["updates"].Count, "time")} while the solver converged, "
                + $"so the values on the way are not converged ones.{cost}")
            .Charts(
                [
                    Chart("residual", residuals, Axis.Decades(residuals.Select(point => point.Y)), null),
                    .. tracks.Select(track => Track(track.Read) is var path && path.Count > 0
                        ? Chart(track.Name, path, Axis.Around([.. path.Select(point => point.Y), track.Final ?? double.NaN]), track.Final)
                        : new()),
                ],
                new Legend().Line("curve thin", "on the way").Line("guide", "the reported design"));

        List<(double X, double Y)> Track(Func<Node, Node> read) =>
            [.. steps.Select(step => (step["iteration"].Number ?? double.NaN, read(step).Number ?? double.NaN))];

        Markup Chart(string name, List<(double X, double Y)> path, Axis up, double? final)
        {
            var plot = new Plot(width, 215, across, up);
            plot.Level(final ?? double.NaN, "guide");
            plot.Line(path, "curve thin");
            return Panel.Titled(name, plot.ToSvg($"{name} at each iteration"), width);
        }
    }
}
