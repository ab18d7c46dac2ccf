using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>The solver's residual and the design, as the method "one-shot" converged them together.</summary>
internal static class OneShotPanel
{
    /// <summary>With the residual and the objective, three rows of charts.</summary>
    private const int MostVariables = 7;

    public static Panel? Of(ResultSummary summary)
    {
        if (summary.Result.OneShot is not { History: { Count: >= 2 } steps } oneShot)
        {
            return null;
        }

        Track[] tracks =
        [
            new("residual", step => step.Residual, double.NaN),
            new("objective", step => step.Objective ?? double.NaN, summary.Result.Objective ?? double.NaN),
            .. summary.Variables.Values.Take(MostVariables).Select(variable =>
                new Track(variable.Label, step => step.Variables.GetValueOrDefault(variable.Name, double.NaN), variable.Value)),
        ];
        tracks = Array.FindAll(tracks, track => steps.Select(track.Read).Any(double.IsFinite));
        var cost = summary.Result.SolverCost is { Search: { } analyses, IsEstimate: false }
            ? $" The search cost as much as {Wording.Rough(analyses)} analyses."
            : oneShot.MarchIterations + oneShot.SettlingIterations + oneShot.CheckIterations is { } iterations
            ? FormattableString.Invariant($" The search took {iterations} iterations of all solutions together.")
            : "";
        return new Panel("The solver and the design together")
            .Lead($"The design was updated {Figures.Count(oneShot.Updates, "time")} while the solver converged, "
                + $"so the values on the way are not converged ones.{cost}")
            .Charts(
                tracks.Select(track => Chart(track, steps, Plot.WidthAmong(tracks.Length))),
                new Legend().Line("curve thin", "on the way").Line("guide", "the reported design"));
    }

    /// <summary>The residual, which has no final value, is drawn by decades.</summary>
    private static Markup Chart(Track track, IReadOnlyList<OneShotStep> steps, double width)
    {
        var iterations = steps.Select(step => (double)step.Iteration).ToList();
        var values = steps.Select(track.Read).ToList();
        var up = double.IsNaN(track.Final) ? Axis.Decades(values) : Axis.Around([.. values, track.Final]);
        var plot = new Plot(width, 215, Axis.Counting(iterations.Max(), "iteration"), up);
        plot.Level(track.Final, "guide");
        plot.Line(iterations.Zip(values), "curve thin");
        return Panel.Titled(track.Name, plot.ToSvg($"{track.Name} at each iteration"), width);
    }

    private sealed record Track(string Name, Func<OneShotStep, double> Read, double Final);
}
