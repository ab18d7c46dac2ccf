namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>A row of a polar, with the angle of attack in degrees.</summary>
internal readonly record struct PolarPoint(double Attack, double Lift, double Drag);

/// <summary>A polar from a table. Past the table's ends it turns into that of a stalled flat plate.</summary>
internal sealed class TabulatedPolar : Polar
{
    /// <summary>
    /// Degrees between the plate's points, and the least gap between them and the data: about the width of a stall.
    /// </summary>
    private const int PlateSpacing = 15;

    /// <summary>The drag of a plate broadside on, at a blade's aspect ratio of about 10.</summary>
    private const double PlateDrag = 1.3;

    private readonly Func<double, (double, double)> coefficients;
    private readonly double lowest;
    private readonly double highest;

    /// <summary>The angles rise.</summary>
    public TabulatedPolar(IReadOnlyList<PolarPoint> points)
    {
        (lowest, highest) = (points[0].Attack, points[^1].Attack);
        var friction = points.Min(point => point.Drag);
        var all = Enumerable.Range(0, 360 / PlateSpacing + 3).Select(k => (k - 1) * PlateSpacing - 180.0)
            .Where(angle => angle <= lowest - PlateSpacing || angle >= highest + PlateSpacing)
            .Select(angle => Plate(angle, friction)).Concat(points).OrderBy(point => point.Attack).ToList();
        var lift = new Curve(all.Select(point => point.Attack), all.Select(point => point.Lift));
        var drag = new Curve(all.Select(point => point.Attack), all.Select(point => point.Drag));
        coefficients = attack => (lift.At(Degrees(attack)), drag.At(Degrees(attack)));
    }

    internal override Func<double, (double Lift, double Drag)> For(BladeStation station, double mach) => coefficients;

    internal override double Overrun(double attack) => Math.Max(0, Math.Max(lowest - Degrees(attack), Degrees(attack) - highest));

    private static double Degrees(double radians) => Math.IEEERemainder(double.RadiansToDegrees(radians), 360);

    private static PolarPoint Plate(double degrees, double friction)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new PolarPoint(degrees, PlateDrag * sin * cos, friction + PlateDrag * sin * sin);
    }
}
