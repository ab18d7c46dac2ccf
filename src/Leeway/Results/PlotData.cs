using Leeway.Problems;

namespace Leeway.Results;

/// <summary>The numbers behind a report's pictures. Changes of the objective are in the sense in which it was stated.</summary>
internal sealed record PlotData(
    History History, List<Slice> Slices, List<Map> Maps, List<(string Model, Drawing Drawing)> Drawings);

/// <summary>The designs that the search tried, thinned if they were many, and the evaluations that failed.</summary>
internal sealed record History(List<HistoryEntry> Steps, List<int> Failed, List<string> Reasons);

/// <param name="Evaluation">Its number, from 1.</param>
/// <param name="Objective">As stated; NaN if there is none.</param>
/// <param name="Miss">The most by which a constraint is missed, in multiples of its tolerance.</param>
internal readonly record struct HistoryEntry(int Evaluation, double Objective, double Miss);

/// <summary>The objective along one variable.</summary>
/// <param name="Variable">The one that moves. If it is a fraction, the others of its mixture are rescaled.</param>
/// <param name="Low">The variable's least value in the picture.</param>
/// <param name="High">Its greatest.</param>
/// <param name="Quadratic">The predicted slope and curvature, if they are known.</param>
/// <param name="Samples">Moves from the design on the real model, and the change of the objective: NaN where it failed.</param>
/// <param name="IsSampled">Whether the samples are evenly spaced, and close enough to be joined.</param>
internal sealed record Slice(
    string Variable, double Low, double High, double[]? Quadratic, List<(double Move, double Change)> Samples, bool IsSampled);

/// <summary>A plane through the design.</summary>
/// <param name="Variables">The two that span it and, for a mixture, the third fraction that makes up for them.</param>
/// <param name="Low">The least value of each of the first two.</param>
/// <param name="High">The greatest.</param>
internal sealed record Map(string[] Variables, double[] Low, double[] High)
{
    /// <summary>The change of the objective from the design.</summary>
    public Layer? Objective { get; init; }

    /// <summary>The constraints whose limits cross the map. Each holds where it is at most 0, or exactly 0.</summary>
    public List<MappedLimit> Constraints { get; init; } = [];

    /// <summary>How many more cross it.</summary>
    public int Omitted { get; init; }

    /// <summary>For a predicted map, the moves in this plane that were really evaluated.</summary>
    public List<(double X, double Y, bool HasFailed)> Seen { get; init; } = [];
}

/// <summary>A constraint on a map. A barrier is a linear rule on a mixture, beyond which nothing is evaluated.</summary>
internal sealed record MappedLimit(string Name, bool IsEquality, bool IsBarrier, Layer Layer);

/// <summary>A quantity over a map: predicted, sampled or both.</summary>
/// <param name="Quadratic">Its value, its two slopes, and its second derivatives xx, xy and yy, at the design.</param>
/// <param name="Grid">Its values on a square lattice, row by row from the low corner; NaN where there is none.</param>
internal sealed record Layer(double[]? Quadratic, double[]? Grid);
