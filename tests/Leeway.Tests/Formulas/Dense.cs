using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway.Tests.Formulas;

/// <summary>Small problems for tests, and a row function's answers as plain arrays.</summary>
internal static class Dense
{
    /// <summary>A problem whose columns are the variables x, y and z, and the parameter p.</summary>
    public static Problem Xyzp()
    {
        var problem = new Problem();
        problem.Variable("x", 1);
        problem.Variable("y", 1);
        problem.Variable("z", 1);
        problem.Parameter("p", 2);
        return problem;
    }

    /// <summary>The formulas as rows, over the columns of <see cref="Xyzp"/>.</summary>
    public static IRowFunction RowsOf(params string[] formulas)
    {
        var problem = Xyzp();
        foreach (var (index, formula) in formulas.Index())
        {
            problem.Define($"f{index}", formula);
        }

        return ProblemCompiler.Compile(problem).Reported;
    }

    public static double[] Values(this IRowFunction function, params double[] columns)
    {
        var rows = new double[function.Rows];
        function.Evaluate(columns, rows);
        return rows;
    }

    public static double[][] Gradients(this IRowFunction function, params double[] columns)
    {
        var entries = Dirty(function.JacobianSparsity);
        function.Jacobian(columns, entries, new double[function.Rows]);
        return Spread(function.JacobianSparsity, entries, columns.Length);
    }

    public static double[] Rounding(this IRowFunction function, params double[] columns)
    {
        var rounding = new double[function.Rows];
        function.Jacobian(columns, Dirty(function.JacobianSparsity), rounding);
        return rounding;
    }

    /// <summary>The lower triangle, with zeros above it.</summary>
    public static double[][] Curvatures(this IRowFunction function, double[] weights, params double[] columns)
    {
        var entries = Dirty(function.HessianSparsity);
        function.Hessian(columns, weights, entries);
        return Spread(function.HessianSparsity, entries, columns.Length);
    }

    public static int[] Row(this Sparsity sparsity, int row) =>
        sparsity.Columns[sparsity.RowStarts[row]..sparsity.RowStarts[row + 1]];

    /// <summary>Filled, so that an entry which is not written shows.</summary>
    private static double[] Dirty(Sparsity sparsity) => [.. sparsity.Columns.Select(_ => double.NaN)];

    private static double[][] Spread(Sparsity sparsity, double[] entries, int width)
    {
        var rows = new double[sparsity.RowStarts.Length - 1][];
        for (var row = 0; row < rows.Length; row++)
        {
            var columns = sparsity.Row(row);
            Assert.True(columns.Distinct().Order().SequenceEqual(columns), "Columns must ascend.");
            rows[row] = new double[width];
            foreach (var (index, column) in columns.Index())
            {
                rows[row][column] = entries[sparsity.RowStarts[row] + index];
            }
        }

        return rows;
    }
}
