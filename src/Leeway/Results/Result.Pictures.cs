using Leeway.Results;

namespace Leeway;

public sealed partial record Result
{
    /// <summary>The title, units, bounds and parameters of the problem that was solved.</summary>
    internal Statement? Statement { get; init; }

    /// <summary>Null unless <see cref="SolveOptions.Pictures"/> asked for it.</summary>
    internal PlotData? PlotData { get; init; }
}
