using Leeway.Evaluation;
using Leeway.Optimality;
using Leeway.Search;
using static System.FormattableString;

namespace Leeway.Results;

/// <summary>The verdict in words, with the value that was measured and the threshold that it was held to.</summary>
internal static class VerdictText
{
    public static string Of(Candidate candidate, Labels labels, bool hasObjective)
    {
        var (outcome, verdict) = candidate;
        var text = verdict.Status switch
        {
            Status.Failed => $"No design could be evaluated. At the start, {verdict.Point.Failure}",
            Status.Infeasible => Infeasible(candidate, labels),
            Status.Unbounded => "The objective improves without limit: "
                + Invariant($"it has reached a size of {Math.Abs(verdict.Point.Objective):G3} with every constraint met"),
            _ when !hasObjective => "Every constraint is met, and there is no objective to improve",
            _ => Feasible(verdict),
        };
        var cause = verdict.Status is Status.Optimal or Status.Unbounded ? null : outcome.Cause;
        return Sentence(text) + (cause is null ? "" : " " + Sentence("The search stopped because " + cause));
    }

    /// <summary>A note for each constraint whose noise made the check looser than the user asked.</summary>
    public static IEnumerable<string> Allowances(Verdict verdict, Labels labels) =>
        Enumerable.Range(0, verdict.Point.Values.Length).Skip(1)
            .Where(row => verdict.Tolerances[row] > verdict.Point.Allowed[row])
            .Where(row => Math.Abs(verdict.Point.Values[row]) <= verdict.Tolerances[row])
            .Select(row => $"The noise in constraint '{labels.Rows[row]}' lets it be checked "
                + Invariant($"only to {verdict.Tolerances[row]:G2}, not to {verdict.Point.Allowed[row]:G2}."));

    private static string Sentence(string text) => text.TrimEnd().EndsWith('.') ? text : text + ".";

    private static string Infeasible(Candidate candidate, Labels labels)
    {
        var (verdict, row) = (candidate.Verdict, candidate.Verdict.Missed.GetValueOrDefault());
        var miss = $"'{labels.Rows[row]}' is missed "
            + Invariant($"by {Math.Abs(verdict.Point.Values[row]):G3} (tolerance {verdict.Tolerances[row]:G2})");
        return candidate.IsLeastViolation
            ? $"No design was found that meets every constraint. None near this one comes closer, and here {miss}"
            : "The search stopped before it met every constraint, which does not show that no design meets them. "
                + $"Here {miss}";
    }

    private static string Feasible(Verdict verdict) => verdict switch
    {
        { Optimum: { } optimum, Gap: var (gain, threshold, blur) } => "Every constraint is met, and small changes "
            + Invariant($"could gain at most about {Math.Max(gain, blur):G2} more (threshold {threshold:G2})")
            + (optimum.Derivatives.IsOnKink ? ". The design lies on a crease, where slopes change suddenly" : ""),
        { Better: { } better } => "Every constraint is met, but a design nearby is better "
            + Invariant($"by {verdict.Point.Objective - better.Objective:G2}, and the search could not settle there"),
        { Gap: var (gain, threshold, blur) } when gain <= blur => "Every constraint is met, but the model's noise could "
            + Invariant($"hide a gain of more than the threshold of {threshold:G2}, so the design was not shown to be optimal"),
        { Gap: var (gain, threshold, _) } => "Every constraint is met, but the design was not shown to be optimal: "
            + Invariant($"the slopes suggest a gain of {gain:G2} (threshold {threshold:G2})"),
        _ => "Every constraint is met, but whether the design is optimal could not be checked",
    };
}
