using System.Runtime.CompilerServices;

namespace Leeway.Numerics.Sparse;

/// <summary>A 2 × 2 matrix: A and B in its first row, C and D in its second.</summary>
internal readonly record struct Block(double A, double B, double C, double D)
{
    public double Determinant => (A * D) - (B * C);

    public Block Transposed => new(A, C, B, D);

    public Block Inverse => new(D / Determinant, -B / Determinant, -C / Determinant, A / Determinant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator *(Block left, Block right) => new(
        (left.A * right.A) + (left.B * right.C), (left.A * right.B) + (left.B * right.D),
        (left.C * right.A) + (left.D * right.C), (left.C * right.B) + (left.D * right.D));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block operator -(Block left, Block right) =>
        new(left.A - right.A, left.B - right.B, left.C - right.C, left.D - right.D);
}
