using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Lunar;

/// <summary>
/// A flight from a parking orbit round the Moon and back, under the gravity of both bodies, with an optional mid-course
/// correction. Call <see cref="Fly"/> for one flight, or add an instance to a <see cref="Problem"/>.
/// </summary>
public sealed class LunarFlyby : FlightModel
{
    /// <summary>The members of <see cref="Injection"/> and then of <see cref="Correction"/>, in their order and units.</summary>
    public override IReadOnlyList<string> Inputs { get; } =
    [
        "injection_dv", "injection_dv_normal", "injection_angle", "node", "inclination", "parking_altitude",
        "correction_time", "correction_dv", "correction_dv_normal", "correction_dv_outward",
    ];

    /// <summary>The numbers of <see cref="FlybyResult"/>, in its units.</summary>
    public override IReadOnlyList<string> Outputs { get; } =
        ["perilune_altitude", "perilune_time", "perilune_latitude", "return_perigee_altitude", "return_time"];

    /// <summary>Flies once. Senseless inputs, and a flight that does not come back, give a result with a failure.</summary>
    /// <exception cref="OperationCanceledException"><paramref name="cancellation"/> was signalled.</exception>
    public static FlybyResult Fly(
        Injection injection, Correction correction = default, CancellationToken cancellation = default) =>
        Refusal(injection, correction) is { } reason
            ? new FlybyResult { Failure = reason }
            : new Trajectory(injection, correction, keepPath: false, cancellation).Fly();

    /// <summary>The path of the flight that <see cref="Fly"/> makes, as far as it goes.</summary>
    public static FlightPath Trace(Injection injection, Correction correction = default, CancellationToken cancellation = default)
    {
        if (Refusal(injection, correction) is not null)
        {
            return new FlightPath([], [], []);
        }

        var trajectory = new Trajectory(injection, correction, keepPath: true, cancellation);
        trajectory.Fly();
        return trajectory.Path();
    }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var (injection, correction) = Read(inputs);
        var flown = Fly(injection, correction, cancellation);
        return flown.Failure is { } reason
            ? ModelAnswer.Failed(reason)
            : ModelAnswer.Of(
            [
                flown.PeriluneAltitude, flown.PeriluneTime, flown.PeriluneLatitude, flown.ReturnPerigeeAltitude, flown.ReturnTime,
            ]);
    }

    /// <inheritdoc/>
    public override FlightPath Trace(IReadOnlyList<double> inputs, CancellationToken cancellation = default)
    {
        var (injection, correction) = Read(inputs);
        return Trace(injection, correction, cancellation);
    }

    private static string? Refusal(Injection injection, Correction correction) =>
        SpeedRefusal("injection_dv", injection.Dv)
        ?? SpeedRefusal("injection_dv_normal", injection.DvNormal)
        ?? Refusal("injection_angle", injection.Angle)
        ?? Refusal("node", injection.Node)
        ?? Refusal("inclination", injection.Inclination)
        ?? Refusal(
            "parking_altitude",
            injection.ParkingAltitude,
            injection.ParkingAltitude is >= 0 and < EarthAndMoon.Distance - EarthAndMoon.MoonRadius - Earth.Radius,
            "0 km or more and below the Moon")
        ?? Refusal("correction_time", correction.Time, correction.Time >= 0, "0 or more")
        ?? SpeedRefusal("correction_dv", correction.Dv)
        ?? SpeedRefusal("correction_dv_normal", correction.DvNormal)
        ?? SpeedRefusal("correction_dv_outward", correction.DvOutward);

    private static string? SpeedRefusal(string name, double speed) =>
        Refusal(name, speed, Math.Abs(speed) < SpeedOfLight, "slower than light");

    private (Injection, Correction) Read(IReadOnlyList<double> inputs)
    {
        CheckCount(inputs);
        return (
            new Injection(inputs[0], inputs[1], inputs[2], inputs[3], inputs[4], inputs[5]),
            new Correction(inputs[6], inputs[7], inputs[8], inputs[9]));
    }
}
