using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>The second derivatives of a problem that knows them.</summary>
internal sealed class ExactCurvature : Curvature
{
    /// <summary>
    /// The optimum and its multipliers are not exact, so terms that should cancel leave about this share behind.
    /// </summary>
    private const double Cancellation = 1e-8;

    private readonly SparseMatrix hessian;

    /// <summary>For each variable, the size of the second derivatives that may cancel.</summary>
    private readonly double[] terms;

    public ExactCurvature(Optimum optimum)
    {
        var objectiveOnly = new double[optimum.Problem.Rows];
        objectiveOnly[0] = 1;
        var objective = optimum.Problem.Hessian(optimum.Point, objectiveOnly);
        hessian = optimum.Problem.Hessian(optimum.Point, optimum.Multipliers);
        ObjectiveDiagonal = OneAtATime.Curvatures(optimum, objective);
        LagrangianDiagonal = OneAtATime.Curvatures(optimum, hessian);
        terms = [.. objective.Diagonal().Zip(hessian.Diagonal(), (own, whole) => Math.Abs(own) + Math.Abs(whole))];
    }

    public override double[] ObjectiveDiagonal { get; }

    public override double[] LagrangianDiagonal { get; }

    public override EigenDirection[]? Within(Matrix basis)
    {
        // A variable that does not move may have infinite entries, which must not reach the others as 0 · ∞.
        var moves = Enumerable.Range(0, basis.Columns)
            .Where(j => Enumerable.Range(0, basis.Rows).Any(i => basis[i, j] != 0)).ToList();
        var (dense, compact) = (new Matrix(moves.Count, moves.Count), new Matrix(basis.Rows, moves.Count));
        var sizes = new double[basis.Rows];
        for (var a = 0; a < moves.Count; a++)
        {
            var j = moves[a];
            var row = hessian.DenseRow(j);
            for (var b = 0; b <= a; b++)
            {
                dense[a, b] = dense[b, a] = row[moves[b]];
            }

            for (var i = 0; i < basis.Rows; i++)
            {
                compact[i, a] = basis[i, j];
                sizes[i] += terms[j] * basis[i, j] * basis[i, j];
            }
        }

        var reduced = dense.Along(compact);
        var largest = Vectors.Largest(reduced.Entries);
        return Diagonalize(reduced, basis, Array.ConvertAll(sizes, size => Cancellation * Math.Max(size, largest)));
    }
}
