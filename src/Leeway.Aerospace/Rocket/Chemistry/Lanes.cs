using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>Columns of numbers, one for each species, padded so that loops work on whole vectors.</summary>
internal static class Lanes
{
    public static Vector<double>[] Column(int count, double fill = 0)
    {
        var column = new Vector<double>[(count + Vector<double>.Count - 1) / Vector<double>.Count];
        column.Numbers().Fill(fill);
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Numbers(this Vector<double>[] column) => MemoryMarshal.Cast<Vector<double>, double>(column.AsSpan());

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

    public static double Largest(Vector<double> numbers)
    {
        var largest = numbers[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            largest = double.MaxNative(largest, numbers[lane]);
        }

        return largest;
    }
}
