using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;

namespace Leeway.Cli.Sections;

/// <summary>What <c>leeway run</c> shows: its sections, most wanted first.</summary>
internal static class RunScreen
{
    public static void Write(Screen screen, ResultSummary summary, Loss loss)
    {
        VerdictSection.Write(screen, summary);
        ConflictSection.Write(screen, summary);
        OptimaSection.Write(screen, summary);
        SubsystemsSection.Write(screen, summary.Result);
        FitSection.Write(screen, summary);
        ListedSection.Write(screen, summary);
        DesignSection.Write(screen, summary, loss);
        ScatterSection.Write(screen, summary);
        PricesSection.Write(screen, summary);
        ConstraintsSection.Write(screen, summary.Limits.Where(limit =>
            !limit.IsBound && !limit.IsPriced && summary.Result.Scatter?.Constraints.ContainsKey(limit.Name) != true));
        ReadjustedSection.Write(screen, summary);
        BoxSection.Write(screen, summary);
        TighteningSection.Write(screen, summary);
        RidgesSection.Write(screen, summary);
        SensitivitySection.Write(screen, summary);
        DepthSection.Write(screen, summary.Result);
        PenaltySection.Write(screen, summary.Result);
        TargetingSection.Write(screen, summary.Result);
        OutputsSection.Write(screen, summary.Result.Outputs);
        SolverCostSection.Write(screen, summary.Result);
        NotesSection.Write(screen, [.. summary.Notes.Where(note => !Warnings.Is(note))]);
    }
}
