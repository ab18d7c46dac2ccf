namespace Leeway.Numerics;

/// <summary>The x with <c>Normals · x ≤ Limits</c> (or equal to them, row by row) and <c>Lower ≤ x ≤ Upper</c>.</summary>
/// <remarks>Rows should be about one unit long, since the most violated is taken first.</remarks>
internal sealed record Polytope(Matrix Normals, double[] Limits, bool[] IsEquality, double[] Lower, double[] Upper)
{
    /// <summary>For each row, a miss that is too small to act on. Null for none.</summary>
    public double[]? Slack { get; init; }

    /// <summary>For each row, the error of its normal: a miss of this much for each unit of x is too small to act on.</summary>
    public double[]? NormalErrors { get; init; }

    /// <summary>Called at each step of a quadratic program over this polytope. See <see cref="Matrix.Checkpoint"/>.</summary>
    public Action? Checkpoint { get; init; } = Normals.Checkpoint;

    /// <summary>How many times a direction that keeps the equalities can be added to a point inside before it leaves.</summary>
    public double Reach(double[] from, double[] direction)
    {
        var (reach, negligible) = (double.PositiveInfinity, 1e-12 * Vectors.Largest(direction));
        for (var j = 0; j < from.Length; j++)
        {
            reach = Math.Abs(direction[j]) > negligible
                ? Math.Min(reach, ((direction[j] > 0 ? Upper[j] : Lower[j]) - from[j]) / direction[j])
                : reach;
        }

        for (var k = 0; k < Limits.Length; k++)
        {
            var rate = Vectors.Dot(Normals.Row(k), direction);
            reach = !IsEquality[k] && rate > negligible
                ? Math.Min(reach, (Limits[k] - Vectors.Dot(Normals.Row(k), from)) / rate)
                : reach;
        }

        return Math.Max(0, reach);
    }

    /// <summary>The point nearest to the origin; null if there is none.</summary>
    public double[]? Nearest() =>
        QuadraticProgram.Solve(Cholesky.Of(Matrix.Identity(Lower.Length))!, new double[Lower.Length], this)?.X;
}
