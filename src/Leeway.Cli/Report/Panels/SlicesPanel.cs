using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Results;

namespace Leeway.Cli.Report.Panels;

/// <summary>The real objective along each variable, beside the quadratic that predicts it.</summary>
internal static class SlicesPanel
{
    private const int Pieces = 48;

    /// <summary>
    /// The chart reaches at most this many losses from the design, so that a steep side cannot flatten the rest.
    /// </summary>
    private const double MostLosses = 4;

    public static Panel? Of(ResultSummary summary)
    {
        var slices = summary.Pictures.Slices;
        if (slices.Count == 0)
        {
            return null;
        }

        var legend = new Legend();
        var which = slices.Count < summary.Leeway.Alone.Count
            ? $" These are the {Figures.Of(slices.Count)} to which it is most sensitive, for their size."
            : "";
        var source = slices.All(slice => slice.IsSampled)
            ? ""
            : " No evaluation was spent on these charts; any dots are designs that the run had tried.";
        var width = Plot.WidthAmong(Math.Max(2, slices.Count));
        return new Panel("The objective along each variable")
            .Lead($"The change of the objective as one variable moves alone, even past a constraint.{which}{source}")
            .Charts(slices.Select(slice => Chart(summary, slice, width, legend)), legend);
    }

    private static Markup Chart(ResultSummary summary, Slice slice, double width, Legend legend)
    {
        var variable = summary.Variables[slice.Variable];
        var samples = slice.Samples.ConvertAll(sample => (X: variable.Value + sample.Move, Y: sample.Change));
        var across = Axis.Around([slice.Low, slice.High], variable.Label, spare: 0);
        var predicted = Predicted(slice.Quadratic, variable, across);
        var (loss, most) = (summary.Worse * summary.Loss ?? 0, MostLosses * summary.Loss ?? double.PositiveInfinity);
        var heights = samples.Concat(predicted).Select(point => Math.Clamp(point.Y, -most, most)).Append(0).Append(loss);
        var plot = new Plot(width, 215, across, Axis.Around(heights));
        if (slice.IsSampled)
        {
            plot.Line(samples.Append((X: variable.Value, Y: 0)).OrderBy(sample => sample.X), "truth");
            legend.Line("truth", "the real objective");
        }
        else if (samples.Count > 1)
        {
            plot.Dots(samples, "real");
            legend.Dot("real", "the real objective");
        }

        if (predicted.Count > 0)
        {
            plot.Line(predicted, "predicted");
            legend.Line("predicted", "the quadratic prediction");
        }

        if (loss != 0)
        {
            plot.Level(loss, "allowance");
            legend.Line("allowance", "the loss allowed");
        }

        if (variable.Alone is { IsPredicted: false, Width: > 0 } range)
        {
            plot.Block(range.Low.Value, range.High.Value, plot.Y.Low, plot.Y.High, "band");
            legend.Area("band", "acceptable");
        }

        if (samples.FindAll(sample => double.IsNaN(sample.Y)) is { Count: > 0 } failures)
        {
            plot.Crosses(failures.Select(sample => (sample.X, plot.Y.Low)), "failed");
            legend.Cross("failed", "the model fails");
        }

        plot.Dots([(variable.Value, 0)], "design", radius: 4.5);
        return plot.ToSvg($"The objective along {variable.Name}");
    }

    private static List<(double X, double Y)> Predicted(double[]? quadratic, VariableSummary variable, Axis across) =>
        quadratic is [var slope, var curvature]
            ? [.. Enumerable.Range(0, Pieces + 1)
                .Select(k => double.Lerp(across.Low, across.High, (double)k / Pieces) - variable.Value)
                .Select(move => (variable.Value + move, move * (slope + (curvature * move / 2))))]
            : [];
}
