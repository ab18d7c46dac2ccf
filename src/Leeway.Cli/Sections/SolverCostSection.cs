using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using static System.FormattableString;

namespace Leeway.Cli.Sections;

/// <summary>What iterative models cost in analyses, and how a one-shot iteration went.</summary>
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
            ? Invariant(
                $"{cost.Iterations} iterations in all. No solution converged from cold, so the cost of an analysis is not known.")
            : $"The search cost {Wording.Rough(cost.Search)} analyses{after}: "
                + Invariant($"{cost.Iterations} iterations in all, where one analysis ")
                + Invariant($"from cold takes {(cost.IsEstimate ? "an estimated " : "")}{each:F0}."));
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
        var (march, settling) = (Wording.Rough(oneShot.MarchCost), Wording.Rough(oneShot.SettlingCost));
        var split = oneShot.MarchCost is null ? ""
            : $" The march cost {march} and converging its last design {settling}"
                + (oneShot.WasChecked ? $"; {check} cost {Wording.Rough(oneShot.CheckCost)}." : ".");
        return $"{Figures.Count(oneShot.Solutions, "solution")} advanced through {Figures.Count(oneShot.Updates, "update")} "
            + $"of the design, {Figures.Count(oneShot.Interval, "iteration")} apart.{split}";
    }

    private static string[] Row(OneShotStep step) =>
        [Invariant($"{step.Iteration}"), Wording.Rough(step.Residual), Wording.IfAny(step.Objective)];
}
