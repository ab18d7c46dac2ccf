using System.Collections.Concurrent;
using Leeway.Aerospace.Rocket.Nozzle;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket;

/// <summary>
/// The theoretical performance of a mixture of ingredients, by chemical equilibrium (Gordon and McBride, NASA RP-1311). The
/// inputs are the mass fractions <c>fraction_1</c> onwards, then <c>chamber_pressure</c>, then <c>area_ratio</c> or
/// <c>exit_pressure</c>, then those that the <see cref="RocketOptions"/> add. Pressures are in Pa.
/// </summary>
/// <remarks>Threads may share one. Each case starts from an earlier one, which changes only digits below the tolerance.</remarks>
public sealed class RocketPerformance : Model
{
    /// <summary>CEA's limit too.</summary>
    private const int MostElements = 20;

    /// <summary>A fraction such as 1 - a - b can fall this far below 0 by rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>In Pa. Outside these, no flow is both a continuum and anything like an ideal gas.</summary>
    internal const double LeastPressure = 1e-3, MostPressure = 1e10;

    private readonly ConcurrentStack<MotorSet> idle = new();
    private readonly Ingredient[] ingredients;
    private readonly FurtherInput[] furtherInputs;
    private readonly StationOutputs[] stationOutputs;
    private readonly RocketOptions options;

    /// <summary>Prepares to burn these ingredients in any proportions.</summary>
    /// <exception cref="ArgumentException">
    /// There are none, they have over 20 elements, a species asked for cannot form, or the options do not go together.
    /// </exception>
    public RocketPerformance(IEnumerable<Ingredient> ingredients, RocketOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(ingredients);
        (this.ingredients, this.options) = ([.. ingredients], (options ??= new()) with { Densities = [.. options.Densities] });
        var elements = MotorSet.ElementsOf(this.ingredients);
        if (elements.Length is 0 or > MostElements)
        {
            throw new ArgumentException(
                Invariant($"the ingredients must have 1 to {MostElements} elements, not {elements.Length}"));
        }

        if (options.Conflict is { } conflict)
        {
            throw new ArgumentException(conflict);
        }

        if (options.Densities is { Count: > 0 } densities
            && (densities.Count != this.ingredients.Length || !densities.All(density => density > 0 && double.IsFinite(density))))
        {
            throw new ArgumentException("give a density above 0 for every ingredient, or for none");
        }

        furtherInputs = FurtherInput.In(options);
        Species[] species = [.. options.Species.Distinct().Select(name => Product(name, elements))];
        stationOutputs = [.. StationOutputs.For(options, species)];
        Inputs =
        [
            .. this.ingredients.Select((_, k) => Invariant($"fraction_{k + 1}")),
            "chamber_pressure", options.End == NozzleEnd.Pressure ? "exit_pressure" : "area_ratio",
            .. furtherInputs.Select(input => input.Name),
        ];
        Outputs = [.. MotorOutputs.Names, .. stationOutputs.SelectMany(group => group.Names), .. DerivedOutputs.Names(options)];
    }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Inputs { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Outputs { get; }

    /// <inheritdoc/>
    public override bool IsCostly => false;

    /// <summary>Burns one mixture, and gives the whole state of each station.</summary>
    /// <param name="fractions">The mass of each ingredient. They are scaled to add up to 1.</param>
    /// <param name="chamberPressure">In Pa.</param>
    /// <param name="exit">The area ratio, or the exit pressure in Pa, as <see cref="RocketOptions.End"/> says.</param>
    public RocketResult Burn(IReadOnlyList<double> fractions, double chamberPressure, double exit)
    {
        ArgumentNullException.ThrowIfNull(fractions);
        var motors = Borrow();
        double[] inputs = [.. fractions, chamberPressure, exit, .. furtherInputs.Select(input => input.Of(options)!.Value)];
        var result = Fire(motors, inputs) is { } failure ? new(failure) : new RocketResult(motors.Motor, inputs);
        idle.Push(motors);
        return result;
    }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        var (motors, values) = (Borrow(), inputs.ToArray());
        var answer = Fire(motors, values) is { } failure ? ModelAnswer.Failed(failure) : Read(motors, values);
        idle.Push(motors);
        return answer;
    }

