using Leeway.Cli.Terminal;
using Leeway.Problems;
using Leeway.Studies;

namespace Leeway.Cli.Sections;

/// <summary>The title, what the design is, the evidence for that, and what the run cost.</summary>
internal static class VerdictSection
{
    public static void Write(Screen screen, Problem problem, Result result)
    {
        WriteTitle(screen, problem);
        var (headline, tone) = Headline(problem, result);
        screen.Heading(headline, tone);
        screen.Paragraph($"{result.Message} {Ending(result)}");
        screen.Paragraph(Effort(result));
    }

    public static void Write(Screen screen, Problem problem, Evaluated design)
    {
        WriteTitle(screen, problem);
        if (design.Failure is { } failure)
        {
            screen.Heading("Failed: this design cannot be evaluated", Tone.Bad);
            screen.Paragraph(failure);
            return;
        }

        var objective = design.Objective is null ? "" : $": the objective is {Figures.Of(design.Objective)}";
        var broken = design.Constraints.Values.Count(constraint => !constraint.Met);
        var breach = broken > 0 ? $", with {Figures.Count(broken, "constraint")} broken" : "";
        screen.Heading($"Evaluated{objective}{breach}", broken > 0 ? Tone.Doubtful : Tone.Plain);
    }

    private static void WriteTitle(Screen screen, Problem problem)
    {
        if (!string.IsNullOrWhiteSpace(problem.Title))
        {
            screen.Heading(problem.Title);
        }
    }

    private static (string Text, Tone Tone) Headline(Problem problem, Result result)
    {
        var (objective, isMaximum) = (Figures.Of(result.Objective), problem.Goal == Goal.Maximize);
        return result.Status switch
        {
            Status.Optimal => ($"Optimal: a local {(isMaximum ? "maximum" : "minimum")} of {objective}", Tone.Good),
            Status.Feasible when result.Objective is null => ("Feasible: every constraint is met", Tone.Good),
            Status.Feasible => ($"Feasible, but not shown to be optimal: the objective is {objective}", Tone.Doubtful),
            Status.Infeasible => ("Infeasible: no design that meets every constraint was found", Tone.Bad),
            Status.Unbounded => ($"Unbounded: the objective {(isMaximum ? "rises" : "falls")} without limit", Tone.Bad),
            _ => ("Failed: no design could be evaluated", Tone.Bad),
        };
    }

    /// <summary>A search that was cut short says so in its message; an optimum's message does not.</summary>
    private static string Ending(Result result) => (result.Status, result.Stop) switch
    {
        (Status.Optimal, StopReason.Budget) => "The budget ran out before the run was complete.",
        (Status.Optimal, StopReason.Cancelled) => "The run was interrupted before it was complete.",
        _ => "",
    };

    private static string Effort(Result result)
    {
        var count = result.Evaluations;
        var failed = count.Failed > 0 ? $" {Figures.Count(count.Failed, "evaluation")} failed." : "";
        var search = $"{Figures.Count(result.Iterations, "iteration")} and {Figures.Count(count.Search, "evaluation")}";
        var analysis = result.Status == Status.Optimal || count.Analysis > 0
            ? $"; the analysis (depth {Words.Depths[result.Depth]}) took {Figures.Count(count.Analysis, "evaluation")}"
            : "";
        return $"The search ({result.Method}) took {search}{analysis}.{failed}";
    }
}
