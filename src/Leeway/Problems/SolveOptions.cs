namespace Leeway;

/// <summary>How to search and how much to analyse. Every setting has a default.</summary>
public sealed partial record SolveOptions
{
    /// <summary>Each start's search is kept until the last has ended, which bounds their number.</summary>
    internal const int MostStarts = 1000;

    private readonly Loss? loss;

    /// <summary>The search method, by its name in study files. The default, "auto", picks one to suit the problem.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>The most distinct points to evaluate, search and analysis together. Null for no limit.</summary>
    public int? MaxEvaluations { get; init; }

    /// <summary>
    /// How many starts to search from, up to 1,000: the stated one, and seeded others spread within the bounds.
    /// </summary>
    public int Starts { get; init; } = 1;

    /// <summary>How many evaluations may run at once. The result does not depend on it.</summary>
    public int Jobs { get; init; } = 1;

    /// <summary>
    /// How much of the objective may be given up by a design that is still acceptable. The default is 1 %, or for a fit what
    /// <see cref="Confidence"/> allows.
    /// </summary>
    public Loss Loss
    {
        get => loss ?? Loss.Percent(1);
        init => loss = value;
    }

    /// <summary>
    /// For a fit with no <see cref="Loss"/> given, the confidence level of the readjusted ranges, between 0 and 1.
    /// </summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>
    /// How far the analysis goes. Null picks full or, if a model <see cref="Model.IsCostly"/>, verify, or none for a fit.
    /// </summary>
    public Depth? Depth { get; init; }

    /// <summary>The coordinates in which ridges are found.</summary>
    public Axes Axes { get; init; } = Axes.Normalized;

    internal bool HasLoss => loss is not null;
}

/// <summary>How far the analysis of the optimum goes. Each depth includes the ones before it.</summary>
public enum Depth
{
    /// <summary>The verdict and the prices.</summary>
    None,

    /// <summary>Ranges and ridges from the quadratic model.</summary>
    Predict,

    /// <summary>Ranges and ridges checked on the real model.</summary>
    Verify,

    /// <summary>Readjusted ranges and the box.</summary>
    Full,
}

/// <summary>The coordinates in which ridges are found.</summary>
public enum Axes
{
    /// <summary>Each variable is measured by its own effect on the objective, so units do not matter.</summary>
    Normalized,

    /// <summary>Each variable is measured in its own unit.</summary>
    Raw,
}
