namespace Leeway.Numerics;

/// <summary>The x with <c>Normals · x ≤ Limits</c> (or equal to them, row by row) and <c>Lower ≤ x ≤ Upper</c>.</summary>
/// <remarks>Rows should be about one unit long, since the most violated is taken first.</remarks>
internal sealed record Polytope(Matrix Normals, double[] Limits, bool[] IsEquality, double[] Lower, double[] Upper)
{
    /// <summary>For each row, a miss that is too small to act on. Null for none.</summary>
    public double[]? Slack { get; init; }

    /// <summary>For each row, the error of its normal: a miss of this much for each unit of x is too small to act on.</summary>
    public double[]? Blur { get; init; }

    /// <summary>The point nearest to the origin; null if there is none.</summary>
    public double[]? Nearest() =>
        QuadraticProgram.Solve(Cholesky.Of(Matrix.Identity(Lower.Length))!, new double[Lower.Length], this)?.X;
}
