using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket;

/// <summary>One substance in one phase, as the database has it.</summary>
public sealed class Species
{
    /// <summary>In K. As in CEA, a species with data at one temperature may be said to be this far from it.</summary>
    private const double NearEnough = 10;

    /// <summary>In K. It lets room temperature pass where a copy of the database starts at 300 K.</summary>
    private const double Overreach = 2;

    internal Species(
        string name, Atoms[] atoms, double molarMass, double enthalpy, double temperature, ReadOnlyMemory<Fit> fits) =>
        (Name, Atoms, MolarMass, Enthalpy, Temperature, Fits) = (name, atoms, molarMass, enthalpy, temperature, fits);

    /// <summary>Such as <c>O2(L)</c>. Case matters: <c>CO</c> is not <c>Co</c>.</summary>
    public string Name { get; }

    /// <summary>Such as <c>C H1.95</c>.</summary>
    public string Formula => string.Join(' ', Atoms);

    /// <summary>In g/mol.</summary>
    public double MolarMass { get; }

    /// <summary>False for a solid or a liquid.</summary>
    public bool IsGas { get; internal init; }

    /// <summary>Whether it may form in the chamber or the nozzle. The others are only ingredients.</summary>
    public bool IsProduct { get; internal init; }

    /// <summary>In K, where its data begin.</summary>
    public double LowestTemperature => Fits.IsEmpty ? Temperature : Fits.Span[0].Low;

    /// <summary>In K, where its data end. Many ingredients have data at only one temperature.</summary>
    public double HighestTemperature => Fits.IsEmpty ? Temperature : Fits.Span[^1].High;

    /// <summary>In J/mol, at its one temperature or else at 298.15 K; null if its data do not reach that.</summary>
    public double? DefaultEnthalpy => EnthalpyAt(Temperature);

    /// <summary>What engineers call it, such as <c>LOX</c>. Only the usual ingredients have any.</summary>
    public IReadOnlyList<string> EverydayNames => CommonNames.Of(Name).Split(", ", StringSplitOptions.RemoveEmptyEntries);

    internal Atoms[] Atoms { get; }

    /// <summary>In J/mol, at <see cref="Temperature"/>.</summary>
    internal double Enthalpy { get; }

    /// <summary>In K: the one temperature of a species without fits, or else 298.15.</summary>
    internal double Temperature { get; }

    internal ReadOnlyMemory<Fit> Fits { get; }

    /// <summary>Ions and the electron are stated with the element E.</summary>
    internal bool IsCharged => Array.Exists(Atoms, atoms => atoms.Element == Thermo.Atoms.Electron);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>In J/mol; null outside its data.</summary>
    internal double? EnthalpyAt(double t)
    {
        var margin = Fits.IsEmpty ? NearEnough : Overreach;
        var enthalpy = Fits.IsEmpty ? Enthalpy : Fit.At(Fits.Span, t).Enthalpy(t) * t * Fit.GasConstant / 1000;
        return t > 0 && t >= LowestTemperature - margin && t <= HighestTemperature + margin && double.IsFinite(enthalpy)
            ? enthalpy
            : null;
    }

    internal Species AsIngredientOnly() => new(Name, Atoms, MolarMass, Enthalpy, Temperature, Fits) { IsGas = IsGas };

    internal bool CanFormFrom(string[] elements, bool hasIons) => IsProduct && Array.TrueForAll(
        Atoms, part => Array.IndexOf(elements, part.Element) >= 0 || (hasIons && IsGas && part.Element == Thermo.Atoms.Electron));

    internal bool HasFormula(Atoms[] formula) =>
        formula.Length == Atoms.Length && Array.TrueForAll(formula, atoms => Array.IndexOf(Atoms, atoms) >= 0);
}
