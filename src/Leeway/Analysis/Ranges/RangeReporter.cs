using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Analysis.Ranges;

/// <summary>Puts what the analysis found into the user's names.</summary>
/// <param name="Labels">The names of the variables and rows.</param>
/// <param name="Space">The user's own problem; null for a reformulation, which has no held variables or lower limits.</param>
internal sealed record RangeReporter(Labels Labels, DesignSpace? Space = null)
{
    /// <summary>The row of a lower limit is the limit less the value, so it falls as the limit is raised.</summary>
    public bool IsLowerLimit(int row) => Space?.Evaluator.Problem.Sides[row - 1].Relation == Relation.AtLeast;

    public IReadOnlyDictionary<string, T> ByName<T>(Func<int, T> value) =>
        Named.Of(Labels.Variables.Select((name, j) => (name, value(j))));

    public RangeEnd End(Obstacle obstacle, double? value) => obstacle.Limit == Limit.None ? new() : new()
    {
        Value = value,
        Limit = obstacle.Limit,
        Constraint = obstacle.Limit == Limit.Constraint ? Labels.Rows[obstacle.Row] : null,
    };

    /// <summary>An end with the design at it.</summary>
    public RangeEnd? End(ProfileEnd? end, Func<Point, double> value) => end is null ? null
        : End(end.Obstacle, value(end.Point)) with { At = end.Obstacle.Limit == Limit.None ? null : Design(end.Point) };

    public Ridge Ridge(PredictedRidge ridge, RangeEnd? forward, RangeEnd? backward) => new()
    {
        Curvature = ridge.Curvature,
        Flat = ridge.IsFlat,
        Step = ByName(j => ridge.Step[j]),
        Forward = forward,
        Backward = backward,
    };

    /// <summary>Every variable, the held ones too.</summary>
    private IReadOnlyDictionary<string, double> Design(Point point) => Space is { } space
        ? Named.Of(space.Evaluator.Problem.Variables.Select(variable => variable.Name).Zip(space.Free.Inputs(point.X)))
        : ByName(j => point.X[j]);
}
