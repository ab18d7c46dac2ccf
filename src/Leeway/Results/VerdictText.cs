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
        return Sentence(text) + Loosened(verdict, labels)
            + (cause is null ? "" : " " + Sentence("The search stopped because " + cause));
    }

    /// <summary>A sentence on the equalities that the noise keeps from their tolerance, if there are any.</summary>
    private static string Loosened(Verdict verdict, Labels labels)
    {
        var (values, allowed) = (verdict.Point.Values, verdict.Point.Allowed);
        int[] rows = [.. Enumerable.Range(0, verdict.Status == Status.Infeasible ? 0 : values.Length).Skip(1)
            .Where(row => verdict.Tolerances[row] > allowed[row] && Math.Abs(values[row]) > allowed[row])
            .OrderByDescending(row => Math.Abs(values[row]) / allowed[row])];
        return rows is not [var worst, ..] ? ""
            : $" Noise keeps the equality '{labels.Rows[worst]}' from its tolerance of "
                + Invariant($"{allowed[worst]:G2}: it is missed by {Math.Abs(values[worst]):G2}")
                + (rows.Length == 1 ? "." : Invariant($", and {rows.Length - 1} more likewise."));
    }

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
        { Gap.IsPlateau: true } => "Every constraint is met, but the design lies on a plateau, where the objective has stopped "
            + "changing, and so is no optimum. Start elsewhere, or give the variables bounds",
        { Gap: var (gain, threshold, error) } when gain <= error && error > threshold =>
            "Every constraint is met, but the design was "
            + Invariant($"not shown to be optimal: the model's noise could hide a gain of {error:G2} (threshold {threshold:G2})"),
        { Gap: { IsNegligible: true } } => "Every constraint is met, but the design was not shown to be optimal: "
            + "designs nearby kept improving on it, and the search could not settle",
        { Gap: var (gain, threshold, _) } => "Every constraint is met, but the design was not shown to be optimal: "
            + Invariant($"the slopes suggest that a gain of {gain:G2} may be left (threshold {threshold:G2})"),
        _ => "Every constraint is met, but whether the design is optimal could not be checked",
    };
}
