namespace Leeway.Aerospace.Missions.Ephemerides;

/// <summary>The arguments of the series for the Moon and the Sun (Meeus, Astronomical Algorithms, chapters 25 and 47).</summary>
/// <param name="centuries">The epoch, in Julian centuries of terrestrial time from 2000.</param>
internal sealed class MeanElements(double centuries)
{
    public double Centuries => centuries;

    /// <summary>L′, without the 0.7″ of light time that Meeus includes, since gravity acts from where the Moon is.</summary>
    public Phase MoonLongitude { get; } = Phase.Of(centuries, 218.3166544, 481267.88123421, -0.0015786);

    public Phase SunLongitude { get; } = Phase.Of(centuries, 280.46646, 36000.76983, 0.0003032);

    /// <summary>D, the Moon's angle from the Sun.</summary>
    public Phase Elongation { get; } = Phase.Of(centuries, 297.8501921, 445267.1114034, -0.0018819);

    /// <summary>M.</summary>
    public Phase SunAnomaly { get; } = Phase.Of(centuries, 357.5291092, 35999.0502909, -0.0001536);

    /// <summary>M′.</summary>
    public Phase MoonAnomaly { get; } = Phase.Of(centuries, 134.9633964, 477198.8675055, 0.0087414);

    /// <summary>F, the Moon's angle from its ascending node.</summary>
    public Phase FromNode { get; } = Phase.Of(centuries, 93.2720950, 483202.0175233, -0.0036539);

    /// <summary>Ω, the longitude of that node.</summary>
    public Phase Node => MoonLongitude - FromNode;

    /// <summary>E, the eccentricity of the Earth's orbit as a share of what it was in 2000.</summary>
    public double Eccentricity => 1 - (0.002516 * centuries);
}
