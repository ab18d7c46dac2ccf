using Leeway.Analysis.Readjusted;

namespace Leeway.Analysis.Ranges;

/// <summary>What the ranges tell the search for the box.</summary>
/// <param name="Setting">What is acceptable, and the solver.</param>
/// <param name="AloneUnits">For each variable, about how far it can go alone.</param>
/// <param name="End">A variable's readjusted end to one side, if it was verified.</param>
/// <param name="Alone">The same alone.</param>
internal sealed record BoxGround(Setting Setting, double[] AloneUnits, Func<int, int, Furthest?> End, Func<int, int, End?> Alone);
