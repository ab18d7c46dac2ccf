using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Panels;

/// <summary>
/// Each variable's value and ranges. Of many variables only the extremes get bars, and arrays get a chart each.
/// </summary>
internal static class RangesPanel
{
    /// <summary>A printed page of bars.</summary>
    private const int MostBars = 24;

    /// <summary>With more than that, so many of each extreme are shown.</summary>
    private const int Few = 5;

    public static Panel? Of(ResultSummary summary)
    {
        List<VariableSummary> variables =
            [.. summary.Variables.Values.Where(each => summary.Listed.Continuous.ContainsKey(each.Name))];
        if (variables.Count == 0)
        {
            return null;
        }

        var hasRanges = variables.Exists(variable => variable.Ranges.Any());
        var panel = new Panel(
            hasRanges ? "The design and its leeway" : summary.IsFeasible ? "The design" : "Where the search ended");
        if (hasRanges)
        {
            panel.Lead(Explanation(summary, variables));
        }

        if (variables.Count <= MostBars)
        {
            return panel.Add(Bars(variables, hasRanges));
        }

        ArrayCharts.AddTo(panel, variables);
        var byRoom = variables.Where(variable => variable.Ranges.Any()).OrderByDescending(variable => variable.Room).ToList();
        var (few, all) = (Figures.Of(Few), Figures.Count(variables.Count, "variable"));
        var isRanked = byRoom.Count > 2 * Few;
        panel.Subheading(isRanked ? $"Of {all}, the {few} with most room and the {few} with least" : $"The first of {all}");
        panel.Add(Bars(isRanked ? [.. byRoom[..Few], .. byRoom[^Few..]] : variables[..(2 * Few)], hasRanges));
        return panel.Add(Table.Hidden(
            $"All {all}",
            ["variable", "value#", "unit", "bounds", .. hasRanges ? ["alone", "readjusted", "box"] : (string[])[]],
            variables,
            each =>
            [
                Table.Name(each.Name), Table.Text(each.Show(each.Value)), Table.Text(each.Unit),
                Table.Text(double.IsFinite(each.Min) || double.IsFinite(each.Max)
                    ? $"{Figures.Of(each.Min)} to {Figures.Of(each.Max)}"
                    : ""),
                InWords(each, each.Alone), InWords(each, each.Readjusted), InWords(each, each.Box),
            ]));
    }

    private static Markup InWords(VariableSummary variable, Interval? range)
    {
        var (low, high) = range is null ? default : variable.Ends(range);
        var span = $"{(low == "" ? "no limit" : low)} to {(high == "" ? "no limit" : high)}";
        return Table.Text(range is null ? "" : range.IsPredicted ? $"{span}, predicted" : span);
    }

    private static string Explanation(ResultSummary summary, List<VariableSummary> variables)
    {
        var acceptable = summary.Loss is { } loss
            ? $"A design is acceptable if it meets every constraint and is within {Wording.Rough(loss)} of the best objective."
            : summary.Result.Objective is null ? "A design is acceptable if it meets every constraint."
            : $"These ranges meet every constraint. {Wording.NotJudged}";
        var predicted = variables.Exists(variable => variable.Ranges.Any(range => range.IsPredicted))
            ? " A dashed range is predicted by a quadratic model, and was not checked against the constraints or the real model."
            : "";
        return $"{acceptable} Beside each end is what stops it.{predicted}";
    }

    private static Markup Bars(List<VariableSummary> variables, bool hasRanges)
    {
        var legend = new Legend();
        var rows = variables.ConvertAll(each => (Markup[])
        [
            Table.Name(each.Name), Markup.Of($"{each.Show(each.Value)} <small>{each.Unit}</small>"),
            RangeBars.AgainstBounds(each), RangeBars.CloseUp(each, legend),
        ]);
        string[] headings = ["variable", "value#", "within its bounds", "its ranges, close up: each row has its own scale"];
        var table = hasRanges ? Table.Of(headings, rows, "ranges") : Table.Of(headings[..^1], rows, "values");
        return legend.ToMarkup().Add($"{table}");
    }
}
