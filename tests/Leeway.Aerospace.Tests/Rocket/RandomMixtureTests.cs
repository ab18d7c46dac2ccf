using Leeway.Aerospace.Rocket;
using Leeway.Aerospace.Rocket.Thermo;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

/// <summary>Seeded mixtures over the whole range of compositions, checked from the reported states and the data alone.</summary>
public class RandomMixtureTests(ITestOutputHelper output)
{
    private const int Cases = 300, FurtherCases = 25;

    private static readonly Dictionary<string, Species> Products =
        ThermoData.Nasa.Species.Where(species => species.IsProduct).ToDictionary(species => species.Name);

    [Theory]
    [InlineData("O2(L) H2(L)")]
    [InlineData("O2(L) RP-1")]
    [InlineData("O2(L) RP-1 N2O", Expansion.Frozen)]
    [InlineData(Composite)]
    [InlineData("F2(L) Li(cr) H2(L)")]
    [InlineData("O2(L) H2(L) AL(cr)")]
    [InlineData("N2H4(L) Be(a) H2O2(L)")]
    [InlineData("N2O4(L) CH6N2(L) H2O(L)")]
    [InlineData("NH4NO3(IV) Mg(cr) binder B(b)")]
    [InlineData(Composite + " Fe2O3(cr) Mg(cr) Ti(a) KNO3(a) Si(cr)")]
    public void They_converge_and_balance_from_any_start(string names, Expansion expansion = default)
    {
        var (ingredients, warm, cold, random) =
            (Ingredients(names), Model(names, expansion), Model(names, expansion), new Random(5));
        var causes = new List<string>();
        for (var k = 0; k < Cases; k++)
        {
            // Even over all compositions, but with one fraction in twelve a trace.
            var fractions = Array.ConvertAll(ingredients, _ =>
                -Math.Log(random.NextDouble()) * (random.Next(12) == 0 ? Math.Pow(10, -random.Next(13)) : 1));
            var (pressure, ratio) = (1e5 * Math.Pow(300, random.NextDouble()), Math.Pow(200, random.NextDouble()));
            cold.LastMotor?.Forget();
            var (result, again) = (cold.Burn(fractions, pressure, ratio), warm.Burn(fractions, pressure, ratio));
            Assert.Equal(result.Failure, again.Failure);
            if (result.Failure is { } cause)
            {
                causes.Add(cause);
                continue;
            }

            Assert.Equal(result.VacuumIsp, again.VacuumIsp, 1e-5);
            Assert.Equal(result.CharacteristicVelocity, again.CharacteristicVelocity, 1e-4);
            AssertClose(ratio, result.AreaRatio, 2e-6);
            AssertBalanced(result, ingredients, Array.ConvertAll(fractions, fraction => fraction / fractions.Sum()));
        }

        var (outside, gasless) =
            (causes.Count(cause => cause.Contains("range of")), causes.Count(cause => cause.Contains("no gas")));
        var (solved, lost) = (Cases - causes.Count, causes.Count - outside - gasless);
        output.WriteLine($"{names}: {solved} solved, {outside} outside the data, {gasless} without gas, {lost} not converged");
        Assert.InRange(solved, Cases / 2, Cases);
        Assert.InRange(lost, 0, solved / 100);
    }

    /// <summary>Each further option, from a cold start and from an unrelated mixture.</summary>
    [Theory]
    [MemberData(nameof(FurtherOptionTests.Layouts), MemberType = typeof(FurtherOptionTests))]
    public void They_converge_and_balance_with_the_further_options(string layout)
    {
        foreach (var ingredients in new[] { "O2(L) RP-1", Composite, "F2(L) Li(cr) H2(L)" }.Select(Ingredients))
        {
            var (options, random, solved) = (FurtherOptionTests.Options(layout), new Random(5), 0);
            RocketPerformance warm = new(ingredients, options), cold = new(ingredients, options);
            for (var k = 0; k < FurtherCases; k++)
            {
                var fractions = Array.ConvertAll(ingredients, _ => -Math.Log(random.NextDouble()));
                var (pressure, ratio) = (3e6 * Math.Pow(10, random.NextDouble()), Math.Pow(20, random.NextDouble()));
                cold.LastMotor?.Forget();
                var (result, again) = (cold.Burn(fractions, pressure, ratio), warm.Burn(fractions, pressure, ratio));
                Assert.Equal(result.Failure, again.Failure);
                Assert.DoesNotContain("converge", result.Failure ?? "");
                if (result.Failure is null)
                {
                    solved++;
                    Assert.Equal(result.VacuumIsp, again.VacuumIsp, 1e-4);
                    AssertClose(ratio, result.AreaRatio, 2e-6);
                    var shares = Array.ConvertAll(fractions, fraction => fraction / fractions.Sum());
                    AssertBalanced(result, ingredients, shares, mayUndercool: options.Expansion != Expansion.Equilibrium);
                }
            }

            Assert.InRange(solved, FurtherCases / 4, FurtherCases);
        }
    }

    private static void AssertBalanced(
        RocketResult result, Ingredient[] ingredients, double[] fractions, bool mayUndercool = false)
    {
        var fed = ingredients.Zip(fractions, (ingredient, mass) => (Ingredient: ingredient, Moles: mass / ingredient.MolarMass))
            .ToList();
        var elements =
            fed.SelectMany(part => part.Ingredient.Atoms, (part, atoms) => (atoms.Element, Moles: part.Moles * atoms.Count))
            .GroupBy(part => part.Element, part => part.Moles).ToDictionary(group => group.Key, group => group.Sum());
        elements[Atoms.Electron] = 0;
        var entropies = new List<double>();
        foreach (var station in new[] { result.CombustorEnd ?? result.Chamber!, result.Subsonic, result.Throat, result.Exit }
            .OfType<Station>())
        {
            var (t, held) = (station.Temperature, elements.ToDictionary(pair => pair.Key, _ => 0.0));
            var gas = station.MoleFractions.Where(pair => Products[pair.Key].IsGas).Sum(pair => pair.Value);
            var (energy, entropy) = (station.Speed * station.Speed / 2, 0.0);
            foreach (var (name, fraction) in station.MoleFractions)
            {
                var (species, moles) = (Products[name], fraction / gas / station.MolarMass);

                // The fits of two phases cross a little off their listed melting point: by 0.03 K for ice.
                var within = Math.Clamp(t, species.LowestTemperature, species.HighestTemperature);
                var at = !species.IsGas && !mayUndercool && within > 200 && Math.Abs(within - t) < 1 ? within : t;
                var fit = Fit.At(species.Fits.Span, at);
                energy += moles * fit.Enthalpy(at) * at * Fit.GasConstant;
                entropy += moles * (fit.Entropy(at) - (species.IsGas ? Math.Log(fraction / gas * station.Pressure / 1e5) : 0));
                Array.ForEach(species.Atoms, atoms => held[atoms.Element] += moles * atoms.Count);
            }

            Assert.All(elements, pair => Assert.Equal(pair.Value, held[pair.Key], 1e-8 * pair.Value + 1e-15));

            // The database calls both phases ALN(L) at this melting point, so the names do not give the energy.
            if (!(station.MoleFractions.ContainsKey("ALN(L)") && t < 2700.01 && t > (mayUndercool ? 2650 : 2699.99)))
            {
                Assert.Equal(fed.Sum(part => 1000 * part.Moles * part.Ingredient.Enthalpy), energy, 1.0);
                entropies.Add(entropy);
            }
        }

        Assert.All(entropies, entropy => AssertClose(entropies[0], entropy, 1e-6));
    }
}
