using Leeway.Aerospace.Propellers.Elements;
using Leeway.Aerospace.Propellers.Euler;

namespace Leeway.Aerospace.Propellers;

/// <summary>
/// A propeller on a nacelle in compressible flow: the axisymmetric Euler equations with swirl, with the blades as body forces,
/// marched to a steady state. It stands in for NASPROP-E in Rizk's design problem (NASA CR-182180).
/// </summary>
/// <remarks>
/// The inputs are <c>mach</c> and <c>advance_ratio</c>; <c>pitch</c> and <c>twist_1</c> to <c>twist_8</c> in degrees; and
/// <c>hub_1</c> to <c>hub_4</c> in tip radii. All but the first two are 0 for the shape as given.
/// </remarks>
public sealed class Propfan : IterativeModel, IRotor
{
    /// <summary>The limits of <see cref="Rings"/>.</summary>
    public const int FewestRings = 4, MostRings = 128;

    /// <summary>
    /// A propfan with this many blades, by default <see cref="Blade.Swept"/> with <see cref="Polar.Estimated"/>.
    /// </summary>
    /// <param name="blades">How many blades.</param>
    /// <param name="blade">Their shape.</param>
    /// <param name="polar">Their lift and drag.</param>
    /// <param name="rings">Cells from hub to tip. The whole grid is four times as long and twice as high.</param>
    /// <param name="tolerance">The residual at which a solution has converged.</param>
    public Propfan(int blades, Blade? blade = null, Polar? polar = null, int rings = 16, double tolerance = 1e-11)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blades);
        ArgumentOutOfRangeException.ThrowIfLessThan(rings, FewestRings);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rings, MostRings);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);
        (Blades, Blade, Polar, Rings, Tolerance) = (blades, blade ?? Blade.Swept, polar ?? Polar.Estimated, rings, tolerance);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Inputs { get; } = ["mach", "advance_ratio", .. Twist.Names, .. Nacelle.Names];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Outputs { get; } =
        [.. Performance.Names, "nacelle_drag_coefficient", "root_mach", "polar_overrun"];

    /// <summary><c>twist</c> for <c>twist_1</c> to <c>twist_8</c>, and <c>hub</c> for <c>hub_1</c> to <c>hub_4</c>.</summary>
    public override IReadOnlyDictionary<string, IReadOnlyList<string>> NamedArrays { get; } =
        new Dictionary<string, IReadOnlyList<string>> { ["twist"] = [.. Twist.Names.Skip(1)], ["hub"] = [.. Nacelle.Names] };

    /// <inheritdoc/>
    public override double Tolerance { get; }

    /// <summary>Several times what the slowest flows within the inputs' limits need.</summary>
    public override int MaxIterations => 4000 * Rings;

    /// <summary>Cells from hub to tip.</summary>
    public int Rings { get; }

    internal int Blades { get; }

    internal Blade Blade { get; }

    internal Polar Polar { get; }

    /// <summary>The nacelle's greatest radius: that of the SR-3's test rig.</summary>
    internal double NacelleRadius { get; init; } = 0.35;

    /// <inheritdoc/>
    public override Solution Start() => new PropfanSolution(this);

    /// <inheritdoc/>
    public RotorShape Shape(IReadOnlyList<double> inputs)
    {
        var (_, _, blade, nacelle) = DesignAt(inputs);
        return new RotorShape(
            Blades,
            [.. RotorShape.Between(nacelle.RadiusAt(0), 1).Select(blade.At)],
            [.. RotorShape.Between(-Nacelle.HalfLength, 1.5 * Nacelle.HalfLength).Select(x => (x, nacelle.RadiusAt(x)))]);
    }

    internal PropfanDesign DesignAt(IReadOnlyList<double> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Count, Inputs.Count);
        double[] all = [.. inputs];
        return new PropfanDesign(
            all[0], all[1], Twist.Apply(Blade, all[2..(2 + Twist.Count)]), new Nacelle(NacelleRadius, all[(2 + Twist.Count)..]));
    }
}
