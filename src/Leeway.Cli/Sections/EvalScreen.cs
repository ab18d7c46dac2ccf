using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;

namespace Leeway.Cli.Sections;

/// <summary>What <c>leeway eval</c> shows.</summary>
internal static class EvalScreen
{
    public static void Write(Screen screen, Problem problem, Evaluated design)
    {
        VerdictSection.Write(screen, problem, design);
        var units = problem.Variables.ToDictionary(variable => variable.Name, variable => variable.Unit ?? "");
        DesignSection.WriteValues(screen, design.Variables, name => units[name]);
        foreach (var (choice, row) in design.Choices.Take(DesignSection.MostRows))
        {
            screen.Paragraph($"{choice} is the row {row}.");
        }

        ConstraintsSection.Write(screen, design.Constraints.Select(pair => LimitSummary.Of(pair.Key, pair.Value)));

        // The outputs are what eval is run for, so only long arrays are cut short.
        OutputsSection.Write(screen, design.Outputs, most: int.MaxValue);
        NotesSection.Write(screen, [.. design.Notes.Where(note => !Warnings.Is(note))]);
    }
}
