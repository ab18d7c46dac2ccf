using Leeway.Problems;

namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>What to keep for a report's pictures; null for nothing.</summary>
    internal PictureRequest? Pictures { get; init; }
}
