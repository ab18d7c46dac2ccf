namespace Leeway.Numerics;

/// <summary>Compares vectors entry by entry, so that they can be the keys of a cache.</summary>
internal sealed class ExactVector : IEqualityComparer<double[]>
{
    public static ExactVector Comparer { get; } = new();

    /// <summary>A 64-bit digest, the same in every run. 0 and -0 count as equal.</summary>
    public static ulong Digest(ReadOnlySpan<double> vector)
    {
        var digest = 0UL;
        foreach (var entry in vector)
        {
            digest = SeededGenerator.Mix(digest ^ BitConverter.DoubleToUInt64Bits(entry + 0.0));
        }

        return digest;
    }

    public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(double[] obj) => (int)Digest(obj);
}
