using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>What <c>leeway run</c> shows: its sections, most wanted first.</summary>
internal static class RunScreen
{
    public static void Write(Screen screen, Problem problem, SolveOptions options, Result result)
    {
        VerdictSection.Write(screen, problem, result);
        ConflictSection.Write(screen, problem, result);
        OptimaSection.Write(screen, result);
        SubsystemsSection.Write(screen, result);
        DesignSection.Write(screen, problem, options, result);
        PricesSection.Write(screen, problem, result);
        ConstraintsSection.Write(screen, result.Constraints.Where(pair => !PricesSection.Shows(pair.Value)));
        LeewaySections.Write(screen, problem, result);
        PenaltySection.Write(screen, result);
        TargetingSection.Write(screen, result);
        OutputsSection.Write(screen, result.Outputs);
        SolverCostSection.Write(screen, result);
        NotesSection.Write(screen, NotesSection.Of(result));
    }
}
