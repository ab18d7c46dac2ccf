using Leeway.Aerospace.Propellers.Elements;
using static System.FormattableString;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>What a propfan's inputs describe.</summary>
internal sealed record PropfanDesign(double Mach, double AdvanceRatio, Blade Blade, Nacelle Nacelle)
{
    /// <summary>Slower, sound outruns the flow so far that marching crawls. Faster, shocks reach the boundaries.</summary>
    private const double LeastMach = 0.1, MostMach = 0.9;

    /// <summary>The flight and the spin, in units of the free stream's speed of sound.</summary>
    public Performance Scale => new(Spin: Math.PI * Mach / AdvanceRatio, Speed: Mach);

    /// <summary>Why the flow cannot be solved, or null.</summary>
    public string? Fault =>
        Mach is not (>= LeastMach and <= MostMach) ? Invariant($"mach is {Mach:G4}, and must be from {LeastMach} to {MostMach}")
        : AdvanceRatio is not > 0 ? Invariant($"advance_ratio is {AdvanceRatio:G4}, and must be above 0")
        : Nacelle.Fault;
}
