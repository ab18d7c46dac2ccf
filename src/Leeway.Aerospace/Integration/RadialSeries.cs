using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Integration;

/// <summary>
/// The Taylor series of x / |x|^power, term by term from that of x. A power of 3 gives the pull of a point mass, and 1 gives a
/// direction.
/// </summary>
internal sealed class RadialSeries(int power)
{
    private readonly double[] square = new double[TaylorIntegrator.FullOrder];
    private readonly double[] factor = new double[TaylorIntegrator.FullOrder];

    /// <summary>Term <paramref name="k"/>. The terms before it must have been asked for, in order, with the same x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)] // A whole study can end before the runtime would optimise it.
    public Vector Term(int k, ReadOnlySpan<Vector> x)
    {
        square[k] = SquareTerm(k, x);
        factor[k] = k == 0 ? Math.Pow(square[0], -0.5 * power) : FactorTerm(k);
        var sum = default(Vector);
        for (var j = 0; j <= k; j++)
        {
            sum += factor[j] * x[k - j];
        }

        return sum;
    }

    /// <summary>A term of x·x, in which every product but the middle one appears twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquareTerm(int k, ReadOnlySpan<Vector> x)
    {
        var half = default(Vector);
        for (var j = 0; 2 * j < k; j++)
        {
            half += x[j].Times(x[k - j]);
        }

        return 2 * half.Sum + (k % 2 == 0 ? x[k / 2].Dot(x[k / 2]) : 0);
    }

    /// <summary>A term of f = s^a, from matching terms in s f' = a s' f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FactorTerm(int k)
    {
        var exponent = -0.5 * power;
        var (sum, weight, scale) = (0.0, exponent * k, 1 / (k * square[0]));
        for (var j = 0; j < k; j++)
        {
            sum += weight * square[k - j] * factor[j];
            weight -= exponent + 1;
        }

        return sum * scale;
    }
}
