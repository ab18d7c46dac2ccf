namespace Leeway.Tests.Analysis.Readjusted;

/// <summary>Small problems, stated as formulas or as black boxes.</summary>
internal static class Stated
{
    public static SolveOptions Full(double loss) => new() { Depth = Depth.Full, Loss = Loss.Absolute(loss) };

    public static Problem Written(string? objective, double[] start, params string[] rules)
    {
        var problem = new Problem();
        foreach (var (j, value) in start.Index())
        {
            problem.Variable("xyz"[j].ToString(), value);
        }

        if (objective is not null)
        {
            problem.Minimize(objective);
        }

        foreach (var (k, rule) in rules.Index())
        {
            problem.Require($"c{k + 1}", rule);
        }

        return problem;
    }

    public static Problem BlackBox(Func<double, double, double> objective, double x, double y)
    {
        var problem = new Problem();
        var (first, second) = (problem.Variable("x", x), problem.Variable("y", y));
        problem.Minimize(design => objective(design[first], design[second]));
        return problem;
    }

    public static double Rosenbrock(double x, double y) => (100 * Math.Pow(y - (x * x), 2)) + Math.Pow(1 - x, 2);

    public static Problem Valley(bool isBlackBox) =>
        isBlackBox ? BlackBox(Rosenbrock, -1.2, 1) : Written("100 * (y - x^2)^2 + (1 - x)^2", [-1.2, 1]);

    /// <summary>The least x + y with x y at least 1.</summary>
    public static Problem Corner(bool isBlackBox)
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", 3, min: 0.1), problem.Variable("y", 2, min: 0.1));
        if (isBlackBox)
        {
            problem.Minimize(design => design[x] + design[y]);
            problem.Require("area", design => design[x] * design[y], atLeast: 1);
            return problem;
        }

        problem.Minimize("x + y");
        problem.Require("area", "x * y >= 1");
        return problem;
    }
}
