using System.Diagnostics;
using System.Globalization;
using Leeway.Aerospace.Rocket;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>One rocket case (chamber, throat and exit, with derivatives) beside CEA2.</summary>
internal sealed class RocketBenchmark : IBenchmark
{
    private const double ChamberPressure = 7e6, AreaRatio = 40;

    /// <summary>Along a search, the oxidiser swings by 3% and changes by up to 1% from one case to the next.</summary>
    private const double Swing = 0.03, Pace = 0.3;

    /// <summary>As the peer's script has them. Short batches let the best one escape other work on the machine.</summary>
    private const int Batches = 100;

    private const double BatchSeconds = 0.005;

    public string Name => "rocket";

    public void Run(TextWriter output)
    {
        var data = ThermoData.Nasa;
        var (oxygen, binder) =
            (data.Ingredient("O2(L)"), data.CustomIngredient("binder", "C1 H1.86955 O0.031256 S0.008415", -12548.159));
        (string Name, Ingredient[] Ingredients, double[] Fractions)[] cases =
        [
            ("O2/H2", [oxygen, data.Ingredient("H2(L)")], [0.857, 0.143]),
            ("O2/RP-1", [oxygen, data.Ingredient("RP-1")], [0.72, 0.28]),
            ("Aluminised composite", [data.Ingredient("NH4CLO4(I)"), binder, data.Ingredient("AL(cr)")], [0.68, 0.14, 0.18]),
        ];
        output.WriteLine("| Propellant | CEA2, µs | Cold start, µs | Times faster "
            + "| Along a search, µs | Times faster | Difference in impulse, s |");
        output.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var (name, ingredients, fractions) in cases)
        {
            var model = new RocketPerformance(ingredients);
            double[] inputs = [.. fractions, ChamberPressure, AreaRatio];
            var (impulse, calls) = (model.Evaluate(inputs, CancellationToken.None).Outputs[1], 0);
            var cold = Best(() =>
            {
                model.LastMotor!.Forget();
                model.Evaluate(inputs, CancellationToken.None);
            });
            var peer = Cea(ingredients, fractions);
            var warm = Best(() =>
            {
                inputs[0] = fractions[0] * (1 + Swing * Math.Sin(Pace * calls++));
                model.Evaluate(inputs, CancellationToken.None);
            });
            output.WriteLine(peer is [var seconds, var theirs]
                ? Invariant($"| {name} | {1e6 * seconds:F0} | {1e6 * cold:F0} | {seconds / cold:F1} | {1e6 * warm:F0} | ")
                    + Invariant($"{seconds / warm:F1} | {Math.Abs(impulse - theirs):F4} |")
                : Invariant($"| {name} | rocketcea is not installed | {1e6 * cold:F0} | | {1e6 * warm:F0} | | |"));
        }
    }

    private static double Best(Action work)
    {
        var best = Timing.Of(work);
        for (var batch = 0; batch < Batches; batch++)
        {
            var (clock, calls) = (Stopwatch.StartNew(), 0);
            for (; clock.Elapsed.TotalSeconds < BatchSeconds; calls++)
            {
                work();
            }

            best = Math.Min(best, clock.Elapsed.TotalSeconds / calls);
        }

        return best;
    }

    /// <summary>Ingredients are given by formula and enthalpy, which spares CEA2 a search of its database.</summary>
    private static double[]? Cea(Ingredient[] ingredients, double[] fractions)
    {
        var cards = ingredients.Select((ingredient, k) =>
            Invariant($"name part{k} ")
            + string.Concat(ingredient.Atoms.Select(part => Invariant($"{part.Element.ToUpperInvariant()} {part.Count} ")))
            + Invariant($"\nh,kj/mol={ingredient.Enthalpy / 1000:F6} t(k)=298.15 wt%={100 * fractions[k]:F3}"));
        return Peer.Python("cea.py", [Invariant($"{ChamberPressure / 1e5}"), Invariant($"{AreaRatio}"), .. cards])?
            .Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray();
    }
}
