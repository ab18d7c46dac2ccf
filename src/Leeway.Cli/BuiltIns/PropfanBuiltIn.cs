using Leeway.Aerospace.Propellers;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Cli.BuiltIns;

internal sealed class PropfanBuiltIn : RotorBuiltIn
{
    public override string Name => "propfan";

    public override string Summary => "A propeller on a nacelle at high subsonic speed, by an axisymmetric Euler solver.";

    public override IReadOnlyList<Quantity> Settings =>
    [
        BladeCount,
        new("geometry", "", "a table of r/R, c/R and beta; by default a swept blade"),
        new("polar", "", "a table of alpha, cl and cd; by default estimates that include wave drag"),
        new("rings", "", "cells from hub to tip"),
        new("tolerance", "", "the residual at which the flow has converged"),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("mach", "", "the Mach number of flight"),
        AdvanceRatio,
        .. TwistInputs,
        .. Enumerable.Range(1, 4).Select(k =>
            new Quantity(Invariant($"hub_{k}"), "tip radii", Invariant($"the height of bump {k} on the hub, from the front"), 0)),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        .. Coefficients,
        new("nacelle_drag_coefficient", "", "the pressure drag that has been taken from the thrust, on the same scale"),
        new("root_mach", "", "the Mach number that the blade's root feels"),
        Overrun,
    ];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var (table, usual) = (entry.AsTable(), new Propfan(Blades(entry)));
        return new Propfan(
            Blades(entry),
            table["geometry"] is { } geometry ? ReadTable(geometry, Blade.Parse) : null,
            table["polar"] is { } polar ? ReadTable(polar, Polar.Parse) : null,
            table["rings"] is { } rings ? Whole(rings, Propfan.FewestRings, Propfan.MostRings) : usual.Rings,
            table["tolerance"]?.AsPositive() ?? usual.Tolerance);
    }
}
