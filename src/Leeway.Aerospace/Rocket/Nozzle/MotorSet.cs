using Leeway.Aerospace.Rocket.Chemistry;
using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Nozzle;

/// <summary>
/// Mixes ingredients and fires them, for one thread at a time. An ingredient at zero may take an element away, so there is
/// a motor for each set of elements met.
/// </summary>
internal sealed class MotorSet
{
    /// <summary>
    /// An element with a smaller share of the atoms is absent: it could not change any digit that is solved for.
    /// </summary>
    private const double LeastShare = 1e-15;

    private readonly Func<string[], Motor> newMotor;
    private readonly Dictionary<int, Motor> motors = [];
    private readonly string[] elements;
    private readonly double[] amounts;

    /// <summary>For a kilogram of each ingredient: the kilomoles of each element, and then the enthalpy in J.</summary>
    private readonly double[][] contents;

    private int present;
    private double mass;

    public MotorSet(IReadOnlyList<Ingredient> ingredients, RocketOptions options)
    {
        newMotor = found => new(new ElementInventory(options.Data, found, options.Ions), options);
        elements = ElementsOf(ingredients);
        (amounts, contents) = (new double[elements.Length + 1], new double[ingredients.Count][]);
        for (var k = 0; k < contents.Length; k++)
        {
            contents[k] = new double[amounts.Length];
            contents[k][^1] = 1000 * ingredients[k].Enthalpy / ingredients[k].MolarMass;
            foreach (var part in ingredients[k].Atoms)
            {
                contents[k][Array.IndexOf(elements, part.Element)] = part.Count / ingredients[k].MolarMass;
            }
        }
    }

    /// <summary>The motor that was last fired.</summary>
    public Motor Motor { get; private set; } = null!;

    public static string[] ElementsOf(IEnumerable<Ingredient> ingredients) =>
        [.. ingredients.SelectMany(ingredient => ingredient.Atoms).Select(part => part.Element).Distinct()];

    /// <summary>Returns the reason for a failure, or null. The fractions are scaled to add up to 1.</summary>
    public string? Fire(ReadOnlySpan<double> fractions, double chamberPressure, double exit, RocketOptions options)
    {
        Mix(fractions);
        if (!motors.TryGetValue(present, out var motor))
        {
            motor = newMotor([.. elements.Where((_, i) => Has(i))]);
            if (motor.Chamber.Inventory.Stranded is { } element)
            {
                return $"the database has no gas that can hold the {element} of this mixture";
            }

            motors[present] = motor;
        }

        for (int i = 0, row = 0; i < elements.Length; i++)
        {
            if (Has(i))
            {
                motor.Chamber.Inventory.Amounts[row++] = amounts[i];
            }
        }

        (Motor, motor.Options) = (motor, options);
        return motor.Fire(amounts[^1], chamberPressure, exit);
    }

    /// <summary>Disturbs the motor by more of an ingredient. False if that would bring in a new element.</summary>
    public bool AddMore(int ingredient)
    {
        var own = contents[ingredient];
        for (int i = 0, row = 0; i < elements.Length; i++)
        {
            if (Has(i))
            {
                Motor.Disturbance.Elements[row++] = (own[i] - amounts[i]) / mass;
            }
            else if (own[i] > 0)
            {
                return false;
            }
        }

        Motor.Disturbance.Apply((own[^1] - amounts[^1]) / mass / Fit.GasConstant, 0);
        return true;
    }

    private bool Has(int element) => (present >> element & 1) != 0;

    private void Mix(ReadOnlySpan<double> fractions)
    {
        (mass, present) = (0, 0);
        foreach (var fraction in fractions)
        {
            mass += Math.Max(fraction, 0);
        }

        var atoms = 0.0;
        for (var i = 0; i < amounts.Length; i++)
        {
            amounts[i] = 0;
            for (var k = 0; k < fractions.Length; k++)
            {
                amounts[i] += Math.Max(fractions[k], 0) / mass * contents[k][i];
            }

            atoms += i < elements.Length ? amounts[i] : 0;
        }

        for (var i = 0; i < elements.Length; i++)
        {
            present |= amounts[i] > LeastShare * atoms ? 1 << i : 0;
        }
    }
}
