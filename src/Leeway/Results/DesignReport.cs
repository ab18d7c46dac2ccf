using Leeway.Analysis;
using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Results;

/// <summary>A point of the design space in the user's terms: named values, constraints and prices.</summary>
internal sealed class DesignReport
{
    private readonly DesignSpace space;
    private readonly CompiledProblem problem;
    private readonly Point point;
    private readonly double[] columns;
    private readonly double[] reported;

    /// <summary>Runs the models that only the report needs.</summary>
    public DesignReport(DesignSpace space, Point point, bool wasEvaluated = true)
    {
        (this.space, this.point, problem) = (space, point, space.Evaluator.Problem);
        var snapshot = wasEvaluated ? space.SnapshotAt(point) : null;
        Failures = snapshot is null ? [] : space.Evaluator.Complete(snapshot);
        columns = snapshot?.Columns
            ?? [.. space.Freedom.Inputs(point.X), .. Enumerable.Repeat(double.NaN, problem.ColumnCount - problem.InputCount)];
        reported = new double[problem.Reported.Rows];
        problem.Reported.Evaluate(columns, reported);
    }

    /// <summary>Why some outputs that nothing else needs are undefined.</summary>
    public IReadOnlyList<string> Failures { get; }

    public double? Objective => point.Failed ? null : space.Stated(point.Objective);

    public static Labels LabelsOf(DesignSpace space)
    {
        var problem = space.Evaluator.Problem;
        string[] inputs =
            [.. problem.Variables.Select(variable => variable.Name), .. problem.Parameters.Select(parameter => parameter.Name)];
        return new(
            Array.ConvertAll(space.Freedom.Columns, column => inputs[column]),
            ["objective", .. problem.Sides.Select(side => problem.ConstraintNames[side.Constraint])]);
    }

    /// <summary>Whether a constraint only says that a mixture's fractions add up to 1. The user did not state it.</summary>
    public static bool IsSum(CompiledProblem problem, int constraint) =>
        problem.Mixtures.Any(mixture => mixture.Name == problem.ConstraintNames[constraint]);

    public static IReadOnlyDictionary<string, double> VariablesAt(DesignSpace space, Point point) =>
        Named.Of(space.Evaluator.Problem.Variables.Select(variable => variable.Name).Zip(space.Freedom.Inputs(point.X)));

    public IReadOnlyDictionary<string, double> Variables() =>
        Named.Of(problem.Variables.Select((variable, j) => (variable.Name, columns[j])));

    public IReadOnlyDictionary<string, double> Outputs() => Named.Of(
        problem.DefinitionNames.Select((name, k) => (name, reported[k])).Concat(problem.Models.Where(use => use.Name is not null)
            .SelectMany(use => use.Model.Outputs.Select((output, k) => ($"{use.Name}.{output}", columns[use.FirstColumn + k])))));

    public IReadOnlyDictionary<string, ConstraintResult> Constraints(double[] tolerances, Optimum? optimum)
    {
        var limits = new double[problem.Sides.Count];
        problem.Limits.Evaluate(columns, limits);
        var results = problem.ConstraintNames.Select((_, k) => new ConstraintResult
        {
            Value = reported[problem.DefinitionNames.Count + k],
            Met = !point.Failed,
            Price = optimum is null ? null : space.Stated(0),
        }).ToArray();
        for (var row = 1; row <= limits.Length; row++)
        {
            var (index, relation, _) = problem.Sides[row - 1];
            var push = optimum?.Multipliers[row] ?? 0;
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

        return Named.Of(problem.ConstraintNames.Zip(results).Where((_, k) => !IsSum(problem, k)));
    }

    public IReadOnlyDictionary<string, BoundResult> Bounds(Optimum? optimum, IReadOnlyDictionary<int, double> heldPrices) =>
        Named.Of(problem.Variables.Select((variable, column) => (variable.Name, Bound: BoundOf(column, optimum, heldPrices)))
            .Where(entry => entry.Bound is not null).Select(entry => (entry.Name, entry.Bound!)));

    /// <summary>No model is run off a mixture's equalities, so nothing shows what moving one would be worth.</summary>
    private bool IsUnmeasured(int row) => !space.IsExact && space.IsEquality[row] && space.Blend?.Rows.Contains(row) == true;

    private BoundResult? BoundOf(int column, Optimum? optimum, IReadOnlyDictionary<int, double> heldPrices)
    {
        var j = space.Freedom.Positions[column];
        if (j < 0)
        {
            return new() { Side = BoundSide.Held, Price = heldPrices.TryGetValue(column, out var held) ? held : null };
        }

        var side = optimum?.AtBound[j] ?? (point.X[j] <= space.Lower[j] ? -1 : point.X[j] >= space.Upper[j] ? 1 : 0);
        var price = optimum is null || optimum.Slopes.Steep.Contains(j) ? null : space.Stated(optimum.BoundMultipliers[j]);
        return side == 0 ? null : new() { Side = side < 0 ? BoundSide.Min : BoundSide.Max, Price = price };
    }
}
