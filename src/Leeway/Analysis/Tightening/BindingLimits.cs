using Leeway.Analysis.Readjusted;
using Leeway.Evaluation;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Analysis.Tightening;

/// <summary>
/// Across a constraint: how far each binding limit can be tightened before the loss is spent. The price predicts it. To verify
/// it, the constraint's value is pushed inwards as a variable would be. For a bound, that is the variable's readjusted end.
/// </summary>
internal sealed class BindingLimits(ReadjustedRanges ranges)
{
    /// <summary>A price that spends the loss only over this many typical sizes is rounding error.</summary>
    private const double Worthless = 1e9;

    private Optimum Optimum => ranges.Setting.Optimum;

    /// <summary>An equality has no inside, so it is moved the way that costs. With no price it has no such way.</summary>
    public IReadOnlyList<Aim> Aims => field ??= [.. Enumerable.Range(1, Optimum.Problem.Rows - 1)
        .Where(_ => ranges.Setting.Acceptance.Loss is not null)
        .Where(row => Optimum.Problem.IsEquality[row] ? Predicted(row) is not null && !IsOnMixture(row) : Optimum.IsActive[row])
        .Where(row => Optimum.Derivatives.Variation(row, Optimum.Scales) > 0)
        .Select(row => new Aim
        {
            Row = row,
            Sign = Optimum.Multipliers[row] < 0 ? 1 : -1,
            Unit = Math.Min(Predicted(row) ?? double.PositiveInfinity, Optimum.Derivatives.Variation(row, ranges.Setting.Units)),
            Horizon = ranges.Setting.Care.Horizon * Optimum.Derivatives.Variation(row, Optimum.Scales),
            Guess = Optimum.Point.X,
            Known = Optimum.Point,
        })];

    public IReadOnlyDictionary<string, LimitChange> OfConstraints(Reporter reporter) => Named.Of(
        Aims.DistinctBy(aim => reporter.Labels.Rows[aim.Row]).Select(aim =>
        {
            var sign = aim.Sign * (IsLowerLimit(aim.Row) ? -1 : 1);
            return (reporter.Labels.Rows[aim.Row], new LimitChange
            {
                Predicted = sign * Predicted(aim.Row),
                Verified = reporter.End(ranges.Pushes[aim], point => sign * Math.Max(0, aim.Progress(point))),
            });
        }));

    public IReadOnlyDictionary<string, LimitChange> OfBounds(Reporter reporter) => Named.Of(
        Enumerable.Range(0, Optimum.Problem.Size)
            .Where(j => Optimum.AtBound[j] != 0 && ranges.Setting.Acceptance.Loss is not null)
            .Select(j => (reporter.Labels.Variables[j], new LimitChange
            {
                Predicted = Optimum.Derivatives.Infinite.Contains(j) ? null
                    : -Optimum.AtBound[j] * Spending(Optimum.BoundMultipliers[j], Optimum.Scales[j]),
                Verified = reporter.End(ranges.End(j, -Optimum.AtBound[j]), point => point.X[j] - Optimum.Point.X[j]),
            })));

    private double? Predicted(int row) => Spending(Optimum.Multipliers[row], Optimum.Derivatives.Variation(row, Optimum.Scales));

    private double? Spending(double price, double size) =>
        ranges.Setting.Acceptance.Loss / Math.Abs(price) is { } change && change < Worthless * size ? change : null;

    /// <summary>No design leaves a mixture's equalities, so they cannot be moved.</summary>
    private bool IsOnMixture(int row) => Optimum.Problem.Domain.Rows.Contains(row);

    /// <summary>The row of a lower limit is the limit less the value, so it falls as the limit is raised.</summary>
    private bool IsLowerLimit(int row) =>
        Optimum.Problem is DesignSpace space && space.Evaluator.Problem.Sides[row - 1].Relation == Relation.AtLeast;
}
