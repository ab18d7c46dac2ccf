using Leeway.Formulas;
using Leeway.Numerics;

namespace Leeway.Tests.Formulas;

public class ConvexityTests
{
    /// <summary>x and y run from 1 to 5, and z from -2 to 2. A geometric program has no z.</summary>
    [Theory]
    [InlineData("3 * x - y / 2 + z", "x == 2 * y", "Linear")]
    [InlineData("(x - z)^2 + exp(y) - log(x) + 1 / y", "hypot(x, z) + abs(z) <= sqrt(y)", "Convex")]
    [InlineData("max(x, z^4) + 2^z", "min(x, y) >= x^1.5", "Convex")]
    [InlineData("x * y + 3 / x", "x^2 / y + 1 <= 4 * sqrt(x * y)", "Geometric")]
    [InlineData("-(x * y)", "x * y^2 == 4", "Geometric")]
    [InlineData("z^3", "x <= y", "None")]
    [InlineData("1 / z", "x <= y", "None")]
    [InlineData("(z^2 - 1)^2", "x <= y", "None")]
    [InlineData("z", "z^2 == 1", "None")]
    [InlineData("z", "z^2 >= 1", "None")]
    [InlineData("x * y", "x + y >= 4", "None")]
    [InlineData("x * y - x", "x <= y", "None")]
    [InlineData("-(x^2 + y)", "x <= y", "None")]
    public void The_form_of_a_problem_is_found(string objective, string rule, string form)
    {
        var problem = new Problem();
        Enclosure[] box = [new(1, 5), new(1, 5), new(-2, 2)];
        "xyz".Zip(box).ToList().ForEach(pair => problem.Variable($"{pair.First}", 1, pair.Second.Low, pair.Second.High));
        problem.Minimize(objective);
        problem.Require("rule", rule);
        var tape = ((TapeFunction)ProblemCompiler.Compile(problem).Responses).Tape;
        var hasZ = (objective + rule).Contains('z');

        Assert.Equal(form, Convexity.Of(tape, [false, rule.Contains("==")], box, column => column < 2 || hasZ).ToString());
    }
}
