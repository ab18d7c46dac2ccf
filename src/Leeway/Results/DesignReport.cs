using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Results;

/// <summary>A point of the design space in the user's terms: named values, constraints and prices.</summary>
internal sealed class DesignReport
{
    /// <summary>A variable that has gone this many times its start (or 1), with no bound ahead, has run away.</summary>
    private const double RunawayDistance = 1e6;

    private readonly DesignSpace space;
    private readonly CompiledProblem problem;
    private readonly Point point;
    private readonly double[] columns;
    private readonly double[] reported;

    /// <summary>Runs the models that only the report needs.</summary>
    public DesignReport(DesignSpace space, Point point, bool wasEvaluated = true, bool runsModels = true)
    {
        (this.space, this.point, problem) = (space, point, space.Evaluator.Problem);
        var snapshot = wasEvaluated ? space.SnapshotAt(point) : null;
        Failures = snapshot is null || !runsModels ? [] : space.Evaluator.Complete(snapshot);
        columns = snapshot?.Columns
            ?? [.. space.Free.Inputs(point.X), .. Enumerable.Repeat(double.NaN, problem.ColumnCount - problem.InputCount)];
        reported = new double[problem.Reported.Rows];
        problem.Reported.Evaluate(columns, reported);
    }

    /// <summary>Why some outputs that nothing else needs are undefined.</summary>
    public IReadOnlyList<string> Failures { get; }

    /// <summary>Why the design has no values, if that is because it lies outside a table.</summary>
    public string? OutsideTable => point.Failed ? null : (
        from side in problem.Sides.Index()
        let index = side.Item.Constraint
        where index >= problem.TableRanges.Start.Value && index < problem.TableRanges.End.Value
            && point.Values[side.Index + 1] > point.Allowed[side.Index + 1]
        select FormattableString.Invariant(
            $"{reported[problem.DefinitionNames.Count + index]:G6} is outside the {problem.ConstraintNames[index]}"))
        .FirstOrDefault();

    public double? Objective => point.Failed || OutsideTable is not null ? null : space.Stated(point.Objective);

    /// <summary>
    /// For an unbounded objective, the variables that rise (1) or fall (-1) without limit. Empty if it has a pole instead.
    /// </summary>
    public IReadOnlyDictionary<string, int> Runaways(Status status) => Named.Of(
        from entry in (status == Status.Unbounded ? space.Free.Start : []).Index()
        let travel = (point.X[entry.Index] - entry.Item) / Math.Max(1, Math.Abs(entry.Item))
        where Math.Abs(travel) > RunawayDistance && double.IsInfinity((travel > 0 ? space.Upper : space.Lower)[entry.Index])
        select (space.Labels.Variables[entry.Index], Math.Sign(travel)));

    public double ValueOf(Variable variable) => columns[variable.Index];

    public IReadOnlyDictionary<string, double> Variables() =>
        Named.Of(problem.Variables.Select((variable, j) => (variable.Name, columns[j])));

    public IReadOnlyDictionary<string, double> Outputs() => Named.Of(
        problem.DefinitionNames.Select((name, k) => (name, reported[k])).Concat(problem.Models.Where(use => use.Name is not null)
            .SelectMany(use => use.Model.Outputs.Select((_, k) => (use.PathOf(k), columns[use.FirstColumn + k])))));

    public IReadOnlyDictionary<string, ConstraintResult> Constraints(double[] tolerances, Optimum? optimum)
    {
        var limits = new double[problem.Sides.Count];
        problem.Limits.Evaluate(columns, limits);
        var denominators = Vectors.Filled(1 + limits.Length, 1);
        problem.Denominators?.Evaluate(columns, denominators);
        var results = problem.ConstraintNames.Select((_, k) => new ConstraintResult
        {
            Value = reported[problem.DefinitionNames.Count + k],
            Met = !point.Failed,
            Price = optimum is null ? null : space.Stated(0),
        }).ToArray();
        for (var row = 1; row <= limits.Length; row++)
        {
            var (index, relation, _) = problem.Sides[row - 1];
            var push = (optimum?.Multipliers[row] ?? 0) * denominators[row];
            results[index] = results[index] with
            {
                Min = relation == Relation.AtMost ? results[index].Min : limits[row - 1],
                Max = relation == Relation.AtLeast ? results[index].Max : limits[row - 1],
                Met = results[index].Met && space.Excess(point, row) <= tolerances[row],
                Active = results[index].Active
                    || (optimum?.IsActive[row] ?? (!point.Failed && Math.Abs(point.Values[row]) <= tolerances[row])),
                Price = IsUnmeasured(row)
                    ? null
                    : results[index].Price + space.Stated(relation == Relation.AtLeast ? push : -push),
            };
        }

        return Named.Of(problem.ConstraintNames.Zip(results).Where((_, k) => !problem.IsSum(k)));
    }

    public IReadOnlyDictionary<string, BoundResult> Bounds(Optimum? optimum, IReadOnlyDictionary<int, double> heldPrices) =>
        Named.Of(problem.Variables.Select((variable, column) => (variable.Name, Bound: BoundOf(column, optimum, heldPrices)))
            .Where(entry => entry.Bound is not null).Select(entry => (entry.Name, entry.Bound!)));

    /// <summary>No model is run off a mixture's equalities, so nothing shows what moving one would be worth.</summary>
    private bool IsUnmeasured(int row) => !space.HasExactDerivatives && space.IsEquality[row] && space.Domain.Rows.Contains(row);

    private BoundResult? BoundOf(int column, Optimum? optimum, IReadOnlyDictionary<int, double> heldPrices)
    {
        var j = space.Free.Positions[column];
        if (j < 0)
        {
            return new() { Side = BoundSide.Held, Price = heldPrices.TryGetValue(column, out var held) ? held : null };
        }

        var side = optimum?.AtBound[j] ?? (point.X[j] <= space.Lower[j] ? -1 : point.X[j] >= space.Upper[j] ? 1 : 0);
        var price =
            optimum is null || optimum.Derivatives.Infinite.Contains(j) ? null : space.Stated(optimum.BoundMultipliers[j]);
        return side == 0 ? null : new() { Side = side < 0 ? BoundSide.Min : BoundSide.Max, Price = price };
    }
}
