using System.Collections.Concurrent;
using static System.FormattableString;

namespace Leeway.Aerospace.Nuclear;

/// <summary>
/// A system-level estimate of a solid-core nuclear rocket engine that heats hydrogen, for the problem in section VIII of
/// Logan's report. It has no reactor physics and no shield. Threads may share one.
/// </summary>
public sealed class NuclearEngine : Model
{
    /// <summary>In K. No solid stands more.</summary>
    private const double HottestSolid = 4500;

    private readonly ConcurrentStack<Hydrogen> idle = new();

    /// <summary>The members of <see cref="EngineDesign"/>, in its order and units.</summary>
    public override IReadOnlyList<string> Inputs { get; } =
        ["power", "power_density", "length_to_diameter", "temperature_limit", "chamber_pressure", "area_ratio"];

    /// <summary>The numbers of <see cref="EngineResult"/>, in its units.</summary>
    public override IReadOnlyList<string> Outputs { get; } =
        ["thrust", "mass_flow", "mass", "isp", "gas_temperature", "pressure_loss", "core_diameter", "core_length"];

    /// <summary>
    /// Whether the drop in temperature from the channels' walls to the gas is counted, which favours a longer core. The fitted
    /// constants then have the values that were fitted with it. The default is false.
    /// </summary>
    public bool HasFilmDrop { get; init; }

    /// <inheritdoc/>
    public override bool IsCostly => false;

    /// <summary>Sizes one engine. A design that makes no physical sense gives a result with a failure.</summary>
    public EngineResult Size(EngineDesign design)
    {
        if (Refusal(design) is { } reason)
        {
            return new() { Failure = reason };
        }

        var hydrogen = idle.TryPop(out var spare) ? spare : new();
        var result = Sizing.Of(design, hydrogen, HasFilmDrop ? FittedConstants.WithFilmDrop : FittedConstants.Logan, HasFilmDrop);
        idle.Push(hydrogen);
        return result;
    }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        var engine = inputs is [var power, var density, var shape, var limit, var pressure, var areaRatio]
            ? Size(new(power, density, shape, limit, pressure, areaRatio))
            : throw new ArgumentException($"The model takes {Inputs.Count} inputs: {string.Join(", ", Inputs)}.", nameof(inputs));
        return engine.Failure is { } reason ? ModelAnswer.Failed(reason) : ModelAnswer.Of(
        [
            engine.Thrust, engine.MassFlow, engine.Mass, engine.Isp,
            engine.GasTemperature, engine.PressureLoss, engine.CoreDiameter, engine.CoreLength,
        ]);
    }

    /// <summary>The lower limits also catch a number given in MW, GW/m³ or bar.</summary>
    private static string? Refusal(EngineDesign design) =>
        Outside("power", design.Power, 1e5, 1e12, " W")
        ?? Outside("power_density", design.PowerDensity, 1e5, 1e12, " W/m3")
        ?? Outside("length_to_diameter", design.LengthToDiameter, 0.01, 100, "")
        ?? Outside("temperature_limit", design.TemperatureLimit, 300, HottestSolid, " K")
        ?? Outside("chamber_pressure", design.ChamberPressure, 1e3, 1e8, " Pa")
        ?? Outside("area_ratio", design.AreaRatio, 1, 1e4, "");

    private static string? Outside(string name, double value, double least, double most, string unit) =>
        value >= least && value <= most
            ? null
            : Invariant($"{name} must be from {least:G4} to {most:G4}{unit}, but is {value:G6}");
}
