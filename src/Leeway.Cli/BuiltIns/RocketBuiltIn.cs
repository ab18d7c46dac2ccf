using Leeway.Aerospace.Rocket;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="RocketPerformance"/> to studies.</summary>
internal sealed class RocketBuiltIn : BuiltIn
{
    public override string Name => "rocket";

    public override string Summary => "The theoretical performance of a rocket propellant, by chemical equilibrium.";

    public override IReadOnlyList<Quantity> Settings =>
    [
        new("ingredients", "", "a list of tables: a name from 'leeway ingredients', a fraction by mass, and optionally a "
            + "temperature (K); or any name and a fraction, with a formula and an enthalpy (J/mol)"),
        new("expansion", "", "\"equilibrium\", the default, or \"frozen\""),
        new("species", "", "optionally, products whose mole fractions become outputs, such as chamber_H2O and exit_H2O"),
        new("thermo", "", "optionally, a thermo.inp of your own"),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("chamber_pressure", "Pa", "of the products at rest"),
        new("area_ratio", "", "exit area over throat area; or give exit_pressure"),
        new("exit_pressure", "Pa", "at the end of the nozzle; or give area_ratio"),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("isp", "s", "exit speed over standard gravity"),
        new("isp_vacuum", "s", "the same, with the thrust of the exit pressure"),
        new("c_star", "m/s", "chamber pressure times throat area, over mass flow"),
        new("thrust_coefficient", "", "exit speed over c_star"),
        new("thrust_coefficient_vacuum", "", "the same, in a vacuum"),
        new("area_ratio", "", "exit area over throat area"),
        new("exit_pressure", "Pa", "at the end of the nozzle"),
        new("chamber_temperature", "K", "of the products at rest"),
        new("exit_temperature", "K", "at the end of the nozzle"),
        new("chamber_molar_mass", "g/mol", "mass of all phases over moles of gas"),
        new("exit_molar_mass", "g/mol", "the same at the exit"),
        new("throat_temperature", "K", "where the nozzle is narrowest"),
        new("throat_pressure", "Pa", "where the nozzle is narrowest"),
        new("chamber_gamma", "", "isentropic exponent, in equilibrium"),
        new("exit_gamma", "", "isentropic exponent at the exit"),
        new("exit_mach", "", "exit speed over the speed of sound"),
        new("chamber_condensed", "", "share of the mass that is solid or liquid"),
        new("exit_condensed", "", "the same at the exit"),
    ];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var table = entry.AsTable();
        var source = table["thermo"] is { } file ? ThermoSource.Read(PathOf(file), file.Fault) : ThermoSource.Nasa;
        var list = entry.Required("ingredients", "[{ name = \"N2H4(L)\", fraction = 1 }]");
        var ingredients = list.AsList().Select(source.ReadIngredient).ToList();
        var expansions =
            new Vocabulary<Expansion>("expansion", (Expansion.Equilibrium, "equilibrium"), (Expansion.Frozen, "frozen"));
        var options = new RocketOptions
        {
            Data = source.Data,
            End = EndOf(entry, formulas),
            Expansion = table["expansion"]?.AsChoice(expansions) ?? Expansion.Equilibrium,
        };
        var model = Make(ingredients, options, list);
        if (table["species"] is { } wanted)
        {
            model = Make(ingredients, options with { Species = [.. wanted.AsList().Select(source.ReadName)] }, wanted);
        }

        foreach (var (item, input) in list.AsList().Zip(model.Inputs))
        {
            // A fault in a formula is sought under 'inputs', so the fraction is listed there too, with its own place.
            var (fraction, inputs) = (formulas[input] = item.Required("fraction", "0.5"), table["inputs"]!);
            inputs.AsTable().Add(new(entry.Source, inputs, input, fraction.KeyOffset, fraction.ValueOffset, fraction.Value));
        }

        return new InOrder(model);
    }

    private static NozzleEnd EndOf(Entry entry, Dictionary<string, Entry> formulas) =>
        (formulas.ContainsKey("area_ratio"), formulas.GetValueOrDefault("exit_pressure")) switch
        {
            (true, null) => NozzleEnd.AreaRatio,
            (false, not null) => NozzleEnd.Pressure,
            (true, { } pressure) => throw pressure.KeyFault("give 'area_ratio' or 'exit_pressure', not both"),
            _ => throw entry.KeyFault($"{entry.Name} needs the input 'area_ratio' or 'exit_pressure'"),
        };

    private static RocketPerformance Make(List<Ingredient> ingredients, RocketOptions options, Entry blamed)
    {
        try
        {
            return new(ingredients, options);
        }
        catch (ArgumentException fault)
        {
            throw blamed.Fault(fault.Message);
        }
    }
}