    /// <summary>The motor of the last case, if only one thread is at work.</summary>
    internal Motor? LastMotor => idle.TryPeek(out var motors) ? motors.Motor : null;

    private Species Product(string name, string[] elements) => options.Data.Find(name) switch
    {
        { } found when found.CanFormFrom(elements, options.Ions) => found,
        { } ion when ion.CanFormFrom(elements, hasIons: true) =>
            throw new ArgumentException($"'{name}' has a charge, so it forms only with 'ions' set to true"),
        _ => throw new ArgumentException($"'{name}' is not a product that these ingredients can form"),
    };

    private MotorSet Borrow() => idle.TryPop(out var motors) ? motors : new(ingredients, options);

    private string? Fire(MotorSet motors, double[] inputs)
    {
        if (inputs.Length != Inputs.Count)
        {
            throw new ArgumentException($"The model takes {Inputs.Count} inputs: {string.Join(", ", Inputs)}.");
        }

        var (count, present) = (ingredients.Length, options);
        for (var k = 0; k < furtherInputs.Length; k++)
        {
            present = furtherInputs[k].With(present, inputs[count + 2 + k]);
            if (furtherInputs[k].Refusal(present) is { } refusal)
            {
                return refusal;
            }
        }

        var fractions = inputs.AsSpan(0, count);
        return Refusal(fractions, inputs[count], inputs[count + 1])
            ?? motors.Fire(fractions, inputs[count], inputs[count + 1], present);
    }

    private string? Refusal(ReadOnlySpan<double> fractions, double chamberPressure, double exit)
    {
        var sum = 0.0;
        for (var k = 0; k < fractions.Length; sum += fractions[k++])
        {
            if (!(fractions[k] >= -Rounding && double.IsFinite(fractions[k])))
            {
                return Invariant($"the fraction of '{ingredients[k]}' must be at least 0, but is {fractions[k]:G6}");
            }
        }

        var toPressure = options.End == NozzleEnd.Pressure;
        return !(sum > 0 && double.IsFinite(sum)) ? Invariant($"the fractions must have a sum above 0, not {sum:G6}")
            : chamberPressure is not (>= LeastPressure and <= MostPressure)
                ? Invariant($"chamber_pressure must be from 1e-3 to 1e10 Pa, but is {chamberPressure:G6}")
            : toPressure && !(exit > 0 && exit < chamberPressure)
                ? Invariant($"exit_pressure must be above 0 and below the chamber's {chamberPressure:G6} Pa, but is {exit:G6}")
            : !toPressure && !(exit >= 1 && double.IsFinite(exit)) ? Invariant($"area_ratio must be at least 1, but is {exit:G6}")
            : null;
    }

    private ModelAnswer Read(MotorSet motors, double[] inputs)
    {
        var (values, slopes) = (new double[Outputs.Count], new double[Outputs.Count * inputs.Length]);
        var next = MotorOutputs.Values(motors.Motor, values);
        foreach (var group in stationOutputs)
        {
            group.Read(motors.Motor).CopyTo(values, next);
            next += group.Names.Length;
        }

        Array.Fill(slopes, double.NaN);
        Differentiate(motors, inputs, values, slopes);
        if (next < values.Length)
        {
            DerivedOutputs.Append(motors.Motor, inputs, values, slopes, next);
        }

        return ModelAnswer.Of(values, slopes);
    }

    private void Differentiate(MotorSet motors, double[] inputs, double[] values, double[] slopes)
    {
        var (motor, pressure, exit) = (motors.Motor, ingredients.Length, ingredients.Length + 1);

        // At an area ratio of 1, or within a jump, the exit's own equations do not say how it moves.
        var hasSlopes = motor.CanRespond && (options.End == NozzleEnd.Pressure || (inputs[exit] > 1 && !motor.Exit.IsAtJump));
        for (var input = 0; input < inputs.Length && hasSlopes; input++)
        {
            if (input >= pressure)
            {
                Array.Clear(motor.Disturbance.Elements);
                motor.Disturbance.Apply(0, input == pressure ? 1 / inputs[input] : 0);
            }
            else if (!motors.AddMore(input))
            {
                continue;
            }

            MotorOutputs.Slopes(motor, input == exit ? 1 / inputs[input] : 0, values, slopes.AsSpan(input), inputs.Length);
        }
    }
}
