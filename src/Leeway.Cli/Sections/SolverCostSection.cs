using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using static System.FormattableString;

namespace Leeway.Cli.Sections;

/// <summary>What iterative models cost in iterations and analyses, and how a one-shot iteration went.</summary>
internal static class SolverCostSection
{
    /// <summary>Enough of the history to see it converge; the JSON has the rest.</summary>
    private const int Rows = 6;

    public static void Write(Screen screen, Result result)
    {
        if (result.SolverCost is not { } cost)
        {
            return;
        }

        screen.Heading("What the solver was asked for");
        var after = cost.Analysis > 0 ? $", and what came after it {Wording.Rough(cost.Analysis)}" : "";
        screen.Paragraph(cost.IterationsPerAnalysis is not { } each
            ? Invariant($"{cost.Iterations} iterations in all. No solution was converged from cold at one design, ")
                + "so the cost in analyses is not known"
                + (result.OneShot is null ? "." : "; measure_analysis = true in [solve.one-shot] runs one.")
            : $"The search cost {Wording.Rough(cost.Search)} analyses{after}: "
                + Invariant($"{cost.Iterations} iterations in all, where one analysis ")
                + Invariant($"from cold takes {each:F0}."));
        if (result.OneShot is { History: [_, ..] history } oneShot)
        {
            screen.Paragraph(Course(oneShot));
            screen.Table(
                ["iteration", "residual", result.Objective is null && history[0].Objective is null ? "" : "objective"],
                Enumerable.Range(0, Rows).Select(k => history[k * (history.Count - 1) / (Rows - 1)]).Distinct().Select(Row));
        }
    }

    private static string Course(OneShotResult oneShot)
    {
        var check = oneShot.WasFinishedBySqp ? "SQP and the check" : "the check of optimality";
        var split = Invariant($" The march took {oneShot.MarchIterations} iterations ")
            + Invariant($"and converging its last design {oneShot.SettlingIterations}")
            + (oneShot.WasChecked ? Invariant($"; {check} took {oneShot.CheckIterations}.") : ".");
        return $"{Figures.Count(oneShot.Solutions, "solution")} advanced through {Figures.Count(oneShot.Updates, "update")} "
            + $"of the design, {Figures.Count(oneShot.Interval, "iteration")} apart.{split}";
    }

    private static string[] Row(OneShotStep step) =>
        [Invariant($"{step.Iteration}"), Wording.Rough(step.Residual), Wording.IfAny(step.Objective)];
}
