using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>A fit's residuals and their slopes. They come from what the space has evaluated, and cost nothing more.</summary>
internal sealed class FitResiduals(DesignSpace space, IRowFunction residuals)
{
    /// <summary>A singular value decomposition takes about a second at this many variables.</summary>
    public const int MostVariables = 300;

    /// <summary>Variables times residuals. A search keeps a few matrices of this size, at 160 MB each.</summary>
    public const int MostSlopes = 20_000_000;

    /// <summary>Whether the slopes fit in a dense matrix.</summary>
    public static bool Suit(int variables, int residuals) =>
        variables <= MostVariables && (long)variables * residuals <= MostSlopes;

    public double[] At(Point point)
    {
        var values = new double[residuals.Rows];
        residuals.Evaluate(space.SnapshotAt(point).Columns, values);
        return values;
    }

    /// <summary>The tangents at a point that has been differentiated, for steps along a basis if one is given.</summary>
    public GaussNewtonModel Linearise(Point point, double[] scales, Matrix? basis = null)
    {
        var found = space.SlopesOf(residuals, point, scales);
        var slopes = new Matrix(space.Size, residuals.Rows) { Checkpoint = space.ThrowIfCancelled };
        var (jacobian, squares) = (found.Jacobian, new double[space.Size]);
        for (var row = 0; row < jacobian.Rows; row++)
        {
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
            {
                var j = jacobian.Columns[k];
                var error = (found.Errors?[k] ?? 0) * scales[j];
                (slopes[j, row], squares[j]) = (jacobian.Entries[k] * scales[j], squares[j] + (error * error));
            }
        }

        return new(At(point), slopes, Array.ConvertAll(squares, Math.Sqrt), basis);
    }
}
