using Leeway.Analysis.Ranges;
using Leeway.Analysis.Readjusted;

namespace Leeway.Analysis.Box;

/// <summary>What the ranges tell the search for the box.</summary>
/// <param name="Context">What is acceptable, and the solver.</param>
/// <param name="AloneUnits">For each variable, about how far it can go alone.</param>
/// <param name="End">A variable's readjusted end to one side, if it was verified.</param>
/// <param name="Alone">The same alone.</param>
internal sealed record KnownRanges(
    ProfileContext Context, double[] AloneUnits, Func<int, int, ProfileEnd?> End, Func<int, int, RayEnd?> Alone);
