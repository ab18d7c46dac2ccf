using Leeway.Formulas;
using Leeway.Search.Listed;
using static System.FormattableString;

namespace Leeway.Results;

/// <summary>What a search of listed variables showed, in words.</summary>
/// <param name="search">That search.</param>
/// <param name="held">The result for the continuous variables, with the listed ones held.</param>
internal sealed class ListedVerdictText(ListedSearch search, Result held)
{
    private const string EveryCombination =
        "Every combination of listed values was tried or ruled out, with a local search of the continuous variables for each.";

    private bool HasContinuous => search.Space.Continuous.Length > 0;

    private string Stopped => search.Stop is { } stop ? $" The search stopped because {stop.Message}." : "";

    private string OnContinuous => !HasContinuous || search.Proof == ListedProof.Proved || search.Stop is not null
        ? ""
        : $" With these values held, {char.ToLowerInvariant(held.Message[0])}{held.Message[1..]}";

    private string Grounds => (search.WasEnumerated, search.Space.Bounds.Form) switch
    {
        (true, _) => "every combination was tried or ruled out"
            + (HasContinuous ? ", and the problem is convex in the continuous variables" : ""),
        (_, var form) => "branch and bound ruled out every combination that was not tried, and the problem is " + form switch
        {
            ConvexForm.Linear => "linear",
            ConvexForm.Convex => "convex",
            _ => "convex in logarithms (a geometric program)",
        },
    };

    public string For(Status status) => status switch
    {
        Status.Unbounded => "The objective improves without limit: "
            + Invariant($"it has reached a size of {Math.Abs(held.Objective ?? 0):G3} with every constraint met."),
        Status.Infeasible => Infeasible() + Stopped,
        _ when status == Status.Failed || !search.Space.AtStart.HasObjective => held.Message,
        _ => Feasible() + OnContinuous + Stopped,
    };

    private string Infeasible()
    {
        var broken = held.Constraints.Where(pair => !pair.Value.Met).Select(pair => pair.Key).ToList();
        var opening = search.Proof switch
        {
            ListedProof.Proved => $"No design on the lists meets every constraint: {Grounds}.",
            ListedProof.EveryCombination => $"No design was found that meets every constraint. {EveryCombination}",
            _ => "No design on the lists was found that meets every constraint, which does not show that there is none.",
        };
        var others = broken.Count > 1 ? Invariant($" and {broken.Count - 1} more") : "";
        return $"{opening} The nearest that was tried breaks '{broken.FirstOrDefault()}'{others}.";
    }

    private string Feasible() => search.Proof switch
    {
        ListedProof.Proved => $"No design on the lists is better: {Grounds}.",
        ListedProof.EveryCombination => EveryCombination,
        ListedProof.Gap when search.Space.AtStart.Stated(search.Bound ?? 0) is { } bound => "This is the best design found. "
            + Invariant($"None can beat {bound:G6}, which leaves a gap of {Math.Abs(bound - held.Objective ?? 0):G3}.")
            + (search.Stop is null ? " A higher max_nodes may close it." : ""),
        ListedProof.NoBetterNeighbour => "No neighbour is better: each listed variable was moved to the values next to it"
            + (HasContinuous ? ", and the continuous ones were readjusted" : "")
            + Invariant($". It is the best of {search.Space.Tried.Count} combinations tried; one further away may be better."),
        _ => "Every constraint is met, but this is only the best design so far: its neighbours on the lists were not all tried.",
    };
}
