using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>
/// Finds the constraints that involve only fractions of mixtures and constants, and are linear in the fractions.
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
        bool IsConstant(int column) => column < problem.InputCount
            && (column >= problem.Variables.Count || problem.Variables[column].Min == problem.Variables[column].Max);
        var rows = Enumerable.Range(1, responses.Rows - 1)
            .Where(row => pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]] is var used
                && used.Any(fractions.Contains) && used.All(column => fractions.Contains(column) || IsConstant(column))).ToList();

        double[] columns = [.. inputs, .. new double[problem.ColumnCount - inputs.Length]];
        var jacobian = new SparseMatrix(columns.Length, pattern.RowStarts, pattern.Columns, new double[pattern.Columns.Length]);
        var (values, elsewhere, random) = (new double[responses.Rows], new double[responses.Rows], new SeededGenerator(0));
        responses.Jacobian(columns, jacobian.Entries, values);
        responses.Evaluate(columns, values);
        for (var check = 0; check < Checks; check++)
        {
            double[] change = [.. columns.Select((value, column) =>
                fractions.Contains(column) && !IsConstant(column) ? random.Between(-1, 2) - value : 0)];
            responses.Evaluate(Vectors.Step(columns, 1, change), elsewhere);
            rows.RemoveAll(row => !(Math.Abs(elsewhere[row] - values[row] - jacobian.RowTimes(row, change))
                <= Agreement * (Math.Abs(values[row]) + Vectors.Norm(jacobian.DenseRow(row)))));
        }

        return ([.. rows], [.. rows.Select(jacobian.DenseRow)], [.. rows.Select(row => values[row])]);
    }
}
