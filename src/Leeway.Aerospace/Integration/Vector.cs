using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Leeway.Aerospace.Integration;

/// <summary>A vector in space, held in one register so that a term of a series costs one multiplication.</summary>
internal readonly struct Vector
{
    private readonly Vector256<double> lanes;

    public Vector(double x, double y, double z) => lanes = Vector256.Create(x, y, z, 0);

    private Vector(Vector256<double> lanes) => this.lanes = lanes;

    public double X => lanes[0];

    public double Y => lanes[1];

    public double Z => lanes[2];

    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The sum of the components.</summary>
    public double Sum => X + Y + Z;

    /// <summary>A measure of size that, unlike <see cref="Length"/>, does not underflow for the last terms of a series.</summary>
    public double Size => new Vector(Vector256.Abs(lanes)).Sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector operator +(Vector a, Vector b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector operator -(Vector a, Vector b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector operator *(double factor, Vector a) => new(a.lanes * factor);

    /// <summary>The product, component by component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector Times(Vector other) => new(lanes * other.lanes);

    public double Dot(Vector other) => Times(other).Sum;

    public Vector Cross(Vector other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vector Unit() => 1 / Length * this;
}
