using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>Where the perturbed solutions stand (eq. 11), and the slopes that they give (eq. 13, 14 and 16).</summary>
/// <remarks>
/// While each variable has a solution, it is perturbed along that variable and the slopes are rotated afterwards. That equals
/// eq. 11 at convergence, and no solution has to catch up with a turned axis each time a limit starts or stops binding.
/// </remarks>
internal sealed class Perturbations(DesignSpace space, OneShotState state, Tuning tuning)
{
    private readonly int[] equalities = [.. Enumerable.Range(0, space.Rows).Where(row => space.IsEquality[row])];

    public int Equalities => equalities.Length;

    /// <summary>
    /// The largest slope of an equality along the axes that should lie on it, as a share of its slope across them.
    /// </summary>
    public double Skew { get; private set; }

    private IEnumerable<double[]> Normals => equalities.Select(row => state.Jacobian[row]);

    /// <summary>The main design, then each perturbed one.</summary>
    public double[][] Designs() => [state.Design, .. Directions().Select(direction =>
        state.Design.Select((value, j) => value + (state.Perturbation * direction[j] * state.Scales[j])).ToArray())];

    /// <summary>
    /// Does without the solutions across the equalities from here on. The slopes that they gave, signs and all, stay.
    /// </summary>
    public void Reduce()
    {
        var units = Matrix.Identity(space.Size).RowList();
        state.Probes = RotatedAxes.Tangents(Normals, units.Skip(equalities.Length), space.Size);
    }

    public void Measure(Reading[] readings)
    {
        var directions = Directions();
        Skew = 0;
        state.Jacobian = [.. Enumerable.Range(0, space.Rows).Select(row => Slopes(
            row,
            directions,
            [.. readings.Skip(1).Select(
                moved => (moved.Point.Values[row] - readings[0].Point.Values[row]) / state.Perturbation)]))];
        if (state.Probes is { } old && RotatedAxes.Tangents(Normals, old, space.Size) is var turned
            && turned.Length == old.Length)
        {
            state.Probes = turned;
        }
    }

    private double[][] Directions() => state.Probes ?? [.. Matrix.Identity(space.Size).RowList()];

    private double[] Slopes(int row, double[][] directions, double[] measured)
    {
        var isFixed = space.IsEquality[row] && state.Rotation == AxisRotation.None;
        if (state.Probes is null)
        {
            return [.. measured.Select((slope, j) => isFixed && j >= equalities.Length ? 0 : slope)];
        }

        var (slopes, across) = ((double[])state.Jacobian[row].Clone(), Vectors.Norm(state.Jacobian[row]));
        Skew = space.IsEquality[row] && across > 0 ? Math.Max(Skew, Vectors.Norm(measured) / across) : Skew;
        if (isFixed || (space.IsEquality[row] && across == 0))
        {
            return slopes;
        }

        // Eq. 14 and 16: an equality's normal turns as if the slope across it were 1 / C.
        var share = space.IsEquality[row] ? tuning.Chord(across) * across : 1;
        foreach (var (direction, slope) in directions.Zip(measured))
        {
            Vectors.AddScaled(slopes, share * (slope - Vectors.Dot(slopes, direction)), direction);
        }

        Vectors.Scale(slopes, space.IsEquality[row] ? across / Vectors.Norm(slopes) : 1);
        return slopes;
    }
}
