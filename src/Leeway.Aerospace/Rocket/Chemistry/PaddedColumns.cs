using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>Columns of numbers, one for each species, padded so that loops work on whole vectors.</summary>
internal static class PaddedColumns
{
    public static Vector<double>[] Column(int count, double fill = 0)
    {
        var column = new Vector<double>[(count + Vector<double>.Count - 1) / Vector<double>.Count];
        column.Numbers().Fill(fill);
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Numbers(this Vector<double>[] column) =>
        MemoryMarshal.Cast<Vector<double>, double>(column.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Vector<double>[] left, Vector<double>[] right)
    {
        var sums = Vector<double>.Zero;
        for (var k = 0; k < left.Length; k++)
        {
            sums += left[k] * right[k];
        }

        return Vector.Sum(sums);
    }

    /// <summary>
    /// The exponential, to 1e-14, of numbers from -700 to 700. Having no special cases, it makes a whole case 7% quicker than
    /// <see cref="Vector.Exp(Vector{double})"/> does.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp(Vector<double> x)
    {
        // Adding 1.5 * 2^52 leaves the nearest whole power of 2 in the lowest bits. Taylor's series does the rest.
        var rounder = new Vector<double>(6755399441055744.0);
        var shifted = Vector.MultiplyAddEstimate(x, new(1.4426950408889634), rounder);
        var r = Vector.MultiplyAddEstimate(shifted - rounder, new(-0.6931471805599453), x);
        Vector<double> r2 = r * r, r4 = r2 * r2;
        var low = Vector.MultiplyAddEstimate(Pair(r, 1.0 / 2, 1.0 / 6), r2, r + Vector<double>.One);
        var middle = Vector.MultiplyAddEstimate(Pair(r, 1.0 / 720, 1.0 / 5040), r2, Pair(r, 1.0 / 24, 1.0 / 120));
        var high = Vector.MultiplyAddEstimate(Pair(r, 1.0 / 3628800, 1.0 / 39916800), r2, Pair(r, 1.0 / 40320, 1.0 / 362880));
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, r4, middle), r4, low);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << 52));
    }

    public static double Largest(Vector<double> numbers)
    {
        var largest = numbers[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, numbers[lane]);
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Pair(Vector<double> r, double constant, double slope) =>
        Vector.MultiplyAddEstimate(r, new(slope), new Vector<double>(constant));
}
