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
            + "temperature (K); or any name and a fraction, with a formula and an enthalpy (J/mol); "
            + "and for all or none, a density (kg/m3)"),
        new("expansion", "", "\"equilibrium\", the default, \"frozen\" or \"frozen-at-throat\""),
        new("ions", "", "true lets ions and electrons form"),
        new("transport", "", "true adds the viscosity, conductivity, heat capacity and Prandtl number of the gas"),
        new("species", "", "optionally, products whose mole fractions become outputs, such as chamber_H2O and exit_H2O"),
        new("thermo", "", "optionally, a thermo.inp of your own"),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("chamber_pressure", "Pa", "of the products at rest, at the injector"),
        new("area_ratio", "", "exit area over throat area; or give exit_pressure"),
        new("exit_pressure", "Pa", "at the end of the nozzle; or give area_ratio"),
        new("contraction_ratio", "", "combustor area over throat area, if it is finite; or give mass_flux"),
        new("mass_flux", "kg/(m2 s)", "mass flow over combustor area, if that is finite"),
        new("subsonic_area_ratio", "", "optionally, the area over throat area of a station before the throat"),
        new("freeze_area_ratio", "", "optionally, where the flow freezes; 1 is the throat"),
        new("freeze_pressure", "Pa", "optionally, where the flow freezes; at most the throat's"),
        new("ambient_pressure", "Pa", "optionally, outside the nozzle"),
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
        new("stagnation_pressure", "Pa", "with a finite combustor: of the flow in the nozzle; c_star is based on it"),
        new("contraction_ratio", "", "with a finite combustor: its area over throat area"),
        .. State("combustor_end", "with a finite combustor: at its end"),
        .. State("subsonic", "with subsonic_area_ratio: at that station"),
        .. Transport("chamber", "with transport"),
        .. Transport("throat", "with transport"),
        .. Transport("exit", "with transport"),
        .. Transport("subsonic", "with transport and subsonic_area_ratio"),
        new("isp_ambient", "s", "with ambient_pressure: the impulse against it, with no separation"),
        new("thrust_coefficient_ambient", "", "with ambient_pressure: the thrust coefficient against it"),
        new("bulk_density", "kg/m3", "with densities: of all the ingredients together"),
        new("density_impulse", "kg s/m3", "with densities: bulk_density times isp"),
        new("density_impulse_vacuum", "kg s/m3", "with densities: bulk_density times isp_vacuum"),
        new("density_impulse_ambient", "kg s/m3", "with densities and ambient_pressure: bulk_density times isp_ambient"),
    ];

    private static Vocabulary<Expansion> Expansions => new(
        "expansion",
        (Expansion.Equilibrium, "equilibrium"), (Expansion.Frozen, "frozen"), (Expansion.FrozenAtThroat, "frozen-at-throat"));

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var table = entry.AsTable();
        var source = table["thermo"] is { } file ? ThermoSource.Read(PathOf(file), file.Fault) : ThermoSource.Nasa;
        var list = entry.Required("ingredients", "[{ name = \"N2H4(L)\", fraction = 1 }]");
        var ingredients = list.AsList().Select(source.ReadIngredient).ToList();

        // The numbers only say which inputs there are. Their values come from the formulas.
        double? Given(string input) => formulas.ContainsKey(input) ? double.NaN : null;
        var freezes = (Given("freeze_area_ratio") ?? Given("freeze_pressure")) is not null;
        var options = new RocketOptions
        {
            Data = source.Data,
            End = EndOf(entry, formulas),
            Expansion = table["expansion"]?.AsChoice(Expansions) ?? (freezes ? Expansion.Frozen : Expansion.Equilibrium),
            Ions = table["ions"]?.AsBoolean() ?? false,
            Transport = table["transport"]?.AsBoolean() ?? false,
            Densities = DensitiesOf(list.AsList()),
            ContractionRatio = Given("contraction_ratio"),
            MassFlux = Given("mass_flux"),
            SubsonicAreaRatio = Given("subsonic_area_ratio"),
            FreezeAreaRatio = Given("freeze_area_ratio"),
            FreezePressure = Given("freeze_pressure"),
            AmbientPressure = Given("ambient_pressure"),
        };
        RefuseBoth("contraction_ratio", "mass_flux", formulas);
        RefuseBoth("freeze_area_ratio", "freeze_pressure", formulas);

        // Each fault is placed by adding one thing at a time: the ingredients, the expansion, and the species.
        Make(ingredients, new() { Data = source.Data }, list);
        var model = Make(ingredients, options, table["expansion"] ?? list);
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

    private static Quantity[] State(string station, string where) =>
    [
        new($"{station}_pressure", "Pa", where),
        new($"{station}_temperature", "K", where),
        new($"{station}_density", "kg/m3", where),
        new($"{station}_speed", "m/s", where),
        new($"{station}_mach", "", where),
    ];

    private static Quantity[] Transport(string station, string when) =>
    [
        new($"{station}_viscosity", "Pa s", when),
        new($"{station}_heat_capacity", "J/(kg K)", $"{when}: with reactions"),
        new($"{station}_conductivity", "W/(m K)", $"{when}: with reactions"),
        new($"{station}_prandtl", "", $"{when}: with reactions"),
        new($"{station}_heat_capacity_frozen", "J/(kg K)", $"{when}: without reactions"),
        new($"{station}_conductivity_frozen", "W/(m K)", $"{when}: without reactions"),
        new($"{station}_prandtl_frozen", "", $"{when}: without reactions"),
    ];

    private static double[] DensitiesOf(IReadOnlyList<Entry> ingredients) =>
        ingredients.Any(item => item.AsTable()["density"] is not null)
            ? [.. ingredients.Select(item => item.AsTable()["density"]?.AsPositive()
                ?? throw item.Fault("this ingredient has no 'density'; the bulk density needs one for each, in kg/m3"))]
            : [];

    private static NozzleEnd EndOf(Entry entry, Dictionary<string, Entry> formulas)
    {
        RefuseBoth("area_ratio", "exit_pressure", formulas);
        return formulas.ContainsKey("area_ratio") ? NozzleEnd.AreaRatio
            : formulas.ContainsKey("exit_pressure") ? NozzleEnd.Pressure
            : throw entry.KeyFault($"{entry.Name} needs the input 'area_ratio' or 'exit_pressure'");
    }

    private static void RefuseBoth(string one, string other, Dictionary<string, Entry> formulas)
    {
        if (formulas.ContainsKey(one) && formulas.TryGetValue(other, out var second))
        {
            throw second.KeyFault($"give '{one}' or '{other}', not both");
        }
    }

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
