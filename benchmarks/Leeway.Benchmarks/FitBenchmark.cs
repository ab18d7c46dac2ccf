using System.Globalization;
using System.Text.RegularExpressions;
using Leeway.Formulas;
using Leeway.Numerics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>The runs of a model without derivatives that a calibration takes, against SciPy's <c>least_squares</c>.</summary>
internal sealed partial class FitBenchmark : IBenchmark
{
    private const int Points = 40, Starts = 5;

    /// <summary>The data scatter by up to this share of their largest value.</summary>
    private const double Scatter = 0.01;

    /// <summary>Each start is the truth times up to this factor, or divided by it.</summary>
    private const double Spread = 1.5;

    /// <summary>A fit is solved if its sum of squares is within this share of the least.</summary>
    private const double Tolerance = 1e-3;

    private static readonly Case[] Cases =
    [
        new("Enzyme kinetics", "b1 * x / (b2 + x)", 0.1, 20, [210, 3.2]),
        new("Arrhenius rate", "b1 * exp(-b2 / x)", 300, 400, [2e5, 4800]),
        new("Cooling", "b1 + b2 * exp(-x / b3)", 0, 60, [21, 67, 17.5]),
        new("Strain hardening", "b1 + b2 * x^b3", 0.002, 0.3, [250, 540, 0.42]),
        new("Dose and response", "b1 + b2 / (1 + (b3 / x)^b4)", 0.2, 30, [4, 92, 7.5, 1.8]),
        new("Two decays", "b1 * exp(-b2 * x) + b3 * exp(-b4 * x)", 0, 12, [8, 1.4, 2.5, 0.17]),
        new("Ring-down", "b1 * exp(-b2 * x) * cos(b3 * x + b4) + b5", 0, 3, [5, 0.9, 4.2, 0.6, 1.1]),
        new("Two peaks", "b1 / (1 + ((x - b2) / b3)^2) + b4 / (1 + ((x - b5) / b6)^2) + b7", 0, 12, [9, 3, 0.9, 5, 8, 1.4, 0.8]),
    ];

    public string Name => "fits";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Model | Variables | Leeway | SciPy | Leeway, six digits | SciPy, six digits |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|");
        var all = Array.ConvertAll(Cases, Measure);
        string Cell(IEnumerable<Outcome> outcomes) => outcomes.ToList() is var list && list.Exists(each => each.Runs > 0)
            ? Invariant($"{list.Average(each => each.Runs):F0}")
                + (list.Count(each => !each.IsSolved) is > 0 and var missed ? Invariant($" ({missed} missed)") : "")
            : "needs python3-scipy";
        string Cells(IEnumerable<Outcome[]> starts) =>
            string.Join(" | ", Enumerable.Range(0, 4).Select(column => Cell(starts.Select(start => start[column]))));
        foreach (var (fit, starts) in Cases.Zip(all))
        {
            output.WriteLine(Invariant($"| {fit.Name} | {fit.Truth.Length} | {Cells(starts)} |"));
        }

        output.WriteLine($"| All | | {Cells(all.SelectMany(starts => starts))} |");
    }

    /// <summary>For each start: Leeway and SciPy on the exact model, and then on the rounded one.</summary>
    private static Outcome[][] Measure(Case fit)
    {
        var random = new SeededGenerator(1);
        double[] x = [.. Enumerable.Range(0, Points).Select(k => double.Lerp(fit.Low, fit.High, k / (Points - 1.0)))];
        var curve = ProblemCompiler.Compile(Case.Stated(x, x, fit.Truth, model: "0", measured: fit.Formula)).Fit!.Residuals;
        var exact = new Curve(curve, fit.Truth.Length, 17).Evaluate(fit.Truth, default).Outputs;
        double[] y = [.. exact.Select(value => value + (Scatter * exact.Max(Math.Abs) * random.Between(-1, 1)))];
        var least = Case.Stated(x, y, fit.Truth, fit.Formula).Solve(new() { Depth = Depth.None }).Objective;
        bool IsLeast(double? sum) => sum < (1 + Tolerance) * least;

        Outcome Ours(double[] start, int digits)
        {
            var (model, problem) = (new Curve(curve, start.Length, digits), Case.Stated(x, y, start, "curve.y[i]"));
            problem.Model("curve", model, model.Inputs.ToDictionary(name => name));
            var sum = problem.Solve().Objective;
            return new(model.Runs, IsLeast(sum));
        }

        Outcome Theirs(double[] start, int digits) =>
            Peer.Python("least_squares.py", fit.Formula, Invariant($"{digits}"), Json(x), Json(y), Json(start))?.Split(' ')
                is [_, var runs, var sum]
                ? new(int.Parse(runs, CultureInfo.InvariantCulture), IsLeast(double.Parse(sum, CultureInfo.InvariantCulture)))
                : default;

        return
        [
            .. Enumerable.Range(0, Starts)
                .Select(_ => Array.ConvertAll(fit.Truth, value => value * Math.Pow(Spread, random.Between(-1, 1))))
                .Select(start => new[] { Ours(start, 17), Theirs(start, 17), Ours(start, 6), Theirs(start, 6) }),
        ];
    }

    private static string Json(double[] values) => $"[{string.Join(',', values.Select(value => Invariant($"{value:R}")))}]";

    [GeneratedRegex(@"\bx\b")]
    private static partial Regex Abscissa();

    private readonly record struct Outcome(int Runs, bool IsSolved);

    private sealed record Case(string Name, string Formula, double Low, double High, double[] Truth)
    {
        public static Problem Stated(double[] x, double[] y, double[] start, string model, string measured = "data.y[i]")
        {
            var problem = new Problem();
            problem.Table("data", ("x", x), ("y", y));
            for (var j = 0; j < start.Length; j++)
            {
                problem.Variable(Invariant($"b{j + 1}"), start[j]);
            }

            problem.Fit(
                "fit", Abscissa().Replace(model, "data.x[i]"), Abscissa().Replace(measured, "data.x[i]"), "i in 1..data.rows");
            return problem;
        }
    }

    /// <summary>A formula behind the face of a program: values alone, to so many digits.</summary>
    private sealed class Curve(IRowFunction formula, int size, int digits) : Model
    {
        public int Runs { get; private set; }

        public override IReadOnlyList<string> Inputs { get; } = [.. Enumerable.Range(1, size).Select(j => Invariant($"b{j}"))];

        public override IReadOnlyList<string> Outputs { get; } = [.. Elements("y", Points)];

        public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
        {
            var (values, culture) = (new double[Points], CultureInfo.InvariantCulture);
            formula.Evaluate([.. inputs], values);
            Runs++;
            return ModelAnswer.Of(
                values.Select(value => double.Parse(value.ToString(Invariant($"G{digits}"), culture), culture)));
        }
    }
}
