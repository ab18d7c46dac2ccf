using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>Columns of numbers, one for each species, padded so that loops work on whole vectors.</summary>
internal static class Lanes
{
    /// <summary>A dot product keeps this many sums going, so that none waits for the last addition.</summary>
    private const int Sums = 4;

    public static Vector<double>[] Column(int count, double fill = 0)
    {
        var block = Sums * Vector<double>.Count;
        var column = new Vector<double>[(count + block - 1) / block * Sums];
        column.Numbers().Fill(fill);
        return column;
    }

    public static Span<double> Numbers(this Vector<double>[] column) => MemoryMarshal.Cast<Vector<double>, double>(column.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Vector<double>[] left, Vector<double>[] right)
    {
        Vector<double> a = default, b = default, c = default, d = default;
        for (var k = 0; k < left.Length; k += Sums)
        {
            ReadOnlySpan<Vector<double>> x = new(left, k, Sums), y = new(right, k, Sums);
            a = Vector.MultiplyAddEstimate(x[0], y[0], a);
            b = Vector.MultiplyAddEstimate(x[1], y[1], b);
            c = Vector.MultiplyAddEstimate(x[2], y[2], c);
            d = Vector.MultiplyAddEstimate(x[3], y[3], d);
        }

        return Vector.Sum(a + b + (c + d));
    }

    /// <summary>Adds a multiple of one column to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Vector<double>[] sum, double factor, Vector<double>[] column)
    {
        var factors = new Vector<double>(factor);
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] = Vector.MultiplyAddEstimate(factors, column[k], sum[k]);
        }
    }

    public static double Largest(Vector<double> numbers)
    {
        var largest = numbers[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, numbers[lane]);
        }

        return largest;
    }
}
