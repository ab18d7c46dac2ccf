using System.Globalization;
using Leeway.Formulas;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>The accuracy and the cost of a chance of failure that is known exactly, against OpenTURNS.</summary>
internal sealed class ProbabilityBenchmark : IBenchmark
{
    private static readonly Case[] Cases =
    [
        new("Lognormal load and strength", "x2 / x1 - 1", [(Distribution.Lognormal, 400, 40), (Distribution.Lognormal, 150, 30)],
            Normal.CDF(0, 1, (Math.Log(150.0 / 400) + (Math.Log(1.01 / 1.04) / 2)) / Math.Sqrt(Math.Log(1.01 * 1.04)))),
        new("A hole's position within a circle", "sqrt(x1^2 + x2^2) - 4",
            [.. Enumerable.Repeat((Distribution.Normal, 0.0, 1.0), 2)],
            Math.Exp(-8)),
        new("A stack of six, both ways", $"abs({Sum(6)}) - 9", [.. Enumerable.Repeat((Distribution.Normal, 0.0, 1.0), 6)],
            2 * Normal.CDF(0, Math.Sqrt(6), -9)),
        new("Ten exponential lives", $"3 - ({Sum(10)})", [.. Enumerable.Repeat((Distribution.Weibull, 1.0, 1.0), 10)],
            Gamma.CDF(10, 1, 3)),
    ];

    public string Name => "probabilities";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Failure | Chance | Leeway | OpenTURNS, FORM | OpenTURNS, subset sampling |");
        output.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var (name, formula, values, exact) in Cases)
        {
            string Cell(double chance, double runs) =>
                double.IsNaN(chance) ? "fails" : Invariant($"{chance / exact:F2} in {runs:N0}");
            var result = Hidden(formula, values).Solve();
            string[] stated = [formula, .. values.Select(each => Invariant($"{each.Shape} {each.Mean} {each.Sd}"))];
            var peer = Peer.Python("probabilities.py", stated)?.Split(' ').Skip(1)
                .Select(word => double.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : double.NaN);
            var theirs = peer?.Chunk(2).Select(pair => Cell(pair[0], pair[1])) ?? ["needs python3-openturns", ""];
            var ours = Cell(1 - result.Scatter!.Yield!.Value, result.Evaluations.Search + result.Evaluations.Analysis);
            output.WriteLine(Invariant($"| {name} | {exact:0.0e0} | {ours} | {string.Join(" | ", theirs)} |"));
        }
    }

    private static string Sum(int count) => string.Join(" + ", Enumerable.Range(1, count).Select(k => Invariant($"x{k}")));

    /// <summary>The formula behind a function that gives only its value.</summary>
    private static Problem Hidden(string formula, (Distribution Shape, double Mean, double Sd)[] values)
    {
        var (open, hidden) = (new Problem(), new Problem());
        foreach (var (k, (shape, mean, sd)) in values.Index())
        {
            open.Parameter(Invariant($"x{k + 1}"), mean);
            hidden.Scatter(hidden.Parameter(Invariant($"x{k + 1}"), mean).Name, Spread.StandardDeviation(sd, shape));
        }

        open.Minimize(formula);
        var rows = ProblemCompiler.Compile(open).Responses;
        double Value(Design design)
        {
            var value = new double[1];
            rows.Evaluate([.. hidden.Parameters.Select(parameter => design[parameter])], value);
            return value[0];
        }

        hidden.Require("limit", Value, atMost: 0);
        return hidden;
    }

    private sealed record Case(string Name, string Formula, (Distribution Shape, double Mean, double Sd)[] Values, double Exact);
}
