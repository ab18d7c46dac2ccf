namespace Leeway;

/// <summary>One variable's side of the box: values that it may take while all the others use theirs.</summary>
public sealed record BoxRange
{
    internal BoxRange()
    {
    }

    /// <summary>The least value.</summary>
    public double Low { get; internal init; }

    /// <summary>The greatest value.</summary>
    public double High { get; internal init; }

    /// <summary>Whether its width was set in <see cref="SolveOptions.BoxTolerances"/>.</summary>
    public bool Fixed { get; internal init; }

    /// <summary>Whether nothing was found to limit it downwards. <see cref="Low"/> is then as far as it was checked.</summary>
    public bool LowUnlimited { get; internal init; }

    /// <summary>The same upwards.</summary>
    public bool HighUnlimited { get; internal init; }
}

/// <summary>How the box was checked on the real model. This is evidence, and not a proof.</summary>
public sealed record BoxCheck
{
    internal BoxCheck()
    {
    }

    /// <summary>How many designs in the box as reported were found acceptable. None was found that is not.</summary>
    public int Designs { get; internal init; }

    /// <summary>Whether every corner is among them.</summary>
    public bool EveryCorner { get; internal init; }

    /// <summary>How many local searches were made for a worse design, in the corners and faces and inside.</summary>
    public int Climbs { get; internal init; }

    /// <summary>Whether the search for the largest box converged. If not, a larger one may be near.</summary>
    public bool Largest { get; internal init; }

    /// <summary>How many evaluations it took to find the box and check it.</summary>
    public int Evaluations { get; internal init; }
}
