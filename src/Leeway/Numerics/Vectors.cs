using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Leeway.Numerics;

/// <summary>
/// Arithmetic on vectors. The vector instructions stand apart, so that small problems never wait for their compiling.
/// </summary>
internal static class Vectors
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Below this length a plain loop beats setting up vector instructions.</summary>
    private const int Wide = 12;

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var (sum, done) = left.Length < Wide ? (0, 0) : WideDot(left, right);
        for (var i = done; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary><c>target += factor · source</c>.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        for (var i = target.Length < Wide ? 0 : WideAddScaled(target, factor, source); i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>A plane rotation: <c>(first, second) = (cos · first + sin · second, cos · second - sin · first)</c>.</summary>
    public static void Rotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        for (var i = first.Length < Wide ? 0 : WideRotate(first, second, cos, sin); i < first.Length; i++)
        {
            (first[i], second[i]) = ((cos * first[i]) + (sin * second[i]), (cos * second[i]) - (sin * first[i]));
        }
    }

    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref var entry in target)
        {
            entry *= factor;
        }
    }

    /// <summary><c>origin + factor · direction</c>, as a new vector.</summary>
    public static double[] Step(ReadOnlySpan<double> origin, double factor, ReadOnlySpan<double> direction)
    {
        var result = origin.ToArray();
        AddScaled(result, factor, direction);
        return result;
    }

    public static double[] Filled(int length, double value)
    {
        var result = new double[length];
        Array.Fill(result, value);
        return result;
    }

    public static double Norm(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    /// <summary>The sum of the sizes of the products.</summary>
    public static double AbsoluteDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += Math.Abs(left[i] * right[i]);
        }

        return sum;
    }

    /// <summary>The largest absolute entry; NaN if any entry is.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        // Without their signs, doubles are in the order of their bits, and NaN comes last.
        var largest = 0L;
        foreach (var bits in MemoryMarshal.Cast<double, long>(vector))
        {
            largest = Math.Max(largest, bits & long.MaxValue);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    public static bool AreFinite(ReadOnlySpan<double> vector) => double.IsFinite(Largest(vector));

    /// <summary>The indices below a count at which a test holds.</summary>
    public static int[] Where(int count, Func<int, bool> holds)
    {
        var found = count <= 256 ? stackalloc int[count] : new int[count];
        var length = 0;
        for (var i = 0; i < count; i++)
        {
            found[length] = i;
            length += holds(i) ? 1 : 0;
        }

        return found[..length].ToArray();
    }

    /// <summary>
    /// The width is fixed, since it orders the sum. A search then visits the same designs on every processor, and finds them
    /// in the journal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, int Done) WideDot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        var b = MemoryMarshal.Cast<double, Vector256<double>>(right)[..a.Length];
        var (even, odd) = (a.Length % 2 == 1 ? a[^1] * b[^1] : default, Vector256<double>.Zero);
        for (var i = 1; i < a.Length; i += 2)
        {
            even += a[i - 1] * b[i - 1];
            odd += a[i] * b[i];
        }

        var lanes = even + odd;
        return (lanes[0] + lanes[1] + (lanes[2] + lanes[3]), a.Length * Vector256<double>.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WideAddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var a = MemoryMarshal.Cast<double, Vector<double>>(target);
        var b = MemoryMarshal.Cast<double, Vector<double>>(source)[..a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            a[i] += factor * b[i];
        }

        return a.Length * Vector<double>.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int WideRotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        var a = MemoryMarshal.Cast<double, Vector<double>>(first);
        var b = MemoryMarshal.Cast<double, Vector<double>>(second)[..a.Length];
        for (var i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = ((cos * a[i]) + (sin * b[i]), (cos * b[i]) - (sin * a[i]));
        }

        return a.Length * Vector<double>.Count;
    }
}
