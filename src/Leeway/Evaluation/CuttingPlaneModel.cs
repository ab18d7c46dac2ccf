using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>What a bundle proposes.</summary>
/// <param name="Move">The step, in scales.</param>
/// <param name="Fall">How much the objective should fall.</param>
/// <param name="Penalty">The length of the constraints' multipliers.</param>
/// <param name="Shares">For each tangent point (row) and row of the problem (column), that tangent's multiplier.</param>
internal sealed record BundleStep(double[] Move, double Fall, double Penalty, Matrix Shares);

/// <summary>
/// A model for functions with creases: the objective and each inequality are the largest of their tangents at several
/// points near a centre. Equalities are taken to be smooth. As in Kiwiel's proximal bundle methods, a tangent is lowered
/// by the size of its error at the centre, which lets the model serve functions that are not convex.
/// </summary>
internal sealed class CuttingPlaneModel(Linearisation centre, IReadOnlyList<(Point Point, Derivatives Slopes)> tangents)
{
    /// <summary>The fall that the model expects at this reach, in scales, is the measure of what is left to gain.</summary>
    public const double JudgingReach = 3;

    /// <summary>A tangent is lowered by at least this share of its row's size for each squared scale that it lies away.</summary>
    private const double Locality = 1e-2;

    /// <summary>The QP needs some curvature in the objective's level; this much does not disturb it.</summary>
    private const double LevelCurvature = 1e-6;

    /// <summary>How much the steepest of the tangents changes the objective over one scale.</summary>
    public double Steepness { get; } = Math.Max(tangents.Max(tangent => tangent.Slopes.Variation(0, centre.Scales)), 1e-300);

    /// <summary>
    /// The step that the model favours when a single tangent of full steepness would step this far. Null if there is none.
    /// </summary>
    public BundleStep? Propose(double reach)
    {
        var (size, rows) = (centre.Size, centre.Problem.Rows);
        var cuts = Enumerable.Range(0, tangents.Count)
            .SelectMany(k => Enumerable.Range(0, rows).Select(row => (Tangent: k, Row: row)))
            .Where(cut => !centre.Problem.IsEquality[cut.Row] || cut.Tangent == 0).ToArray();
        var (normals, limits) = (new Matrix(cuts.Length, size + 1), new double[cuts.Length]);
        for (var c = 0; c < cuts.Length; c++)
        {
            var row = cuts[c].Row;
            normals[c, size] = row == 0 ? -1 : 0;
            limits[c] = Cut(cuts[c].Tangent, row, normals.Row(c)[..size]) - (row == 0 ? 0 : centre.Values[row - 1]);
        }

        var hessian = new Matrix(size + 1, size + 1);
        hessian.AddToDiagonal(1 / reach);
        hessian[size, size] = LevelCurvature / reach;
        var room = centre.Region(centre.Values, 1);
        var region = new Polytope(
            normals,
            limits,
            [.. cuts.Select(cut => centre.Problem.IsEquality[cut.Row])],
            [.. room.Lower, double.NegativeInfinity],
            [.. room.Upper, double.PositiveInfinity]);
        if (QuadraticProgram.Solve(Cholesky.Of(hessian)!, [.. new double[size], 1], region) is not { } solution)
        {
            return null;
        }

        var shares = new Matrix(tangents.Count, rows);
        foreach (var ((tangent, row), multiplier) in cuts.Zip(solution.Multipliers))
        {
            shares[tangent, row] = multiplier;
        }

        var pushes = shares.TransposedTimes(Vectors.Filled(tangents.Count, 1));
        return new(solution.X[..size], -Steepness * solution.X[size], Steepness * Vectors.Norm(pushes.AsSpan(1)), shares);
    }

    /// <summary>For each row, the blend of its tangents that a step relied on: the slopes that act along the crease.</summary>
    public Derivatives Aggregate(BundleStep step)
    {
        var jacobian = new Matrix(centre.Problem.Rows, centre.Size);
        var totals = step.Shares.TransposedTimes(Vectors.Filled(tangents.Count, 1));
        for (var row = 0; row < jacobian.Rows; row++)
        {
            for (var k = 0; k < tangents.Count; k++)
            {
                var share = totals[row] != 0 ? step.Shares[k, row] / totals[row] : k == 0 ? 1 : 0;
                Vectors.AddScaled(jacobian.Row(row), share, tangents[k].Slopes.Jacobian.DenseRow(row));
            }
        }

        return new(SparseMatrix.FromDense(jacobian), tangents[0].Slopes.Noise) { IsOnKink = true };
    }

    /// <summary>Writes a tangent's scaled slopes, and returns how far it is lowered.</summary>
    private double Cut(int tangent, int row, Span<double> normal)
    {
        var ((point, slopes), rowSize) = (tangents[tangent], row == 0 ? Steepness : centre.RowSizes[row - 1]);
        var dense = slopes.Jacobian.DenseRow(row);
        for (var j = 0; j < normal.Length; j++)
        {
            normal[j] = dense[j] * centre.Scales[j] / rowSize;
        }

        var away = centre.StepTo(point.X);
        var error = ((centre.Point.Values[row] - point.Values[row]) / rowSize) + Vectors.Dot(normal, away);
        return centre.Problem.IsEquality[row] ? 0 : Math.Max(Math.Abs(error), Locality * Vectors.Dot(away, away));
    }
}
