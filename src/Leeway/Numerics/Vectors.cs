using System.Numerics.Tensors;

namespace Leeway.Numerics;

/// <summary>Arithmetic on vectors.</summary>
internal static class Vectors
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>Below this length a plain loop beats setting up vector instructions.</summary>
    private const int VectorLength = 16;

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        if (left.Length >= VectorLength)
        {
            return TensorPrimitives.Dot(left, right);
        }

        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary><c>target += factor · source</c>.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (target.Length >= VectorLength)
        {
            TensorPrimitives.MultiplyAdd(source, factor, target, target);
            return;
        }

        for (var i = 0; i < target.Length; i++)
        {
            target[i] += factor * source[i];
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

    /// <summary>The largest absolute entry; NaN if any entry is.</summary>
    public static double Largest(ReadOnlySpan<double> vector)
    {
        var largest = 0.0;
        foreach (var entry in vector)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }

    public static bool AreFinite(ReadOnlySpan<double> vector) => double.IsFinite(Largest(vector));
}
