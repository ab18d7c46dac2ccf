using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// The real problem's rows as functions of the random values about one design. Each row is taken with the tolerances at its own
/// worst case. A row that is undefined, and every row where a model fails, is NaN.
/// </summary>
internal sealed class RandomRows
{
    private readonly Evaluator evaluator;
    private readonly double[] allowances;
    private readonly (double[] Scenario, int[] Rows)[] groups;

    /// <param name="evaluator">Runs the models.</param>
    /// <param name="frame">The scatter.</param>
    /// <param name="worstCases">For each row, the scenario of its tolerances.</param>
    /// <param name="allowances">For each row, a miss that is no failure. Samples have it taken off.</param>
    public RandomRows(Evaluator evaluator, ScatterFrame frame, double[][] worstCases, double[] allowances)
    {
        (this.evaluator, Frame, WorstCases, this.allowances) = (evaluator, frame, worstCases, allowances);
        groups = [.. Enumerable.Range(0, Count).GroupBy(row => worstCases[row], ExactVector.Comparer)
            .Select(rows => (rows.Key, rows.ToArray()))];
    }

    public ScatterFrame Frame { get; }

    public double[][] WorstCases { get; }

    public int Count => WorstCases.Length;

    public int Dimension => Frame.Scatter.Random.Length;

    /// <summary>Whether they are formulas alone, so that they can be sampled as they are.</summary>
    public bool AreCheap => evaluator.Graph.Needed.Length == 0;

    /// <summary>How many evaluations one set of random values takes.</summary>
    public int Cost => groups.Length;

    public EvaluationBudget Budget => evaluator.Budget;

    /// <summary>The rows of formulas at some distances. This is not counted as an evaluation.</summary>
    public double[] Sample(double[] distances) =>
        Merge(Array.ConvertAll(groups, group => RowsAt(Frame.Inputs(Frame.With(group.Scenario, distances)))));

    /// <summary>The rows at each of some distances, evaluated side by side.</summary>
    public double[][] Evaluate(IEnumerable<double[]> distances) => [.. InScenarios(
        distances.SelectMany(each => groups.Select(group => Frame.With(group.Scenario, each)))).Chunk(Cost).Select(Merge)];

    /// <summary>The rows in each of some scenarios.</summary>
    public double[][] InScenarios(IEnumerable<double[]> scenarios) => [.. evaluator.Evaluate(
        [.. scenarios.Select(Frame.Inputs)],
        (_, snapshot) =>
            (Rows: snapshot.Failure is null ? RowsAt(snapshot.Columns) : Vectors.Filled(Count, double.NaN), snapshot.Failure),
        found => found.Failure).Select(found => found.Rows)];

    private double[] RowsAt(double[] columns)
    {
        var rows = new double[Count];
        evaluator.Problem.Responses.Evaluate(columns, rows);
        return rows;
    }

    private double[] Merge(double[][] byGroup)
    {
        var merged = byGroup[0];
        for (var k = 0; k < groups.Length; k++)
        {
            foreach (var row in groups[k].Rows)
            {
                merged[row] = byGroup[k][row] - allowances[row];
            }
        }

        return merged;
    }
}
