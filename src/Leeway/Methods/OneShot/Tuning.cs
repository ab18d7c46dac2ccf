using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Methods.OneShot;

/// <summary>How the optimality of a march's design is to be checked.</summary>
internal enum CheckKind
{
    None,

    /// <summary>On converged solutions.</summary>
    Converged,

    /// <summary>By an <see cref="EnsembleCheck"/> if that suffices, and otherwise on converged solutions.</summary>
    InStep,
}

/// <summary>
/// The constants of a run: those that the user set, and the rest from the problem and the solver's rate of convergence.
/// </summary>
internal sealed class Tuning(DesignSpace space, OneShotOptions options, CheckKind check, OneShotState state)
{
    /// <summary>
    /// Steps change by a factor at each update, so they need about ten in a time constant to keep up with the solver.
    /// </summary>
    private const double UpdatesPerTimeConstant = 10;

    /// <summary>
    /// The chord step is this share of Newton's for each time constant: any more only overshoots a lagging output.
    /// </summary>
    private const double ChordRate = 1.5, LeastGain = 0.1, MostGain = 0.8;

    /// <summary>
    /// The share of Newton's step that answers a sudden change while settling. An output with no lag rings from 1.
    /// </summary>
    private const double Anticipation = 0.6;

    /// <summary>Rizk's ε; and the most, for outputs with few digits, that still gives a local slope.</summary>
    private const double UsualPerturbation = 1e-4, MostPerturbation = 0.02;

    /// <summary>Outputs that need a longer one have too few digits for second differences.</summary>
    private const double MostCheckedPerturbation = 1e-3;

    /// <summary>Long enough to cross a scale within a time constant, and short enough to keep a solver stable.</summary>
    private const double UsualFirstStep = 0.1, UsualMaxStep = 0.15;

    /// <summary>Beyond this many scales from 0 the longest step grows with the design, which would otherwise crawl.</summary>
    private const double NearReach = 8;

    /// <summary>These leave about 1e-6 of the objective, and far less than the verdict demands.</summary>
    private const double UsualTolerance = 2e-3, CheckedTolerance = 2e-4;

    /// <summary>A variable that starts at 0 has this share of its range as its scale, as one started off-centre would.</summary>
    private const double RangeShare = 0.2;

    /// <summary>A start below this share of that scale is 0 in disguise.</summary>
    private const double Tiny = 1e-6;

    public OneShotOptions Options => options;

    public bool IsChecked => check != CheckKind.None;

    /// <summary>Whether an <see cref="EnsembleCheck"/> follows. It needs every slope, from outputs with many digits.</summary>
    public bool IsCheckedInStep =>
        check == CheckKind.InStep && state.Rotation == AxisRotation.Measured && state.Perturbation <= MostCheckedPerturbation;

    /// <summary>Rizk's ΔN.</summary>
    public int Interval => options.Interval ?? (int)Math.Clamp(Math.Round(state.TimeConstant / UpdatesPerTimeConstant), 1, 1e8);

    public double Tolerance => options.Tolerance ?? (IsChecked && !IsCheckedInStep ? CheckedTolerance : UsualTolerance);

    /// <summary>No step gets shorter than this, so that each can grow again within a few updates.</summary>
    public double LeastStep => Tolerance / 30;

    public static double[] ScalesAt(DesignSpace space, double[] start, Axes units)
    {
        var guesses = start.Select((value, j) =>
            (space.Upper[j] - space.Lower[j] is var range && double.IsFinite(range) ? RangeShare * range : 1) is var guess
            && Math.Abs(value) < Tiny * guess ? guess : 0);
        return units == Axes.Raw ? Vectors.Filled(start.Length, 1) : new Scales(space, start, [.. guesses]).Values;
    }

    /// <summary>Rizk's C, for a constraint with this slope across it.</summary>
    public double Chord(double slope) => options.Chord ?? (Gain / slope);

    /// <summary>
    /// How many updates ahead the settling takes a constraint's trend, so that its chord steps do not overshoot.
    /// </summary>
    public double Lead => options.Chord is null ? Math.Max(0, (Anticipation / Gain) - 1) : 0;

    private double Gain => Math.Clamp(ChordRate * (1 - Math.Exp(-Interval / state.TimeConstant)), LeastGain, MostGain);

    public double FirstStep(int axis) => Math.Min(MaxStep(axis), Pick(options.FirstSteps, axis) ?? UsualFirstStep);

    /// <summary>Rizk's δP max. By default it grows with a design that has left its scales behind.</summary>
    public double MaxStep(int axis) => state.Caution * (Pick(options.MaxSteps, axis)
        ?? (UsualMaxStep * (options.Units == Axes.Raw ? 1 : Math.Max(1, Reach() / NearReach))));

    /// <summary>How many scales the furthest variable is from 0.</summary>
    public double Reach() => Vectors.Largest([.. state.Design.Zip(state.Scales, (value, scale) => value / scale)]);

    /// <summary>For each variable, the gap between the values that a template can pass on, in scales.</summary>
    public double[] Spacings() => [.. space.Spacings(state.Design).Zip(state.Scales, (spacing, scale) => spacing / scale)];

    /// <summary>Rizk's ε, for outputs whose last digit is this share of their size, and for the digits of the inputs.</summary>
    /// <exception cref="ProblemException">A variable's bounds leave no room for it.</exception>
    public double Perturbation(double outputCoarseness)
    {
        var coarseness = Spacings().Append(outputCoarseness).Max();
        var length = options.Perturbation ?? Math.Clamp(2 * Math.Sqrt(coarseness), UsualPerturbation, MostPerturbation);
        var room = state.Scales.Select((scale, j) => (space.Upper[j] - space.Lower[j]) / scale / 4).Append(double.MaxValue).Min();
        return length <= room || options.Perturbation is null ? Math.Min(length, room) : throw new ProblemException(
            Place.Of("solve", "one-shot", "perturbation"),
            Invariant($"a perturbation of {length:G3} does not fit within the variables' bounds; use {room:G3} at most"));
    }

    private static double? Pick(IReadOnlyList<double> lengths, int axis) =>
        lengths.Count == 0 ? null : lengths[Math.Min(axis, lengths.Count - 1)];
}
