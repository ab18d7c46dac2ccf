using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>The limits that cannot all hold in an infeasible study.</summary>
internal sealed class ConflictSummary(ResultSummary summary, Conflict conflict)
{
    public string Finding => conflict.Verified ? "These limits cannot all hold" : "These limits seem to conflict";

    /// <summary>Empty if no move is known to end the conflict.</summary>
    public string Remedy => !conflict.Verified || Limits.TrueForAll(limit => limit.Give is null) ? ""
        : "Moving any one of them this far ends this conflict. There may be others."
            + (conflict.Bounds.Values.Any(bound => bound.Give is not null) ? " A bound's figure is a first-order estimate." : "");

    public List<ConflictingLimit> Limits { get; } =
    [
        .. conflict.Constraints.Select(pair =>
            new ConflictingLimit(LimitSummary.Of(pair.Key, summary.Result.Constraints[pair.Key]), pair.Value)),
        .. conflict.Bounds.Select(pair => new ConflictingLimit(
            LimitSummary.Of(pair.Key, pair.Value.Side, pair.Value.Value, summary.UnitOf(pair.Key)), pair.Value.Give)),
    ];
}

/// <summary>A limit in a conflict, and how far it alone must be raised for the rest to hold.</summary>
internal sealed record ConflictingLimit(LimitSummary Limit, double? Give)
{
    public string Move => Give is { } give ? Wording.Move(give, Figures.Rough + 1, Limit.IsBound ? "about " : "") : "not known";

    /// <summary>The move as a share of the limit; 0 if either is 0 or not known.</summary>
    public double Share => Limit.Limit == 0 ? 0 : (Give ?? 0) / Math.Abs(Limit.Limit);
}
