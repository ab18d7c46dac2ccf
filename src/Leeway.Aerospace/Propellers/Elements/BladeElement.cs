using MathNet.Numerics.RootFinding;

namespace Leeway.Aerospace.Propellers.Elements;

/// <summary>The air that meets a blade element, relative to it.</summary>
/// <param name="Axial">Its speed along the axis.</param>
/// <param name="Tangential">Its speed in the plane of rotation.</param>
/// <param name="Mach">The Mach number of the two together.</param>
/// <param name="HasMeanInduction">Whether the speeds include what the propeller induces on average round the ring.</param>
internal readonly record struct RelativeWind(double Axial, double Tangential, double Mach, bool HasMeanInduction);

/// <summary>
/// The forces of all blades on the air, for each unit of span and of density, and the angle of attack in radians.
/// </summary>
internal readonly record struct ElementLoad(double Axial, double Tangential, double Attack);

/// <summary>
/// The blades within one ring. Their forces induce a velocity, which changes the inflow angle phi and so the forces. By momentum
/// and Prandtl's tip-loss factor F, the velocity induced at a blade is q W (cn, ct), with q = B c / (8 pi r F sin phi), and its
/// mean round the ring is F times that. A flow solver has the mean already, so only the share 1 - F is left to add.
/// </summary>
internal sealed class BladeElement(int blades, BladeStation station, Polar polar)
{
    /// <summary>The momentum balance is singular where the air meets the blade in its plane of rotation.</summary>
    private const double LeastInflow = 1e-4, MostInflow = Math.PI - LeastInflow;

    /// <summary>Radians. Short enough not to stride over two roots on either side of a stall.</summary>
    private const double Stride = 0.02;

    /// <summary>Close to rounding, so that the outputs are clean enough for second differences.</summary>
    private const double Accuracy = 1e-14;

    private const int MostSteps = 200;

    public BladeStation Station => station;

    /// <summary>The blades' chords as a share of the ring's circumference.</summary>
    public double Solidity => blades * station.Chord / (Math.Tau * station.Radius);

    /// <summary>The load, or null if no inflow angle balances the forces with the momentum.</summary>
    public ElementLoad? Load(RelativeWind wind)
    {
        var section = polar.For(station, wind.Mach);
        double Imbalance(double inflow)
        {
            var at = Balance(inflow, wind, section);
            return wind.Tangential * (at.Sin - at.Q * at.Cn) - wind.Axial * (at.Cos + at.Q * at.Ct);
        }

        if (NearestRoot(Imbalance, Math.Clamp(Math.Atan2(wind.Axial, wind.Tangential), LeastInflow, MostInflow)) is not { } phi)
        {
            return null;
        }

        var (sin, cos, q, cn, ct) = Balance(phi, wind, section);
        var speed = (wind.Axial * sin + wind.Tangential * cos) / (1 + q * (ct * cos - cn * sin));
        var force = blades * station.Chord * speed * speed / 2;
        return new ElementLoad(force * cn, force * ct, double.DegreesToRadians(station.Angle) - phi);
    }

    /// <summary>Walks from the undisturbed inflow the way that the induction turns it, and closes in on the first root.</summary>
    private static double? NearestRoot(Func<double, double> imbalance, double from)
    {
        var first = imbalance(from);
        if (first == 0 || !double.IsFinite(first))
        {
            return first == 0 ? from : null;
        }

        var step = first < 0 ? Stride : -Stride;
        while (Math.Clamp(from + step, LeastInflow, MostInflow) is var to && to != from)
        {
            if (imbalance(to) * first <= 0)
            {
                var (low, high) = (Math.Min(from, to), Math.Max(from, to));
                return Brent.TryFindRoot(imbalance, low, high, Accuracy, MostSteps, out var root) ? root : null;
            }

            from = to;
        }

        return null;
    }

    private (double Sin, double Cos, double Q, double Cn, double Ct) Balance(
        double inflow, RelativeWind wind, Func<double, (double Lift, double Drag)> section)
    {
        var (sin, cos) = Math.SinCos(inflow);
        var (lift, drag) = section(double.DegreesToRadians(station.Angle) - inflow);
        var tipLoss = 2 / Math.PI * Math.Acos(Math.Exp(-blades * (1 - station.Radius) / (2 * station.Radius * sin)));
        var share = wind.HasMeanInduction ? 1 - tipLoss : 1;
        var q = share * Solidity / (4 * tipLoss * sin);
        return (sin, cos, q, lift * cos - drag * sin, lift * sin + drag * cos);
    }
}
