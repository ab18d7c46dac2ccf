using System.Collections.ObjectModel;

namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>The settings of the method "targeting".</summary>
    public TargetingOptions Targeting { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();
}

/// <summary>The settings of the method "targeting". They are checked when it runs.</summary>
public sealed record TargetingOptions
{
    /// <summary>Ends the run after this many iterations of select mode. By default each guess is given up after 100.</summary>
    public int? SelectIterations { get; init; }

    /// <summary>
    /// Ends the run after this many iterations of optimise mode. By default the refinement takes over after 100, or
    /// without one the run ends after 200.
    /// </summary>
    public int? OptimizeIterations { get; init; }

    /// <summary>Whether to leave out select mode, as suits a start that nearly meets the constraints.</summary>
    public bool StartOptimizing { get; init; }

    /// <summary>Whether SQP follows optimise mode. The default is true. If false, the method "targeting" runs alone.</summary>
    public bool Refine { get; init; } = true;

    /// <summary>How many other guesses select mode may try when the first leads nowhere. The default is 6.</summary>
    public int OtherGuesses { get; init; } = 6;

    /// <summary>
    /// Whether select mode updates a model's partials from each step, to save measuring them. The default is true.
    /// </summary>
    public bool UpdatePartials { get; init; } = true;

    /// <summary>How hard the objective pulls against the constraints. The default is 1.</summary>
    public double ObjectiveWeight { get; init; } = 1;

    /// <summary>For some variables by name, how unwilling each is to move. The default is 1.</summary>
    public IReadOnlyDictionary<string, double> VariableWeights { get; init => field = Copy(value); } =
        ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// For some constraints by name, a factor on the square of the miss. The default is 1. The name of a repeated constraint
    /// stands for all its elements.
    /// </summary>
    public IReadOnlyDictionary<string, double> ConstraintWeights { get; init => field = Copy(value); } =
        ReadOnlyDictionary<string, double>.Empty;

    private static ReadOnlyDictionary<string, double> Copy(IReadOnlyDictionary<string, double> value) =>
        (value ?? throw new ArgumentNullException(nameof(value))).ToDictionary().AsReadOnly();
}
