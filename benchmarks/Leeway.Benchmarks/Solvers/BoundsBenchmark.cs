using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using static System.FormattableString;

namespace Leeway.Benchmarks.Solvers;

/// <summary>Problems with bounds alone, beside Math.NET's BFGS-B on compiled values and gradients.</summary>
internal sealed class BoundsBenchmark : IBenchmark
{
    private delegate double Function(double[] x, double[] gradient);

    public string Name => "bounds";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Problem | Variables | Evaluations | BFGS-B's | Leeway, ms | BFGS-B's time over ours |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|");
        (Case, Function)[] cases =
        [
            (Valley(2), Valley), (Valley(10), Valley), (Valley(50), Valley),
            (Case.Obstacle(20), Obstacle), (Case.Obstacle(100), Obstacle),
        ];
        foreach (var (problem, function) in cases)
        {
            var (result, ours) = (problem.Solve(), Timing.Of(() => problem.Solve()));
            var theirs = Enumerable.Range(2, 6).Select(k => Math.Pow(100, -k))
                .Select(tolerance => (Tolerance: tolerance, Found: Solve(problem.Problem, function, tolerance)))
                .FirstOrDefault(run => Math.Abs(run.Found.Objective / result.Objective.GetValueOrDefault() - 1) <= 1e-6);
            var (count, ratio) = theirs.Tolerance == 0 ? ("not solved", "") : (
                Invariant($"{theirs.Found.Evaluations}"),
                Timing.Round(Timing.Of(() => Solve(problem.Problem, function, theirs.Tolerance)) / ours));
            output.WriteLine(Invariant($"| {problem.Name} | {result.Variables.Count} | {result.Evaluations.Search} | {count} | ")
                + $"{Timing.Round(1e3 * ours)} | {ratio} |");
        }
    }

    private static Case Valley(int size) => Case.Of(
        "Rosenbrock below 0.8", [.. Enumerable.Repeat(-1.2, size)], (-2, 0.8),
        Invariant($"sum(100 * (x[i + 1] - x[i]^2)^2 + (1 - x[i])^2 for i in 1..{size - 1})"));

    private static double Valley(double[] x, double[] gradient)
    {
        var sum = 0.0;
        for (var i = 0; i + 1 < x.Length; i++)
        {
            var (off, left) = (x[i + 1] - (x[i] * x[i]), 1 - x[i]);
            sum += (100 * off * off) + (left * left);
            gradient[i] -= (400 * off * x[i]) + (2 * left);
            gradient[i + 1] += 200 * off;
        }

        return sum;
    }

    private static double Obstacle(double[] y, double[] gradient)
    {
        var width = 1.0 / (y.Length + 1);
        var left = Math.Sqrt((width * width) + (y[0] * y[0]));
        var (sum, lean) = (left, y[0] / left);
        for (var i = 0; i < y.Length; i++)
        {
            var rise = (i + 1 < y.Length ? y[i + 1] : 0) - y[i];
            var length = Math.Sqrt((width * width) + (rise * rise));
            (sum, gradient[i], lean) = (sum + length + (width * y[i]), lean - (rise / length) + width, rise / length);
        }

        return sum;
    }

    private static (double Objective, int Evaluations) Solve(Problem problem, Function function, double tolerance)
    {
        // Its line search wants finite bounds.
        Vector<double> Each(Func<Variable, double> part) =>
            Vector<double>.Build.DenseOfEnumerable(problem.Variables.Select(variable => Math.Min(part(variable), 10)));
        var count = 0;
        var objective = ObjectiveFunction.Gradient(x =>
        {
            var gradient = new double[x.Count];
            count++;
            return (function(x.AsArray(), gradient), Vector<double>.Build.Dense(gradient));
        });
        try
        {
            var found = new BfgsBMinimizer(tolerance, tolerance, tolerance, 5000)
                .FindMinimum(
                    objective, Each(variable => variable.Min), Each(variable => variable.Max), Each(variable => variable.Start));
            return (found.FunctionInfoAtMinimum.Value, count);
        }
        catch (OptimizationException)
        {
            return (double.NaN, count);
        }
    }
}
