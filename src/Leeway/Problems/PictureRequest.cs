namespace Leeway.Problems;

/// <summary>What a run should keep for the pictures of a report.</summary>
internal sealed record PictureRequest
{
    /// <summary>Whether formulas and cheap models may be evaluated for the pictures. A costly model never is.</summary>
    public bool MaySample { get; init; }

    /// <summary>
    /// For each map, the indices of two variables, or of three fractions of one mixture, none of them held. If there are none,
    /// the maps are chosen from the result.
    /// </summary>
    public IReadOnlyList<int[]> Maps { get; init; } = [];

    /// <summary>Draws a model, given its inputs at the design and, where they are known, at the start.</summary>
    public Func<Model, double[], double[]?, IEnumerable<Drawing>> Draw { get; init; } = (_, _, _) => [];
}
