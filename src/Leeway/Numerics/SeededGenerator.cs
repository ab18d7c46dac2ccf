namespace Leeway.Numerics;

/// <summary>Numbers with no pattern that are the same in every run and on every machine (the SplitMix64 generator).</summary>
internal sealed class SeededGenerator(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = seed;

    public static ulong Mix(ulong bits)
    {
        bits += Increment;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Evenly spread between the two ends.</summary>
    public double Between(double low, double high) => low + ((high - low) * (Mix(state += Increment) >> 11) / (1UL << 53));
}
