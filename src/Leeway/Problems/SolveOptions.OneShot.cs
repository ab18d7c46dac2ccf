namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>The constants of the "one-shot" method.</summary>
    public OneShotOptions OneShot { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();
}

/// <summary>
/// The constants of Rizk's scheme (NASA CR-182180), each with its name in his input list. Null lets the method choose.
/// Lengths are in <see cref="Units"/>. A value out of range throws <see cref="ArgumentOutOfRangeException"/>.
/// </summary>
public sealed record OneShotOptions
{
    /// <summary>How the axes follow the constraints (NTRNOP).</summary>
    public AxisRotation Rotation { get; init; } = AxisRotation.Measured;

    /// <summary>
    /// Whether lengths are shares of each variable's typical size, the default, or in the variables' own units.
    /// </summary>
    public Axes Units { get; init; } = Axes.Normalized;

    /// <summary>Iterations between updates of the design (MSTEP). By default it suits the solver's rate of convergence.</summary>
    public int? Interval { get; init => field = (int?)Above(0, value); }

    /// <summary>The step towards a constraint for each unit that it is missed by (CAA). By default, from its slope.</summary>
    public double? Chord { get; init => field = Above(0, value); }

    /// <summary>What a step is multiplied by while its sign holds (C1). Above 1.</summary>
    public double Growth { get; init => field = Above(1, value)!.Value; } = 1.2;

    /// <summary>What a step is multiplied by when its sign changes (C2). Between 0 and 1.</summary>
    public double Shrinkage
    {
        get;
        init => field = value is > 0 and < 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "It must be between 0 and 1.");
    } = 0.6;

    /// <summary>
    /// Whether a step's growth waits after a long swing, as lagging outputs need. False gives Rizk's rule alone.
    /// </summary>
    public bool Damping { get; init; } = true;

    /// <summary>How far each perturbed solution is from the main one (DELPRM). By default 1e-4, or more for few digits.</summary>
    public double? Perturbation { get; init => field = Above(0, value); }

    /// <summary>The first step along each axis (DPARM); the last serves for any further axes. By default 0.1.</summary>
    public IReadOnlyList<double> FirstSteps { get; init => field = Lengths(value); } = [];

    /// <summary>The longest step along each axis (DPARMX), likewise. The first limits the chord step. By default 0.15.</summary>
    public IReadOnlyList<double> MaxSteps { get; init => field = Lengths(value); } = [];

    /// <summary>
    /// The design has converged when it stays within this distance. By default 2e-3, or 2e-4 before a check on converged
    /// solutions.
    /// </summary>
    public double? Tolerance { get; init => field = Above(0, value); }

    /// <summary>The most iterations for which this run moves the design along the constraints (NMAX).</summary>
    public int? MaxIterations { get; init => field = (int?)Above(0, value); }

    /// <summary>Iterations between entries of the history (NPRNT). By default it has about 200 entries at most.</summary>
    public int? HistoryInterval { get; init => field = (int?)Above(0, value); }

    /// <summary>
    /// Whether optimality is checked, which may cost as much as the search, or several times more. Without the check the
    /// best status is <see cref="Status.Feasible"/>. By default only a single start at <see cref="Depth.None"/> goes without.
    /// </summary>
    public bool? Check { get; init; }

    /// <summary>Whether one more solution is converged from cold at the start, so that costs can be given in analyses.</summary>
    public bool MeasureAnalysis { get; init; }

    /// <summary>A file in which to keep the whole state, during the run and at its end (ISVC).</summary>
    public string? Save { get; init; }

    /// <summary>A file from <see cref="Save"/> to go on from, if it exists (IRSC).</summary>
    public string? Restart { get; init; }

    private static double? Above(int least, double? value) =>
        value is not { } number || (number > least && double.IsFinite(number))
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, $"It must be a finite number above {least}.");

    private static double[] Lengths(IReadOnlyList<double> value) => [.. value.Select(length => Above(0, length)!.Value)];
}

/// <summary>How the one-shot method turns its axes to follow the constraints, with L variables and one equality.</summary>
public enum AxisRotation
{
    /// <summary>By slopes that are all measured, on L + 1 solutions.</summary>
    Measured,

    /// <summary>By the chord constant, on L solutions: the slope across the constraint is measured only at the start.</summary>
    Chord,

    /// <summary>Not at all, on L solutions. It suits only a constraint that depends on the first variable alone.</summary>
    None,
}
