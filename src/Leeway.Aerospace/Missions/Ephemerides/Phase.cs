namespace Leeway.Aerospace.Missions.Ephemerides;

/// <summary>An angle that grows steadily.</summary>
/// <param name="Start">At the epoch, in radians.</param>
/// <param name="Rate">In radians a second.</param>
internal readonly record struct Phase(double Start, double Rate)
{
    public const double SecondsPerCentury = 36525 * 86400.0;

    /// <summary>
    /// The tangent to a + bT + cT² degrees at T Julian centuries from 2000. Whole turns are dropped here, once, since their
    /// rounding would otherwise be noise in every position.
    /// </summary>
    public static Phase Of(double centuries, double a, double b, double c = 0) => new(
        double.DegreesToRadians((a + (centuries * (b + (centuries * c)))) % 360),
        double.DegreesToRadians(b + (2 * centuries * c)) / SecondsPerCentury);

    public double At(double time) => Start + (Rate * time);

    public static Phase operator +(Phase a, Phase b) => new(a.Start + b.Start, a.Rate + b.Rate);

    public static Phase operator -(Phase a, Phase b) => new(a.Start - b.Start, a.Rate - b.Rate);

    public static Phase operator *(int multiple, Phase a) => new(multiple * a.Start, multiple * a.Rate);
}
