using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;

namespace Leeway.Cli.Sections;

/// <summary>The title, what the design is, the evidence for that, and what the run cost.</summary>
internal static class VerdictSection
{
    public static void Write(Screen screen, ResultSummary summary)
    {
        WriteTitle(screen, summary.Study.Title);
        screen.Heading(summary.Headline.Text, summary.Headline.Tone);
        screen.Paragraph(summary.Verdict);
        WriteWarnings(screen, summary.Notes);
        screen.Paragraph(summary.Effort);
        screen.Table(["method", "evaluations", "objective reached"], summary.Stages);
    }

    public static void Write(Screen screen, Problem problem, Evaluated design)
    {
        WriteTitle(screen, problem.Title);
        if (design.Failure is { } failure)
        {
            screen.Heading("Failed: this design cannot be evaluated", Tone.Bad);
            screen.Paragraph(failure);
            WriteWarnings(screen, design.Notes);
            return;
        }

        var objective = design.Objective is null ? "" : $": the objective is {Figures.Of(design.Objective)}";
        var broken = design.Constraints.Values.Count(constraint => !constraint.Met);
        var breach = broken > 0 ? $", with {Figures.Count(broken, "constraint")} broken" : "";
        screen.Heading($"Evaluated{objective}{breach}", broken > 0 ? Tone.Doubtful : Tone.Plain);
        WriteWarnings(screen, design.Notes);
    }

    public static void WriteTitle(Screen screen, string? title)
    {
        if (!string.IsNullOrWhiteSpace(title))
        {
            screen.Heading(title);
        }
    }

    private static void WriteWarnings(Screen screen, IEnumerable<string> notes)
    {
        foreach (var warning in notes.Where(Warnings.Is))
        {
            screen.Paragraph(warning);
        }
    }
}
