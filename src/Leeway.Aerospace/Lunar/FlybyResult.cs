namespace Leeway.Aerospace.Lunar;

/// <summary>How a flight round the Moon went. After a <see cref="Failure"/> every number is NaN.</summary>
public sealed record FlybyResult
{
    internal FlybyResult()
    {
    }

    /// <summary>Why the flight has no result, or null if it has one.</summary>
    public string? Failure { get; internal init; }

    /// <summary>Height above the Moon at the closest approach, in km. Negative below the surface.</summary>
    public double PeriluneAltitude { get; internal init; } = double.NaN;

    /// <summary>Hours from injection to the closest approach.</summary>
    public double PeriluneTime { get; internal init; } = double.NaN;

    /// <summary>Degrees north of the Moon's orbital plane at the closest approach, seen from the Moon's centre.</summary>
    public double PeriluneLatitude { get; internal init; } = double.NaN;

    /// <summary>Height above the Earth of the perigee on return, in km. Negative below the surface.</summary>
    public double ReturnPerigeeAltitude { get; internal init; } = double.NaN;

    /// <summary>Hours from injection to that perigee.</summary>
    public double ReturnTime { get; internal init; } = double.NaN;
}
