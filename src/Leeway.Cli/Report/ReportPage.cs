using Leeway.Cli.Report.Panels;
using Leeway.Cli.Report.Saved;

namespace Leeway.Cli.Report;

/// <summary>The report on a run: its panels, most wanted first. It is drawn from the result's JSON and nothing else.</summary>
internal static class ReportPage
{
    public static string Of(SavedResult result) => Page.Of(
        result.Title,
        Opening.Of(result),
        [
            ConflictPanel.Of(result),
            RangesPanel.Of(result),
            SlicesPanel.Of(result),
            MapsPanel.Of(result),
            RidgesPanel.Of(result),
            LimitsPanel.Of(result),
            SensitivityPanel.Of(result),
            DrawingsPanel.Of(result),
            OptimaPanel.Of(result),
            HistoryPanel.Of(result),
            TargetingPanel.Of(result),
            OneShotPanel.Of(result),
            MultilevelPanel.Of(result),
            ValuesPanel.Of(result),
        ]);
}
