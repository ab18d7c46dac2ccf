using Leeway.Aerospace.Rocket.Nozzle;

namespace Leeway.Aerospace.Rocket;

/// <summary>
/// The impulse at an ambient pressure, the bulk density and the density impulses. They are formulas of the inputs and of the
/// usual outputs, so their derivatives follow by the chain rule.
/// </summary>
internal static class DerivedOutputs
{
    public static IEnumerable<string> Names(RocketOptions options)
    {
        var (hasAmbient, hasDensity) = (options.AmbientPressure is not null, options.Densities.Count > 0);
        return
        [
            .. hasAmbient ? ["isp_ambient", "thrust_coefficient_ambient"] : Array.Empty<string>(),
            .. hasDensity ? ["bulk_density", "density_impulse", "density_impulse_vacuum"] : Array.Empty<string>(),
            .. hasAmbient && hasDensity ? ["density_impulse_ambient"] : Array.Empty<string>(),
        ];
    }

    /// <summary>In s: the vacuum impulse, less the push of the ambient pressure on the exit's area.</summary>
    public static double AmbientIsp(Motor motor, double ambient) => motor.VacuumIsp - ambient * AreaPerWeight(motor);

    /// <summary>In kg/m³: the volumes of the ingredients add up.</summary>
    public static double BulkDensity(ReadOnlySpan<double> fractions, IReadOnlyList<double> densities)
    {
        var (mass, volume) = (0.0, 0.0);
        for (var k = 0; k < densities.Count; k++)
        {
            (mass, volume) = (mass + Math.Max(fractions[k], 0), volume + Math.Max(fractions[k], 0) / densities[k]);
        }

        return mass / volume;
    }

    /// <summary>Fills in the last outputs, and their rows of derivatives, from the first.</summary>
    /// <param name="motor">It has been fired.</param>
    /// <param name="inputs">The fractions come first, and any ambient pressure last.</param>
    /// <param name="values">All the outputs.</param>
    /// <param name="slopes">Their derivatives, by rows.</param>
    /// <param name="first">The place of the first of <see cref="Names"/>.</param>
    public static void Append(Motor motor, double[] inputs, double[] values, double[] slopes, int first)
    {
        const int Isp = 0, VacuumIsp = 1, CStar = 2, ExitPressure = 6;
        var (options, count, next) = (motor.Options, inputs.Length, first);
        double Slope(int output, int input) => slopes[output * count + input];
        int Add(double value, Func<int, double> slope)
        {
            for (var input = 0; input < count; input++)
            {
                slopes[next * count + input] = slope(input);
            }

            values[next] = value;
            return next++;
        }

        List<int> impulses = [Isp, VacuumIsp];
        if (options.AmbientPressure is { } pressure)
        {
            var (share, area) = (pressure / values[ExitPressure], AreaPerWeight(motor));
            var isp = Add(AmbientIsp(motor, pressure), input => input == count - 1
                ? -area
                : (1 - share) * Slope(VacuumIsp, input) + share * (Slope(Isp, input) + area * Slope(ExitPressure, input)));
            var scale = Motor.StandardGravity / values[CStar];
            Add(scale * values[isp], input => scale * (Slope(isp, input) - values[isp] * Slope(CStar, input) / values[CStar]));
            impulses.Add(isp);
        }

        if (options.Densities is { Count: > 0 } densities)
        {
            var (bulk, mass) = (BulkDensity(inputs, densities), inputs.Take(densities.Count).Sum());
            var density = Add(bulk, input => input < densities.Count ? bulk * (1 - bulk / densities[input]) / mass : 0);
            foreach (var isp in impulses)
            {
                Add(bulk * values[isp], input => bulk * Slope(isp, input) + values[isp] * Slope(density, input));
            }
        }
    }

    /// <summary>The exit's area over the flow of weight, in s/Pa.</summary>
    private static double AreaPerWeight(Motor motor) => Math.Exp(-motor.Exit.Flow.LogFlux) / (Motor.Bar * Motor.StandardGravity);
}
