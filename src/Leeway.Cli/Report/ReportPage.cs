using Leeway.Cli.Report.Panels;
using Leeway.Cli.Summary;

namespace Leeway.Cli.Report;

/// <summary>The report on a run: its panels, most wanted first.</summary>
internal static class ReportPage
{
    public static string Of(Result result) => Of(new ResultSummary(result));

    private static string Of(ResultSummary summary) => Page.Of(
        string.IsNullOrWhiteSpace(summary.Study.Title) ? "Design study" : summary.Study.Title,
        Opening.Of(summary),
        [
            ConflictPanel.Of(summary),
            FitPanel.Of(summary),
            ListedPanel.Of(summary),
            ScatterPanel.Of(summary),
            RangesPanel.Of(summary),
            SlicesPanel.Of(summary),
            MapsPanel.Of(summary),
            RidgesPanel.Of(summary),
            LimitsPanel.Of(summary),
            SensitivityPanel.Of(summary),
            DrawingsPanel.Of(summary),
            OptimaPanel.Of(summary),
            HistoryPanel.Of(summary),
            TargetingPanel.Of(summary),
            OneShotPanel.Of(summary),
            MultilevelPanel.Of(summary),
            ValuesPanel.Of(summary),
        ]);
}
