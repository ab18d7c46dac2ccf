namespace Leeway.Numerics;

/// <summary>Numbers with no pattern that are the same in every run and on every machine (the SplitMix64 generator).</summary>
internal sealed class SeededGenerator(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = seed;
    private double? spare;

    public static ulong Mix(ulong bits)
    {
        bits += Increment;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Evenly spread between the two ends.</summary>
    public double Between(double low, double high) => low + ((high - low) * (Mix(state += Increment) >> 11) / (1UL << 53));

    /// <summary>Standard normal, by Box and Muller's transform.</summary>
    public double Normal()
    {
        if (spare is { } known)
        {
            spare = null;
            return known;
        }

        var (radius, (sin, cos)) = (Math.Sqrt(-2 * Math.Log(1 - Between(0, 1))), Math.SinCos(Between(0, Math.Tau)));
        spare = radius * sin;
        return radius * cos;
    }
}
