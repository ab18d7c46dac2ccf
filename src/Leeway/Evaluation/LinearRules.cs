using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>
/// Finds the constraints that involve only fractions of mixtures and constants, and are linear in the fractions. One that was
/// cleared of ratios must also have a denominator that is linear, and is not negative at any blend.
/// </summary>
internal static class LinearRules
{
    /// <summary>A rule is linear if its tangent predicts it to this share at this many scattered points.</summary>
    private const double Agreement = 1e-12;
    private const int Checks = 6;

    /// <summary>The rows, with the slope of each by every column and its value at these inputs.</summary>
    public static (int[] Rows, double[][] Slopes, double[] Values) Find(CompiledProblem problem, double[] inputs)
    {
        var (responses, pattern) = (problem.Responses, problem.Responses.JacobianSparsity);
        var fractions = problem.Mixtures.SelectMany(mixture => mixture.Fractions).ToHashSet();
        double[] columns = [.. inputs, .. new double[problem.ColumnCount - inputs.Length]];
        var rows = Enumerable.Range(1, responses.Rows - 1)
            .Where(row => pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]].Any(fractions.Contains)).ToList();
        var (jacobian, values) = KeepLinear(rows, responses, problem, columns);
        if (problem.Denominators is { } denominators)
        {
            var (slopes, sizes) = KeepLinear(rows, denominators, problem, columns);
            rows.RemoveAll(row => sizes[row] + LeastChange(problem, slopes.DenseRow(row), columns)
                < -Agreement * Vectors.Norm(slopes.DenseRow(row)));
        }

        return ([.. rows], [.. rows.Select(jacobian.DenseRow)], [.. rows.Select(row => values[row])]);
    }

    /// <summary>Removes the rows that are not linear in the fractions alone. Returns the slopes and values of all rows.</summary>
    private static (SparseMatrix Jacobian, double[] Values) KeepLinear(
        List<int> rows, IRowFunction function, CompiledProblem problem, double[] columns)
    {
        var pattern = function.JacobianSparsity;
        var fractions = problem.Mixtures.SelectMany(mixture => mixture.Fractions).ToHashSet();
        bool IsConstant(int column) => column < problem.InputCount
            && (column >= problem.Variables.Count || problem.Variables[column].Min == problem.Variables[column].Max);
        rows.RemoveAll(row => !pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]]
            .All(column => fractions.Contains(column) || IsConstant(column)));

        var jacobian = new SparseMatrix(columns.Length, pattern.RowStarts, pattern.Columns, new double[pattern.Columns.Length]);
        var (values, elsewhere, random) = (new double[function.Rows], new double[function.Rows], new SeededGenerator(0));
        function.Jacobian(columns, jacobian.Entries, values);
        function.Evaluate(columns, values);
        for (var check = 0; check < Checks; check++)
        {
            double[] change = [.. columns.Select((value, column) =>
                fractions.Contains(column) && !IsConstant(column) ? random.Between(-1, 2) - value : 0)];
            function.Evaluate(Vectors.Step(columns, 1, change), elsewhere);
            rows.RemoveAll(row => !(Math.Abs(elsewhere[row] - values[row] - jacobian.RowTimes(row, change))
                <= Agreement * (Math.Abs(values[row]) + Vectors.Norm(jacobian.DenseRow(row)))));
        }

        return (jacobian, values);
    }

    /// <summary>The least change of a linear formula over the blends within bounds. The lowest slopes fill first.</summary>
    private static double LeastChange(CompiledProblem problem, double[] slopes, double[] columns)
    {
        var change = 0.0;
        foreach (var mixture in problem.Mixtures)
        {
            var rest = 1 - mixture.Fractions.Sum(j => problem.Variables[j].Min);
            foreach (var j in mixture.Fractions.OrderBy(j => slopes[j]))
            {
                var share = Math.Min(rest, problem.Variables[j].Max - problem.Variables[j].Min);
                (change, rest) = (change + (slopes[j] * (problem.Variables[j].Min + share - columns[j])), rest - share);
            }
        }

        return change;
    }
}
