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
        new("geometry", "", "a file with a table of r/R, c/R and beta; by default a swept blade"),
        new("polar", "", "a file with a table of alpha, cl and cd; by default estimates that include wave drag"),
        new("rings", "", Invariant($"cells from hub to tip, {Propfan.FewestRings} to {Propfan.MostRings}"), Usual.Rings),
        new("tolerance", "", "the residual at which the flow has converged", Usual.Tolerance),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("mach", "", "the Mach number of flight"),
        AdvanceRatio,
        .. TwistInputs,
        .. Enumerable.Range(1, 4).Select(k =>
            new Quantity(Invariant($"hub_{k}"), "tip radii", Invariant($"the height of bump {k} on the hub, from the front"), 0)),
        new("hub", "tip radii", "an array for hub_1 onwards"),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        .. Coefficients,
        new("nacelle_drag_coefficient", "", "the pressure drag that has been taken from the thrust, on the same scale"),
        new("root_mach", "", "the Mach number that the blade's root feels"),
        Overrun,
    ];

    /// <summary>The model with its own defaults.</summary>
    private static Propfan Usual => new(blades: 1);

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var table = entry.AsTable();
        return new Propfan(
            Blades(entry),
            table["geometry"] is { } geometry ? ReadTable(geometry, Blade.Parse) : null,
            table["polar"] is { } polar ? ReadTable(polar, Polar.Parse) : null,
            table["rings"] is { } rings ? Whole(rings, Propfan.FewestRings, Propfan.MostRings) : Usual.Rings,
            table["tolerance"]?.AsPositive() ?? Usual.Tolerance);
    }
}
