using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>What each mode of the method "targeting" cost and achieved.</summary>
internal static class TargetingSection
{
    public static void Write(Screen screen, Result result)
    {
        if (result.Targeting is not { History.Count: > 0 } targeting)
        {
            return;
        }

        var modes = targeting.History.GroupBy(step => step.Mode).Select(steps => steps.ToList()).ToList();
        screen.Heading("How the targets were pursued");
        screen.Table(
            ["mode", "iterations", "evaluations", "objective", ""],
            modes.Select((steps, k) => Row(steps, k == 0 ? new() : modes[k - 1][^1])));
        if (targeting.Misses.Count > 0 && result.Stop is not (StopReason.Budget or StopReason.Cancelled))
        {
            var misses = targeting.Misses.Select(miss =>
                $"{miss.Key} is {Figures.Of(Math.Abs(miss.Value), Figures.Rough)} too {(miss.Value > 0 ? "high" : "low")}");
            screen.Paragraph(
                $"The design is the nearest that was found, by least squares: {Wording.List(misses)}. "
                + "With the method targeting, a larger weight on a constraint brings it nearer at the cost of the others.");
        }
    }

    private static string[] Row(List<TargetingStep> steps, TargetingStep before) =>
    [
        steps[0].Mode switch { TargetingMode.Select => "select", TargetingMode.Optimize => "optimise", _ => "refine" },
        Figures.Of(steps[^1].Iteration - before.Iteration),
        Figures.Of(steps[^1].Evaluations - before.Evaluations),
        Wording.IfAny(steps[^1].Objective),
        string.Join("; ", Events(steps)),
    ];

    private static IEnumerable<string> Events(List<TargetingStep> steps)
    {
        var guesses = steps.DistinctBy(step => step.Guess).Count();
        if (guesses > 1)
        {
            yield return FormattableString.Invariant($"followed {guesses} guesses");
        }

        (string Verb, IEnumerable<KeyValuePair<string, BoundSide>> Limits)[] rules =
        [
            ("moved off", steps.SelectMany(step => step.Moving)),
            ("unlocked", steps.SelectMany(step => step.Unlocking)),
            ("ended with locks on", steps[^1].Locked),
        ];
        foreach (var (verb, limits) in rules.Where(rule => rule.Limits.Any()))
        {
            yield return $"{verb} {Wording.List(limits.Distinct().Select(limit => Wording.Bound(limit.Key, limit.Value)))}";
        }
    }
}
