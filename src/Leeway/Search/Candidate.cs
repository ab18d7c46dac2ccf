using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Optimality;

namespace Leeway.Search;

/// <summary>Where a search ended and why, and the verdict on that point.</summary>
internal sealed record Candidate(SearchOutcome Outcome, Verdict Verdict)
{
    /// <summary>For an infeasible point, whether it was shown that no design near it comes closer to the constraints.</summary>
    public bool IsLeastViolation { get; init; }

    public bool WasInterrupted => Outcome.Stop is StopReason.Budget or StopReason.Cancelled;

    /// <summary>If the verdict was cut short, that is why the search stopped.</summary>
    public static Candidate Of(SearchOutcome outcome, Verdict verdict) => new(
        verdict.Interruption is { } stopped ? outcome with { Stop = stopped.Reason, Cause = stopped.Message } : outcome, verdict);

    public static Candidate Failed(Point point, StopReason stop, string? cause) =>
        new(new(point, stop, 0, []) { Cause = cause }, new(Status.Failed, point));

    /// <summary>A search that leaves a better point behind and returns to where it was is no improvement.</summary>
    public bool Improves(Candidate last) => last.Verdict.Status == Status.Infeasible
        || (Verdict.Optimum is { } optimum && !(last.Verdict.Better?.Objective < optimum.Point.Objective - optimum.Accuracy))
        || (Verdict.Status != Status.Infeasible && Outcome.Point.Objective < last.Outcome.Point.Objective);

    /// <summary>
    /// Whether this feasible answer of another method is better: an optimum that is no worse, or a lower objective.
    /// </summary>
    public bool Beats(Candidate last) => last.Verdict.Status == Status.Infeasible
        || Outcome.Point.Objective < last.Outcome.Point.Objective + (Verdict.Optimum?.Accuracy ?? 0);

    /// <summary>The same, with the iterations of the search that it continues added.</summary>
    public Candidate After(Candidate earlier) =>
        this with { Outcome = Outcome with { Iterations = earlier.Outcome.Iterations + Outcome.Iterations } };

    /// <summary>An infeasible search has converged only if it has shown a least violation. Otherwise it has stalled.</summary>
    public Candidate WithTrueStop() =>
        Verdict.Status == Status.Infeasible && Outcome.Stop is StopReason.Converged or StopReason.Stalled
            ? this with { Outcome = Outcome with { Stop = IsLeastViolation ? StopReason.Converged : StopReason.Stalled } }
            : this;

    /// <summary>The same point, with the reason for which a later search stopped.</summary>
    public Candidate StoppedAs(SearchOutcome later) =>
        this with { Outcome = Outcome with { Stop = later.Stop, Cause = later.Cause } };
}
