using Leeway.Aerospace.Rocket.Thermo;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// A gas, or one phase of a condensed substance: a run of fits with no latent heat between them. The database's names do
/// not always change where the phase does.
/// </summary>
internal sealed class Product(Species first, Fit[] fits)
{
    /// <summary>In units of RT. A smaller step in enthalpy between two fits is only their mismatch.</summary>
    private const double LeastLatentHeat = 3e-3;

    private Fit[] fits = fits;
    private Species[] sources = [.. Enumerable.Repeat(first, fits.Length)];

    public Atoms[] Atoms => first.Atoms;

    /// <summary>In units of the proton's.</summary>
    public double Charge { get; } = -Array.Find(first.Atoms, atoms => atoms.Element == Thermo.Atoms.Electron)?.Count ?? 0;

    public double MolarMass => first.MolarMass;

    public ReadOnlySpan<Fit> Fits => fits;

    public double Low => fits[0].Low;

    public double High => fits[^1].High;

    /// <summary>The phase that it turns into when cooled, if any.</summary>
    public Product? Colder { get; private init; }

    /// <summary>The phase that it turns into when heated, if any.</summary>
    public Product? Hotter { get; private set; }

    /// <summary>The hottest phase of its substance.</summary>
    public Product Hottest => Hotter?.Hottest ?? this;

    /// <summary>The phases of condensed species, which the database lists from cold to hot for each substance.</summary>
    public static Product[] PhasesOf(IEnumerable<Species> condensed)
    {
        var phases = new List<Product>();
        foreach (var species in condensed)
        {
            foreach (var fit in species.Fits.Span)
            {
                var colder = phases.FindLast(phase =>
                    phase.Hotter is null && species.HasFormula(phase.Atoms) && fit.Low > phase.fits[^1].Low
                        && fit.High > phase.High);
                if (colder is not null && fit.Enthalpy(colder.High) - colder.fits[^1].Enthalpy(colder.High) < LeastLatentHeat)
                {
                    (colder.fits, colder.sources) = ([.. colder.fits, fit], [.. colder.sources, species]);
                    continue;
                }

                phases.Add(new(species, [fit]) { Colder = colder });
                colder?.Hotter = phases[^1];
            }
        }

        return [.. phases];
    }

    public string NameAt(double t) => sources[Array.FindIndex(fits, fit => t <= fit.High) is >= 0 and var at ? at : ^1].Name;

    /// <summary>
    /// Outside its range, a phase's Gibbs energy follows its tangent. That lies above the Gibbs energy of the phase that
    /// belongs there, so the least of them all is always the right one, and two tie just at a melting point.
    /// </summary>
    public Fit FitAt(double t) =>
        t < Low && Colder is not null ? fits[0].Continued(Low, 0)
        : t > High && !first.IsGas ? fits[^1].Continued(High, 0)
        : Fit.At(fits, t);
}
