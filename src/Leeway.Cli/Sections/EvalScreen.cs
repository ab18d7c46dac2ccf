using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>What <c>leeway eval</c> shows.</summary>
internal static class EvalScreen
{
    public static void Write(Screen screen, Problem problem, Evaluated design)
    {
        VerdictSection.Write(screen, problem, design);
        DesignSection.WriteValues(screen, problem, design.Variables);
        ConstraintsSection.Write(screen, design.Constraints);

        // The outputs are what eval is run for, so only long arrays are cut short.
        OutputsSection.Write(screen, design.Outputs, most: int.MaxValue);
        NotesSection.Write(screen, design.Notes);
    }
}
