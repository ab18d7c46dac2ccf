using Leeway.Aerospace.Propellers.Elements;
using Leeway.Aerospace.Propellers.Tables;

namespace Leeway.Aerospace.Propellers;

/// <summary>A blade at one radius. Lengths are fractions of the tip radius, and angles are in degrees.</summary>
/// <param name="Radius">The distance from the axis.</param>
/// <param name="Chord">The blade's width.</param>
/// <param name="Angle">Between the chord and the plane of rotation.</param>
/// <param name="Thickness">As a fraction of the chord. A tabulated polar ignores this and the next two.</param>
/// <param name="Sweep">Between the blade's mid-chord line and the normal to the relative wind; positive backwards.</param>
/// <param name="DesignLift">The lift coefficient at no angle of attack and low speed, a measure of camber.</param>
public readonly record struct BladeStation(
    double Radius, double Chord, double Angle, double Thickness = 0.06, double Sweep = 0, double DesignLift = 0);

/// <summary>The shape of a blade from root to tip. Immutable.</summary>
public sealed class Blade
{
    private readonly Func<double, BladeStation> shape;

    internal Blade(double root, Func<double, BladeStation> shape) => (Root, this.shape) = (root, shape);

    /// <summary>
    /// A wide, thin, swept blade with roughly the proportions of NASA's SR-3. Its twist is that of a screw, with 57 degrees at
    /// three quarters of the radius.
    /// </summary>
    public static Blade Swept { get; } = new(root: 0.24, r => new BladeStation(
        r,
        Chord: 0.41 - 1.1 * Math.Pow(r - 0.55, 2) - 0.5 * Math.Pow(r - 0.55, 3),
        Angle: double.RadiansToDegrees(Math.Atan2(0.75 * Math.Tan(double.DegreesToRadians(57)), r)),
        Thickness: 0.02 + 0.13 * Math.Exp(-7 * (r - 0.24)),
        Sweep: 18 + 30 * Math.Tanh((r - 0.53) / 0.23),
        DesignLift: 0.23 - 1.1 * Math.Pow(r - 0.82, 2)));

    /// <summary>The radius of the first station, as a fraction of the tip's.</summary>
    public double Root { get; }

    /// <summary>Reads a table with the columns r/R, c/R and beta, as CSV or with spaces between the columns.</summary>
    /// <exception cref="TableException">The text is not such a table.</exception>
    public static Blade Parse(string text) => Through(BladeTable.Read(text));

    /// <summary>A smooth blade through three or more stations.</summary>
    /// <exception cref="ArgumentException">There are too few, or their radii do not rise from 0 or more to at most 1.</exception>
    public static Blade Through(IReadOnlyList<BladeStation> stations)
    {
        ArgumentNullException.ThrowIfNull(stations);
        if (stations.Count < Curve.FewestPoints || stations[0].Radius < 0 || stations[^1].Radius > 1
            || !stations.Zip(stations.Skip(1)).All(pair => pair.First.Radius < pair.Second.Radius))
        {
            throw new ArgumentException("A blade needs three or more stations, at radii rising within 0 to 1.", nameof(stations));
        }

        Curve Along(Func<BladeStation, double> value) => new(stations.Select(station => station.Radius), stations.Select(value));
        var (chord, angle, thickness) = (Along(s => s.Chord), Along(s => s.Angle), Along(s => s.Thickness));
        var (sweep, lift) = (Along(s => s.Sweep), Along(s => s.DesignLift));
        return new Blade(stations[0].Radius, r =>
            new BladeStation(r, Math.Max(0, chord.At(r)), angle.At(r), Math.Max(0, thickness.At(r)), sweep.At(r), lift.At(r)));
    }

    /// <summary>The blade at a radius, which is a fraction of the tip's.</summary>
    public BladeStation At(double radius) => shape(radius);
}
