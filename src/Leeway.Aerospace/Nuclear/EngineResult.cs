namespace Leeway.Aerospace.Nuclear;

/// <summary>The estimate for one nuclear engine. After a failure the numbers are NaN.</summary>
public sealed record EngineResult
{
    /// <summary>Why there is no such engine, or null if there is.</summary>
    public string? Failure { get; internal init; }

    /// <summary>In N, in a vacuum.</summary>
    public double Thrust { get; internal init; } = double.NaN;

    /// <summary>In kg/s, the turbine's share included.</summary>
    public double MassFlow { get; internal init; } = double.NaN;

    /// <summary>In kg, with no shield and no tanks.</summary>
    public double Mass { get; internal init; } = double.NaN;

    /// <summary>In s: thrust over the weight of the whole mass flow.</summary>
    public double Isp { get; internal init; } = double.NaN;

    /// <summary>In K, as the hydrogen leaves the core.</summary>
    public double GasTemperature { get; internal init; } = double.NaN;

    /// <summary>In Pa, along the core.</summary>
    public double PressureLoss { get; internal init; } = double.NaN;

    /// <summary>In m.</summary>
    public double CoreDiameter { get; internal init; } = double.NaN;

    /// <summary>In m.</summary>
    public double CoreLength { get; internal init; } = double.NaN;
}
