using Leeway.Numerics;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// The surface on which the active constraints and bounds stay active, as seen from the optimum: the directions that
/// lie in it, and the shortest way back onto it. Lengths are measured in the given unit of each variable.
/// </summary>
internal sealed class ActiveSurface : ISurface
{
    /// <summary>Measured slopes are rarely better than this, so two rows that differ by less are the same constraint.</summary>
    public const double MeasuredDependence = 1e-5;

    private readonly int[] free;
    private readonly double[] units;
    private readonly RowSpace space;

    public ActiveSurface(Acceptance acceptance, int[] free, double[] units)
    {
        (this.free, this.units) = (free, units);
        var optimum = acceptance.Optimum;

        // Of two rows that depend on each other the first is kept, so those with a price go first.
        Rows = [.. Enumerable.Range(1, optimum.Problem.Rows - 1).Where(acceptance.IsActive)
            .OrderBy(row => optimum.Multipliers[row] == 0)];
        Bends = Rows.Except(optimum.Problem.Domain.Rows).Any();
        var gradients = Rows.Select(optimum.Derivatives.Jacobian.DenseRow)
            .Select(gradient => Array.ConvertAll(free, j => gradient[j] * units[j])).ToList();
        Lengths = [.. gradients.Select(gradient => Vectors.Norm(gradient))];
        var dependence = optimum.Problem.HasExactDerivatives ? RowSpace.Dependence : MeasuredDependence;
        space = new(Matrix.FromRows(gradients, free.Length, optimum.Problem.ThrowIfCancelled), dependence);
    }

    public int[] Rows { get; }

    /// <summary>Whether a straight move may leave it. The sums and rules of mixtures are known to be flat.</summary>
    public bool Bends { get; }

    public double[] Lengths { get; }

    /// <summary>The positions in <see cref="Rows"/> of a set that implies the others, to first order.</summary>
    public IReadOnlyList<int> Independent => space.Independent;

    /// <summary>A basis of the moves that keep the surface: orthonormal in the units, and written in the user's.</summary>
    public Matrix Tangents()
    {
        var basis = space.NullSpace();
        return Matrix.FromRows([.. basis.RowList().Select(row => Expand(row))], units.Length, basis.Checkpoint);
    }

    public double[] Across(double[] distances) => Expand(space.ShortestStep([.. distances.Select((d, i) => d * Lengths[i])]));

    private double[] Expand(ReadOnlySpan<double> reduced)
    {
        var move = new double[units.Length];
        for (var i = 0; i < free.Length; i++)
        {
            move[free[i]] = reduced[i] * units[free[i]];
        }

        return move;
    }
}
