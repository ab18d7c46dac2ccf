using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Targeting;

/// <summary>
/// Sorts a problem's rows into targets, and weights them (section 5.2). Every weight, and λ, is 2^40 times the report's,
/// which changes no step and makes a miss of one tolerance count 1.
/// </summary>
internal sealed class Weights
{
    /// <summary>The objective's weight for each equality: 10^-4 while selecting, and 2^-32 · 2^40 while optimising.</summary>
    private const double SelectWeight = 1e-4, OptimiseWeight = 256;

    /// <summary>
    /// The half-width lent to a one-sided window, as a share of its size. At this share the objective's weight leaves a locked
    /// result a quarter of it outside the limit, so no window is weighted as if it were wider while optimising.
    /// </summary>
    private const double LentShare = 1e-3;

    /// <summary>A window this many times wider than its size has only one limit in reach at a time.</summary>
    private const double Vast = 100;

    private readonly List<(Target Target, double Size, double Factor)> entries = [];
    private readonly double objectiveFactor;

    /// <param name="problem">What is searched.</param>
    /// <param name="point">Where the mode sets out.</param>
    /// <param name="slopes">There. A result's size is its miss, or its change over one scale if that is more.</param>
    /// <param name="scales">Of the variables.</param>
    /// <param name="options">With the user's weights.</param>
    public Weights(DesignSpace problem, Point point, Derivatives slopes, double[] scales, TargetingOptions options)
    {
        var compiled = problem.Evaluator.Problem;
        double SizeOf(int row) => Math.Max(slopes.Variation(row, scales), problem.Excess(point, row)) is > 0 and var size
            ? size
            : Math.Max(Math.Abs(point.Values[row]), point.Allowed[row]);
        var tolerances = Tolerances.At(problem, point, slopes, scales);
        double FactorAt(int row) => FactorOf(compiled.ConstraintNames[compiled.Sides[row - 1].Constraint], options);
        foreach (var rows in Results(problem, slopes, row => compiled.Sides[row - 1].Constraint, FactorAt))
        {
            var (low, high, size, factor) = (rows[0], rows[^1], rows.Max(SizeOf), FactorAt(rows[0]));
            var halfWidth = -(point.Values[low] + point.Values[high]) / 2;
            if (low != high && halfWidth > tolerances[high] && halfWidth < Vast * size)
            {
                entries.Add((new(high, low, false, halfWidth), size, factor));
                continue;
            }

            foreach (var row in rows)
            {
                var lent = problem.IsEquality[row] ? 0 : LentShare * SizeOf(row);
                entries.Add((new(row, null, problem.IsEquality[row], Math.Max(tolerances[row], lent)), SizeOf(row), factor));
            }
        }

        var equalities = Math.Max(1, entries.Count(entry => entry.Target.IsEquality));
        objectiveFactor = problem.HasObjective ? options.ObjectiveWeight * equalities : 0;
        var variables = scales.Select((_, j) => compiled.Variables.ElementAtOrDefault(problem.Free.Columns[j])).ToArray();
        Variables = Array.ConvertAll(variables, variable => options.VariableWeights.GetValueOrDefault(variable?.Name ?? "", 1));
        Steps = Array.ConvertAll(variables, variable => variable?.Step);
    }

    /// <summary>Of a move of one span in each variable.</summary>
    public double[] Variables { get; }

    /// <summary>Each variable's own step, if it has one.</summary>
    public double?[] Steps { get; }

    /// <summary>A constraint's name without the index that it has as one of many.</summary>
    public static string FamilyOf(string name) =>
        name.EndsWith(']') && name.LastIndexOf('[') is > 0 and var open ? name[..open] : name;

    /// <summary>The weight of the objective's residual, when that is counted in its change over one scale.</summary>
    public double Objective(TargetingMode mode) =>
        objectiveFactor * (mode == TargetingMode.Select ? SelectWeight : OptimiseWeight);

    /// <summary>
    /// An equality's weight is 1/δ². A window's is the geometric mean of those, with every result counted in its own size so
    /// that units do not matter; or, where there is no equality, 1/h² for its half-width h.
    /// </summary>
    public Target[] Targets(TargetingMode mode)
    {
        var equalities = entries.FindAll(entry => entry.Target.IsEquality);
        double? meanShare = equalities.Count == 0 ? null
            : Math.Exp(equalities.Average(entry => Math.Log(entry.Target.HalfWidth / entry.Size)));
        return [.. entries.Select(entry =>
        {
            var (target, size, factor) = entry;
            var unit = target.IsEquality ? target.HalfWidth : (meanShare * size) ?? target.HalfWidth;
            unit = target.IsEquality || mode == TargetingMode.Select ? unit : Math.Min(unit, LentShare * size);
            return target with { Stiffness = Math.Sqrt(factor) / unit };
        })];
    }

    /// <summary>
    /// The rows that limit each result. A floor and a ceiling that were stated apart are one window, which their opposite slopes
    /// show, unless they were given different weights.
    /// </summary>
    private static List<List<int>> Results(
        NumericProblem problem, Derivatives slopes, Func<int, int> constraint, Func<int, double> factor)
    {
        var (results, unpaired) = (new List<List<int>>(), new Dictionary<double[], List<int>>(ExactVector.Comparer));
        foreach (var rows in Enumerable.Range(1, problem.Rows - 1).GroupBy(constraint).Select(rows => rows.ToList()))
        {
            var normal = slopes.Jacobian.DenseRow(rows[0]);
            if (rows is [var row] && !problem.IsEquality[row] && Vectors.Largest(normal) > 0)
            {
                if (unpaired.Remove([factor(row), .. normal.Select(slope => -slope)], out var opposite))
                {
                    opposite.Add(row);
                    continue;
                }

                unpaired[[factor(row), .. normal]] = rows;
            }

            results.Add(rows);
        }

        return results;
    }

    private static double FactorOf(string name, TargetingOptions options) =>
        options.ConstraintWeights.GetValueOrDefault(name, options.ConstraintWeights.GetValueOrDefault(FamilyOf(name), 1));
}
