using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>A constraint, or a variable's bound. An absent end is infinite.</summary>
internal sealed record LimitSummary(string Name, double Value, double Min, double Max)
{
    public bool IsBound { get; private init; }

    public bool IsMet { get; private init; } = true;

    public bool IsActive { get; private init; } = true;

    public double? Price { get; private init; }

    /// <summary>How far it could be tightened within the loss; null if that is not known.</summary>
    public LimitChange? Tightening { get; private init => field = value is { Predicted: null, Verified: null } ? null : value; }

    /// <summary>Whether an optimum rests on it, and its price is known.</summary>
    public bool IsPriced => IsActive && IsMet && Price is not null;

    /// <summary>The end that the value is nearest to.</summary>
    public double Limit => Max - Value < Value - Min || double.IsInfinity(Min) ? Max : Min;

    /// <summary>How far the value is inside its limits; negative outside.</summary>
    public double Slack => Math.Min(Value - Min, Max - Value);

    /// <summary>The slack as a share of the limit or the value, whichever is larger.</summary>
    public double Margin => IsMet && IsActive ? 0 : Slack / Math.Max(Math.Abs(Limit), Math.Abs(Value));

    /// <summary>Whether <see cref="Worth"/> is for a percentage, and not for a unit.</summary>
    public bool IsByShare => Wording.IsByShare(Limit);

    /// <summary>The change of the objective for a limit that is 1% higher, or else a unit higher.</summary>
    public double Worth => (Price ?? 0) * Wording.SampleChange(Limit);

    /// <summary>As a study would state it.</summary>
    public string Rule => Min == Max || double.IsInfinity(Min) || double.IsInfinity(Max)
        ? NearestRule
        : $"{Figures.Of(Min)} to {Figures.Of(Max)}";

    /// <summary>The rule for <see cref="Limit"/> alone.</summary>
    public string NearestRule => $"{(Min == Max ? "==" : Limit.Equals(Max) ? "<=" : ">=")} {Figures.Of(Limit)} {Unit}".TrimEnd();

    public string State => !double.IsFinite(Slack) ? ""
        : !IsMet ? $"off by {Wording.Rough(-Slack)}"
        : IsActive ? (IsPriced ? "binds" : "at its limit")
        : $"{Wording.Rough(Slack)} to spare";

    public string PriceInWords => !IsActive ? "" : Price is null ? "unknown" : Figures.Of(Price, Figures.Rough + 1);

    private string Unit { get; init; } = "";

    public static LimitSummary Of(string name, ConstraintResult constraint) =>
        new(name, constraint.Value, constraint.Min ?? double.NegativeInfinity, constraint.Max ?? double.PositiveInfinity)
        {
            IsMet = constraint.Met,
            IsActive = constraint.Active,
            Price = constraint.Price,
        };

    public static LimitSummary Of(string variable, BoundSide side, double value, string unit) => new(
        Wording.Bound(variable, side), value,
        side == BoundSide.Max ? double.NegativeInfinity : value, side == BoundSide.Min ? double.PositiveInfinity : value)
    {
        IsBound = true,
        Unit = unit,
    };

    public static List<LimitSummary> All(ResultSummary summary)
    {
        var (result, tightening) = (summary.Result, summary.Leeway.Tightening);
        var constraints = result.Constraints.Select(pair =>
            Of(pair.Key, pair.Value) with { Tightening = tightening.Constraints.GetValueOrDefault(pair.Key) });
        var bounds = result.Bounds.Select(pair =>
            Of(pair.Key, pair.Value.Side, result.Variables.GetValueOrDefault(pair.Key, double.NaN), summary.UnitOf(pair.Key)) with
            {
                Price = pair.Value.Price,
                Tightening = tightening.Bounds.GetValueOrDefault(pair.Key),
            });
        return [.. constraints, .. bounds];
    }
}
