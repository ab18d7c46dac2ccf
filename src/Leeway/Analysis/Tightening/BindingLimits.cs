using Leeway.Analysis.Ranges;
using Leeway.Analysis.Readjusted;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Analysis.Tightening;

/// <summary>
/// Across a constraint: how far each binding limit can be tightened before the loss is spent. The price predicts it. To verify
/// it, the constraint's value is moved inwards as a variable would be. For a bound, that is the variable's readjusted end.
/// </summary>
internal sealed class BindingLimits(ReadjustedRanges ranges, bool withConstraints)
{
    /// <summary>A price that spends the loss only over this many typical sizes is rounding error.</summary>
    private const double Worthless = 1e9;

    private Optimum Optimum => ranges.Context.Optimum;

    /// <summary>An equality has no inside, so it is moved the way that costs. With no price it has no such way.</summary>
    public IReadOnlyList<ProfileTarget> Targets => field ??= [.. Enumerable.Range(1, Optimum.Problem.Rows - 1)
        .Where(_ => withConstraints && ranges.Context.Acceptance.Loss is not null)
        .Where(row => Optimum.Problem.IsEquality[row] ? Predicted(row) is not null && !IsOnMixture(row) : Optimum.IsActive[row])
        .Where(row => Optimum.Derivatives.Variation(row, Optimum.Scales) > 0)
        .Select(row => new ProfileTarget
        {
            Row = row,
            Sign = Optimum.Multipliers[row] < 0 ? 1 : -1,
            Unit = Math.Min(Predicted(row) ?? double.PositiveInfinity, Optimum.Derivatives.Variation(row, ranges.Context.Units)),
            Horizon = ranges.Context.Accuracy.Horizon * Optimum.Derivatives.Variation(row, Optimum.Scales),
            Guess = Optimum.Point.X,
            Known = Optimum.Point,
        })];

    public IReadOnlyDictionary<string, LimitChange> OfConstraints(RangeReporter reporter) => Named.Of(
        Targets.DistinctBy(target => reporter.Labels.Rows[target.Row]).Select(target =>
        {
            var sign = target.Sign * (reporter.IsLowerLimit(target.Row) ? -1 : 1);
            return (reporter.Labels.Rows[target.Row], new LimitChange
            {
                Predicted = sign * Predicted(target.Row),
                Verified = reporter.End(ranges.Searches[target], point => sign * Math.Max(0, target.Progress(point))),
            });
        }));

    public IReadOnlyDictionary<string, LimitChange> OfBounds(RangeReporter reporter) => Named.Of(
        Enumerable.Range(0, Optimum.Problem.Size)
            .Where(j => Optimum.AtBound[j] != 0 && ranges.Context.Acceptance.Loss is not null)
            .Select(j => (reporter.Labels.Variables[j], new LimitChange
            {
                Predicted = Optimum.Derivatives.Infinite.Contains(j) ? null
                    : -Optimum.AtBound[j] * Spending(Optimum.BoundMultipliers[j], Optimum.Scales[j]),
                Verified = reporter.End(ranges.End(j, -Optimum.AtBound[j]), point => point.X[j] - Optimum.Point.X[j]),
            })));

    private double? Predicted(int row) => Spending(Optimum.Multipliers[row], Optimum.Derivatives.Variation(row, Optimum.Scales));

    private double? Spending(double price, double size) =>
        ranges.Context.Acceptance.Loss / Math.Abs(price) is { } change && change < Worthless * size ? change : null;

    /// <summary>No design leaves a mixture's equalities, so they cannot be moved.</summary>
    private bool IsOnMixture(int row) => Optimum.Problem.Domain.Rows.Contains(row);
}
