using System.Runtime.CompilerServices;

namespace Leeway.Numerics.Sparse;

/// <summary>
/// Solves with <c>[H + diag, Jᵀ; J, diag]</c>, the matrix of the optimality conditions. The order of elimination is found
/// once, and serves every matrix of the same pattern. Each matrix is equilibrated, and each solution is refined.
/// </summary>
internal sealed class SaddleSystem
{
    /// <summary>A solution is refined until its residual is this share of the right side, or this many times.</summary>
    private const double Refined = 1e-14;
    private const int MostRefinements = 6;

    /// <summary>Each pass of Ruiz's equilibration halves the exponent by which a row is out.</summary>
    private const int Equilibrations = 3;

    // Every entry in turn: H, then J, then the diagonal.
    private readonly int[] rows;
    private readonly int[] columns;
    private readonly double[] entries;

    private readonly MultifrontalLdl factors;
    private readonly double[] scaling;
    private readonly double[] right;
    private readonly double[] residual;

    /// <param name="hessian">The lower triangle of H.</param>
    /// <param name="jacobian">J. Its present values guide the order of elimination.</param>
    /// <param name="isEquality">For each row of J, whether its diagonal entry will be next to nothing.</param>
    /// <param name="checkpoint">Called now and then during long work; it may throw to abandon that work.</param>
    public SaddleSystem(SparseMatrix hessian, SparseMatrix jacobian, bool[] isEquality, Action? checkpoint = null)
    {
        Size = jacobian.ColumnCount;
        var count = Size + jacobian.Rows;
        rows = [.. RowsOf(hessian, 0), .. RowsOf(jacobian, Size), .. Enumerable.Range(0, count)];
        columns = [.. hessian.Columns, .. jacobian.Columns, .. Enumerable.Range(0, count)];
        factors = new(EliminationOrder.Ranks(hessian, jacobian, isEquality, checkpoint), rows, columns, checkpoint);
        (entries, scaling, right, residual) = (new double[rows.Length], new double[count], new double[count], new double[count]);
    }

    /// <summary>The number of variables.</summary>
    public int Size { get; }

    /// <summary>
    /// Whether the last matrix was singular or had too few negative eigenvalues, as happens when rows of J depend on others.
    /// </summary>
    public bool IsRankDeficient { get; private set; }

    /// <summary>
    /// Factors the matrix. Returns whether it has one negative eigenvalue for each constraint and is not singular, which
    /// holds exactly when H + diag curves upward in every direction that the constraints leave free.
    /// </summary>
    public bool Factor(ReadOnlySpan<double> hessian, ReadOnlySpan<double> jacobian, ReadOnlySpan<double> diagonal)
    {
        hessian.CopyTo(entries);
        jacobian.CopyTo(entries.AsSpan(hessian.Length));
        diagonal.CopyTo(entries.AsSpan(hessian.Length + jacobian.Length));
        Equilibrate();
        var (negatives, constraints) = (factors.Factor(entries), scaling.Length - Size);
        IsRankDeficient = !(negatives >= constraints);
        return negatives == constraints;
    }

    /// <summary>Replaces a right side with the solution. Returns the residual as a share of the right side.</summary>
    public double Solve(Span<double> vector)
    {
        for (var k = 0; k < right.Length; k++)
        {
            residual[k] = right[k] = vector[k] * scaling[k];
        }

        vector.Clear();
        var (size, left) = (Vectors.Largest(right), double.PositiveInfinity);
        for (var (count, isFalling) = (0, true); count < MostRefinements && isFalling && left > Refined * size; count++)
        {
            factors.Solve(residual);
            Vectors.AddScaled(vector, 1, residual);
            var next = Residual(vector);
            (isFalling, left) = (next < left / 4, next);
        }

        for (var k = 0; k < right.Length; k++)
        {
            vector[k] *= scaling[k];
        }

        return size > 0 ? left / size : 0;
    }

    private static int[] RowsOf(SparseMatrix matrix, int first)
    {
        var rows = new int[matrix.Columns.Length];
        for (var row = 0; row < matrix.Rows; row++)
        {
            rows.AsSpan(matrix.RowStarts[row]..matrix.RowStarts[row + 1]).Fill(first + row);
        }

        return rows;
    }

    /// <summary>
    /// Scales rows and columns alike, by powers of 2 so that nothing is rounded, to a largest entry of about 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Equilibrate()
    {
        Array.Fill(scaling, 1);
        var largest = residual;
        for (var pass = 0; pass < Equilibrations; pass++)
        {
            Array.Clear(largest);
            for (var k = 0; k < entries.Length; k++)
            {
                var (i, j) = (rows[k], columns[k]);
                var size = Math.Abs(entries[k]) * scaling[i] * scaling[j];
                largest[i] = double.MaxNative(largest[i], size);
                largest[j] = double.MaxNative(largest[j], size);
            }

            for (var k = 0; k < scaling.Length; k++)
            {
                scaling[k] = double.IsNormal(largest[k]) ? Math.ScaleB(scaling[k], -Math.ILogB(largest[k]) / 2) : scaling[k];
            }
        }

        for (var k = 0; k < entries.Length; k++)
        {
            entries[k] *= scaling[rows[k]] * scaling[columns[k]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual(ReadOnlySpan<double> solution)
    {
        right.CopyTo(residual, 0);
        for (var k = 0; k < entries.Length; k++)
        {
            var (i, j) = (rows[k], columns[k]);
            residual[i] -= entries[k] * solution[j];
            residual[j] -= i == j ? 0 : entries[k] * solution[i];
        }

        return Vectors.Largest(residual);
    }
}
