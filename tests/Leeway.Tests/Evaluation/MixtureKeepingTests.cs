using CsCheck;
using Leeway.Numerics;
using Leeway.Search.Plans;
using Leeway.Tests.Methods.Mixtures;

namespace Leeway.Tests.Evaluation;

/// <summary>No method, and no part of the analysis, shows a model a design that is off its mixture.</summary>
public class MixtureKeepingTests
{
    /// <summary>The one-shot method refuses mixtures.</summary>
    public static MatrixTheoryData<string, Depth> Runs =>
        new(MethodTable.Names.Except(["one-shot", "levenberg-marquardt"]), Enum.GetValues<Depth>());

    [Theory]
    [MemberData(nameof(Runs))]
    public void Every_evaluation_keeps_the_sum_the_bounds_and_the_rules(string method, Depth depth) =>
        Gen.Int[0, 1_000_000].ForAll(3, drawn => Check(method, depth, drawn + (int)depth));

    private static void Check(string method, Depth depth, int seed)
    {
        var random = new SeededGenerator((ulong)seed);
        var surface = Surface.Random(seed, size: 4 + (seed % 2), creases: seed % 3 / 2, absent: seed % 5 / 3);
        var (least, cap, hasRatio) = (random.Between(0, 0.3), random.Between(0.3, 0.7), seed % 7 < 3);
        var model = new RecordingModel(surface.Names, ["height"], x => [surface.Height(x)]);
        var problem = new Problem();
        var part = method == "multilevel" ? problem.Subsystem("part") : problem;
        part.Mixture("blend", [.. surface.Names.Select((name, k) =>
            part.Variable(name, Math.Max(0, random.Between(-30, 70)), min: k == 3 ? least : 0, max: k == 2 ? 0.4 : 1))]);
        part.Model("m", model, surface.Names.ToDictionary(name => name));
        part.Require("cap", FormattableString.Invariant($"f1 + f2 <= {cap:R}"));
        part.Require("ratio", hasRatio ? "f0 == 2 * f1" : "f0 <= 3 * f1");
        if (part != problem)
        {
            problem.Variable("promised", 100);
            part.Require("kept", "m.height >= promised");
        }

        problem.Maximize(part == problem ? "m.height" : "promised");

        problem.Solve(new() { Method = method, Depth = depth, MaxEvaluations = 1500 });

        Assert.InRange(model.Requests.Count, 5, int.MaxValue);
        Assert.All(model.Requests, x =>
        {
            Assert.Equal(1, x.Sum(), 1e-13);
            Assert.True(x.Min() >= 0 && x[3] >= least && x[2] <= 0.4 && x[1] + x[2] <= cap + 1e-13);
            Assert.InRange(hasRatio ? Math.Abs(x[0] - (2 * x[1])) : x[0] - (3 * x[1]), -3, 1e-13);
        });
    }
}
