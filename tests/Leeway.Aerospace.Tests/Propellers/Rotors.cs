using Leeway.Aerospace.Propellers;
using Leeway.Aerospace.Propellers.Elements;
using Leeway.Aerospace.Propellers.Euler;

namespace Leeway.Aerospace.Tests.Propellers;

/// <summary>Blades and polars with simple formulas, and short ways to run them.</summary>
internal static class Rotors
{
    /// <summary>A screw whose pitch is this many diameters.</summary>
    public static Blade Screw(double pitch, Func<double, double> chord, double root = 0.2) =>
        new(root, r => new BladeStation(r, chord(r), double.RadiansToDegrees(Math.Atan2(pitch, Math.PI * r))));

    /// <summary>A lift of 0.1 for each degree, and constant drag.</summary>
    public static Polar Linear(double drag) =>
        new TabulatedPolar([.. Enumerable.Range(-6, 13).Select(k => new PolarPoint(10 * k, k, drag))]);

    /// <summary>A model's inputs, with 0 for those not named.</summary>
    public static double[] At(this Model model, params (string Name, double Value)[] given) =>
        [.. model.Inputs.Select(name => given.LastOrDefault(input => input.Name == name).Value)];

    public static double[] Cruise(this Propfan model, params (string Name, double Value)[] given) =>
        model.At([("mach", 0.8), ("advance_ratio", 3.06), .. given]);

    public static IReadOnlyList<double> Run(this Model model, double[] inputs)
    {
        var answer = model.Evaluate(inputs, CancellationToken.None);
        Assert.Null(answer.Failure);
        return answer.Outputs;
    }

    public static Iterate Advance(this Solution solution, double[] inputs, int iterations) =>
        solution.Advance(inputs, iterations, CancellationToken.None);

    public static Iterate Settle(this Solution solution, Propfan model, double[] inputs)
    {
        var last = Enumerable.Range(0, model.MaxIterations / 100).Select(_ => solution.Advance(inputs, 100))
            .First(iterate => iterate.Residual <= model.Tolerance || iterate.Answer.Failure is not null);
        Assert.Null(last.Answer.Failure);
        return last;
    }

    /// <summary>The converged flow.</summary>
    public static EulerSolver Solve(this Propfan model, double[] inputs)
    {
        using var solution = new PropfanSolution(model);
        solution.Settle(model, inputs);
        return Assert.IsType<EulerSolver>(solution.Solver);
    }

    public static void Near(double expected, double actual, double relative) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));
}
