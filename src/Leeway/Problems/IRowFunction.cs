namespace Leeway.Problems;

/// <summary>Where a sparse matrix has entries. Row r holds <c>Columns[RowStarts[r]..RowStarts[r + 1]]</c>, ascending.</summary>
internal sealed record Sparsity(int[] RowStarts, int[] Columns);

/// <summary>
/// Several formulas of the same columns (see <see cref="CompiledProblem"/>), with exact derivatives. Undefined values
/// come out as NaN or infinity, never as an exception. Safe to call from several threads at once.
/// </summary>
internal interface IRowFunction
{
    int Rows { get; }

    /// <summary>The columns that each row depends on.</summary>
    Sparsity JacobianSparsity { get; }

    /// <summary>
    /// The lower triangle (column at most row) of all rows' second derivatives together; one row for each column.
    /// </summary>
    Sparsity HessianSparsity { get; }

    /// <summary>Whether any row uses a function with a corner or a jump, such as abs, max or floor.</summary>
    bool HasKinks { get; }

    void Evaluate(ReadOnlySpan<double> columns, Span<double> rows);

    /// <param name="columns">The point.</param>
    /// <param name="entries">Receives the first derivatives, in the order of <see cref="JacobianSparsity"/>.</param>
    /// <param name="rounding">Receives, for each row, a running estimate of the rounding error in its value.</param>
    void Jacobian(ReadOnlySpan<double> columns, Span<double> entries, Span<double> rounding);

    /// <summary>The second derivatives of the weighted sum of the rows, in the order of <see cref="HessianSparsity"/>.</summary>
    void Hessian(ReadOnlySpan<double> columns, ReadOnlySpan<double> weights, Span<double> entries);
}
