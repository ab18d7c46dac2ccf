using Leeway.Studies.Tests.Programs;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tests;

public class StudyMutationTests
{
    private const string Plain = """
        title = "Rod"
        maximize = "x * y - 0.1 * hypot(x, y)"
        [variables]
        x = { start = 1, min = 0, max = 4, unit = "m" }
        y = 2.5
        [parameters]
        p = 3e0
        [define]
        area = "pi * x^2 / 4"
        [constraints]
        a = "area + y <= p"
        b = { rule = "-1 <= x - y <= 1", tolerance = 1e-3 }
        [solve]
        method = "auto"
        [leeway]
        loss = "1%"
        box.x = { weight = 2 }
        """;

    private const string Nested = """
        minimize = "sum(x[i]^2 for i in 1..n) + y + part.t"
        parameters.n = 3
        [variables]
        x = { size = "n", start = "i / n", min = 0 }
        y = { start = 0.2, min = 0.1 }
        z = 0.8
        [mixtures]
        blend = ["y", "z"]
        [constraints]
        c = { rule = "x[i] + 1 <= x[i + 1]", each = "i in 1..n - 1" }
        [subsystems.part]
        variables.t = { start = 1, min = 0 }
        constraints.d = "t >= x[1] + z"
        """;

    [Fact]
    public Task A_damaged_study_gives_a_result_or_a_refusal_with_its_place() => Mutations.Run([Plain, Nested], 2000, bytes =>
    {
        try
        {
            var study = Sample.Read(TextFile.Decode(bytes));
            var result = study.Solve(study.Options with { MaxEvaluations = 12, Depth = Depth.Predict });
            return result.ToJson().Length > 0;
        }
        catch (StudyException error)
        {
            Assert.Matches(@"^s\.toml:\d+:\d+: \S", error.Message);
            Assert.InRange(error.Message.Length, 20, 1000);
            return false;
        }
    });

    [Fact]
    public Task A_damaged_formula_gives_a_value_or_a_refusal() => Mutations.Run(
        ["-x^2 + 3.5e-1 * (y - 1) / sqrt(abs(x) + 1) <= 4", "0 <= max(x, y, 2) ** -atan2(y, x) <= sum(v[k] * k for k in 1..3)"],
        2000,
        bytes =>
        {
            var problem = new Problem();
            problem.Variable("x", 1);
            problem.Variable("y", 2);
            problem.VariableArray("v", [1, 2, 3]);
            try
            {
                problem.Require("c", TextFile.Decode(bytes));
                return problem.Evaluate().Constraints.Count == 1;
            }
            catch (ProblemException error)
            {
                Assert.StartsWith("constraints.c", error.Message, StringComparison.Ordinal);
                Assert.InRange(error.Message.Length, 20, 1000);
                return false;
            }
        });
}
