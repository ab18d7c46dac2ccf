namespace Leeway;

/// <summary>An unbroken part of the search that one method did.</summary>
public sealed record SearchStage
{
    internal SearchStage()
    {
    }

    /// <summary>
    /// The method's name in study files, or "bundle" for the method that follows kinks, "restoration" for a search for
    /// feasibility alone, or "edge" for a search along the edge of the region where the model works.
    /// </summary>
    public string Method { get; internal init; } = "";

    /// <summary>The evaluations that it spent, with those of the verdict on its answer.</summary>
    public int Evaluations { get; internal init; }

    /// <summary>The objective, as stated, where it ended; null if there is none, or nothing could be evaluated.</summary>
    public double? Objective { get; internal init; }
}
