using Leeway.Aerospace.Rocket.Thermo;
using static System.FormattableString;

namespace Leeway.Aerospace.Rocket;

/// <summary>A database of species. It never changes, so threads may share one.</summary>
public sealed class ThermoData
{
    private const int MostSuggestions = 4;

    private static readonly Lazy<ThermoData> Embedded = new(() =>
        new(PackedTable.Read(typeof(ThermoData).Assembly.GetManifestResourceStream("nasa-glenn.bin")!), []));

    private readonly Species[] all;
    private readonly Dictionary<string, ThermoFormatException> broken;

    private ThermoData(Species[] all, Dictionary<string, ThermoFormatException> broken) =>
        (this.all, this.broken) = (all, broken);

    /// <summary>The NASA Glenn coefficients: McBride, Zehe and Gordon, NASA TP-2002-211556.</summary>
    public static ThermoData Nasa => Embedded.Value;

    /// <summary>Every species, in the order of the database.</summary>
    public IReadOnlyList<Species> Species => Array.AsReadOnly(all);

    /// <summary>
    /// Reads the text of a <c>thermo.inp</c>. If it has products, they are the only ones. Whatever else it lacks, the
    /// ingredients or all the products, comes from <see cref="Nasa"/>.
    /// </summary>
    /// <exception cref="ThermoFormatException">A line cannot be read.</exception>
    public static ThermoData Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var reader = new ThermoReader(text);
        var own = reader.Species;
        var hasProducts = own.Exists(species => species.IsProduct);
        var names = own.Select(species => species.Name).Concat(reader.Broken.Keys).ToHashSet();
        var borrowed = Nasa.all
            .Where(species => !names.Contains(species.Name) || (species.IsProduct && !hasProducts))
            .Select(species => hasProducts ? species.AsIngredientOnly() : species);
        return new([.. own, .. borrowed], reader.Broken);
    }

    /// <summary>The species with exactly this name, or null.</summary>
    public Species? Find(string name) => Array.Find(all, species => species.Name == name);

    /// <summary>
    /// The species whose name or everyday name contains the text, in any case, or whose formula it is. The closest come
    /// first. Ions are left out.
    /// </summary>
    public IReadOnlyList<Species> Search(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        var (wanted, formula) = (text.Trim(), FormulaOrNone(text));
        int Rank(Species species) =>
            species.Name.Equals(wanted, AnyCase) ? 0
            : species.EverydayNames.Any(name => name.Equals(wanted, AnyCase)) ? 1
            : species.HasFormula(formula) ? 2
            : species.Name.StartsWith(wanted + "(", AnyCase) ? 3
            : CommonNames.Of(species.Name).Contains(wanted, AnyCase) ? 4
            : species.Name.Contains(wanted, AnyCase) ? 5
            : -1;
        return [.. all.Where(species => !species.IsCharged && Rank(species) >= 0).OrderBy(Rank)];
    }

    /// <summary>A few species that may have been meant by a name that is not in the database.</summary>
    public IReadOnlyList<Species> Suggest(string name)
    {
        var stem = name?.LastIndexOf('(') is > 0 and var bracket ? name[..bracket] : name;
        return string.IsNullOrWhiteSpace(stem)
            ? []
            : [.. (Search(name!) is [_, ..] found ? found : Search(stem)).Take(MostSuggestions)];
    }

    /// <summary>An ingredient from the database.</summary>
    /// <param name="name">The species' name.</param>
    /// <param name="temperature">In K. By default, the one temperature that the database has for it, or else 298.15.</param>
    /// <exception cref="KeyNotFoundException">There is no such species. The message suggests near ones.</exception>
    /// <exception cref="ArgumentException">It is an ion, or has no data at that temperature.</exception>
    /// <exception cref="ThermoFormatException">Its record cannot be read.</exception>
    public Ingredient Ingredient(string name, double? temperature = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        var species = broken.TryGetValue(name, out var fault) ? throw fault : Find(name) ?? throw Unknown(name);
        if (species.IsCharged)
        {
            throw new ArgumentException($"'{name}' has a charge, and an ingredient must be neutral");
        }

        var t = temperature ?? species.Temperature;
        if (species.EnthalpyAt(t) is not { } enthalpy)
        {
            var (low, high) = (species.LowestTemperature, species.HighestTemperature);
            var range = low == high ? Invariant($"only at {low} K") : Invariant($"from {low} to {high} K");
            var other = Array.Find(all, phase =>
                phase.HasFormula(species.Atoms) && t >= phase.LowestTemperature && t <= phase.HighestTemperature);
            throw new ArgumentException(Invariant($"'{name}' has data {range}, not at {t} K")
                + (other is null ? "" : $"; '{other.Name}' has data there"));
        }

        return new(name, species.Atoms, species.MolarMass, enthalpy);
    }

    /// <summary>An ingredient of your own.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="formula">Such as <c>C32 H66</c> or <c>NH4ClO4</c>. Counts need not be whole.</param>
    /// <param name="enthalpy">In J for a mole of that formula, as it is fed, counted from the elements at 298.15 K.</param>
    /// <exception cref="ThermoFormatException">The formula cannot be read.</exception>
    public Ingredient CustomIngredient(string name, string formula, double enthalpy)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(formula);
        var atoms = ChemicalFormula.Parse(formula, IsElement);
        return double.IsFinite(enthalpy)
            ? new(name, atoms, atoms.Sum(part => part.Count * AtomicMass(part.Element)), enthalpy)
            : throw new ArgumentException($"the enthalpy of '{name}' must be a finite number");
    }

    private bool IsElement(string symbol) => symbol != Atoms.Electron && AtomicMass(symbol) > 0;

    private double AtomicMass(string element) =>
        Array.Find(all, species => species.Atoms is [var only] && only.Element == element) is { } pure
            ? pure.MolarMass / pure.Atoms[0].Count
            : 0;

    private Atoms[] FormulaOrNone(string text)
    {
        try
        {
            return ChemicalFormula.Parse(text, IsElement);
        }
        catch (ThermoFormatException)
        {
            return [];
        }
    }

    private KeyNotFoundException Unknown(string name) => new(Suggest(name) is [_, ..] near
        ? $"the database has no species '{name}'; did you mean '{string.Join("' or '", near)}'?"
        : $"the database has no species '{name}'");
}
