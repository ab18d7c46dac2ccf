using System.Collections.Concurrent;
using Leeway.Aerospace.Rocket.Nozzle;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket;

/// <summary>
/// The theoretical performance of a mixture of ingredients, by chemical equilibrium in a combustor of infinite area (Gordon
/// and McBride, NASA RP-1311). The inputs are the mass fractions <c>fraction_1</c> onwards, then <c>chamber_pressure</c>, then
/// <c>area_ratio</c> or <c>exit_pressure</c>. Pressures are in Pa.
/// </summary>
/// <remarks>Threads may share one. Each case starts from an earlier one, which changes only digits below the tolerance.</remarks>
public sealed class RocketPerformance : Model
{
    /// <summary>CEA's limit too.</summary>
    private const int MostElements = 20;

    /// <summary>A fraction such as 1 - a - b can fall this far below 0 by rounding alone.</summary>
    private const double Rounding = 1e-12;

    /// <summary>In Pa. Outside these, no flow is both a continuum and anything like an ideal gas.</summary>
    private const double LeastPressure = 1e-3, MostPressure = 1e10;

    private readonly ConcurrentStack<MotorSet> idle = new();
    private readonly Ingredient[] ingredients;
    private readonly string[] species;
    private readonly RocketOptions options;

    /// <summary>Prepares to burn these ingredients in any proportions.</summary>
    /// <exception cref="ArgumentException">
    /// There are none, they have over 20 elements, or a species asked for cannot form.
    /// </exception>
    public RocketPerformance(IEnumerable<Ingredient> ingredients, RocketOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(ingredients);
        (this.ingredients, this.options) = ([.. ingredients], options ??= new());
        species = [.. options.Species.Distinct()];
        var elements = MotorSet.ElementsOf(this.ingredients);
        if (elements.Length is 0 or > MostElements)
        {
            throw new ArgumentException(
                Invariant($"the ingredients must have 1 to {MostElements} elements, not {elements.Length}"));
        }

        foreach (var name in species)
        {
            if (options.Data.Find(name) is not { IsProduct: true } found
                || !found.Atoms.All(part => elements.Contains(part.Element)))
            {
                throw new ArgumentException($"'{name}' is not a product that these ingredients can form");
            }
        }

        Inputs =
        [
            .. this.ingredients.Select((_, k) => Invariant($"fraction_{k + 1}")),
            "chamber_pressure", options.End == NozzleEnd.Pressure ? "exit_pressure" : "area_ratio",
        ];
        Outputs =
            [.. MotorOutputs.Names, .. species.Select(Plain).SelectMany(name => new[] { $"chamber_{name}", $"exit_{name}" })];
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
        var result = Fire(motors, [.. fractions, chamberPressure, exit]) is { } failure
            ? new(failure)
            : new RocketResult(motors.Motor);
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

    /// <summary>A species' name with only what a formula can use.</summary>
    private static string Plain(string name) =>
        string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_')).Trim('_');

    private MotorSet Borrow() =>
        idle.TryPop(out var motors) ? motors : new(options.Data, ingredients, options.Expansion, options.End);

    private string? Fire(MotorSet motors, double[] inputs) => inputs.Length == Inputs.Count
        ? Refusal(inputs.AsSpan(..^2), inputs[^2], inputs[^1]) ?? motors.Fire(inputs.AsSpan(..^2), inputs[^2], inputs[^1])
        : throw new ArgumentException($"The model takes {Inputs.Count} inputs: {string.Join(", ", Inputs)}.");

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
        var (motor, count) = (motors.Motor, inputs.Length);
        var (values, slopes) = (new double[Outputs.Count], new double[Outputs.Count * count]);
        MotorOutputs.Values(motor, values);
        if (species.Length > 0)
        {
            var (chamber, exit) =
                (MotorOutputs.MoleFractions(motor.Chamber), MotorOutputs.MoleFractions(motor.Exit.Flow.Composition));
            species.SelectMany(name => new[] { chamber.GetValueOrDefault(name), exit.GetValueOrDefault(name) }).ToArray()
                .CopyTo(values, values.Length - 2 * species.Length);
        }

        Array.Fill(slopes, double.NaN);

        // At an area ratio of 1, or within a jump, the exit's own equations do not say how it moves.
        var hasSlopes = options.End == NozzleEnd.Pressure || (inputs[^1] > 1 && !motor.Exit.IsAtJump);
        for (var input = 0; input < count && hasSlopes; input++)
        {
            if (input >= ingredients.Length)
            {
                Array.Clear(motor.Disturbance.Elements);
                motor.Disturbance.Apply(0, input == count - 2 ? 1 / inputs[input] : 0);
            }
            else if (!motors.AddMore(input))
            {
                continue;
            }

            MotorOutputs.Slopes(motor, input == count - 1 ? 1 / inputs[input] : 0, values, slopes.AsSpan(input), count);
        }

        return ModelAnswer.Of(values, slopes);
    }
}
