using Leeway.Tests.Methods.Mixtures;

namespace Leeway.Tests.Analysis.Ranges;

/// <summary>The cost is the squared distance from a target blend, so every range has a closed form.</summary>
public class MixtureLeewayTests
{
    private const double Allowed = 0.01;

    private static readonly SolveOptions Full = new() { Depth = Depth.Full, Loss = Loss.Absolute(Allowed) };

    public static TheoryData<bool> Hidden => [false, true];

    [Theory]
    [MemberData(nameof(Hidden))]
    public void A_fraction_alone_rescales_the_others(bool hidden)
    {
        var leeway = Blending([0.5, 0.3, 0.2], hidden).Solve(Full).Leeway;

        // As f0 rises by 1, f1 and f2 fall by 0.6 and 0.4.
        var reach = Math.Sqrt(Allowed / (1 + 0.36 + 0.16));
        Assert.Equal(reach, leeway.Alone["f0"].Predicted!.Value, 1e-3 * reach);
        AssertEnd(0.5 + reach, Limit.Loss, leeway.Alone["f0"].High);
        AssertEnd(0.5 - reach, Limit.Loss, leeway.Alone["f0"].Low);
    }

    [Theory]
    [MemberData(nameof(Hidden))]
    public void Ridges_and_readjusted_ranges_lie_in_the_mixture(bool hidden)
    {
        var leeway = Blending([0.5, 0.3, 0.2], hidden).Solve(Full).Leeway;

        // The acceptable blends are a disc, on which a fraction is greatest when the other two give way equally.
        Assert.Equal(2, leeway.Ridges.Count);
        Assert.All(leeway.Ridges, ridge => Assert.Equal(0, ridge.Step.Values.Sum(), 1e-12));
        Assert.All(leeway.Ridges, ridge => Assert.Equal(Allowed, ridge.Step.Values.Sum(part => part * part), 1e-5));
        Assert.All(leeway.Ridges, ridge => Assert.Equal(1, ridge.Forward!.Value!.Value, 3e-3));
        AssertEnd(0.2 + Math.Sqrt(Allowed / 1.5), Limit.Loss, leeway.Readjusted["f2"].High);
        AssertEnd(0.5 - Math.Sqrt(Allowed / 1.5), Limit.Loss, leeway.Readjusted["f0"].Low);
        Assert.Equal(1, leeway.Readjusted["f2"].High!.At!.Values.Sum(), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Hidden))]
    public void The_box_leaves_the_largest_fraction_as_the_balance(bool hidden)
    {
        var leeway = Blending([0.5, 0.3, 0.2], hidden).Solve(Full).Leeway;

        // At the worst corner both rise by h, and the balance falls by 2 h.
        Assert.Equal(["f1", "f2"], leeway.Box.Keys);
        Assert.All(leeway.Box.Values, side => Assert.Equal(2 * Math.Sqrt(Allowed / 6), side.High - side.Low, 2e-3));
        Assert.Contains(leeway.Notes, note => note.StartsWith("f0 has no side in the box", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fraction_with_a_set_tolerance_is_not_the_balance()
    {
        var options = Full with { BoxTolerances = new Dictionary<string, double> { ["f0"] = 0.01 } };

        var box = Blending([0.5, 0.3, 0.2], hidden: false).Solve(options).Leeway.Box;

        Assert.Equal(["f0", "f2"], box.Keys);
        Assert.Equal(0.02, box["f0"].High - box["f0"].Low, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Hidden))]
    public void Ranges_end_at_the_edge_of_the_mixture_and_at_its_rules(bool hidden)
    {
        var problem = Blending([0.5, 0.3, 0.2], hidden, least: 0.19);
        problem.Require("cap", "f1 <= 0.32");

        var leeway = problem.Solve(Full).Leeway;

        // f2 is diluted to 0.19 when f0 reaches 0.525, and f1 is concentrated to 0.32 when f0 is down to 7 / 15.
        AssertEnd(0.525, Limit.Constraint, leeway.Alone["f0"].High, "blend");
        AssertEnd(7.0 / 15, Limit.Constraint, leeway.Alone["f0"].Low, "cap");
        AssertEnd(0.19, Limit.Bound, leeway.Alone["f2"].Low);
        Assert.InRange(leeway.Readjusted["f0"].High!.Value!.Value, 0.57, 0.58);
        Assert.InRange(leeway.Box["f1"].High, 0.3, 0.32);
    }

    [Theory]
    [MemberData(nameof(Hidden))]
    public void A_fixed_ratio_moves_as_one_and_a_fixed_fraction_not_at_all(bool hidden)
    {
        var problem = Blending([0.3, 0.15, 0.45, 0.1], hidden);
        problem.Require("ratio", "f0 == 2 * f1");
        problem.Require("set", "f3 == 0.1");

        var leeway = problem.Solve(Full).Leeway;

        // The only move is (2, 1, -3, 0).
        AssertEnd(0.15 + Math.Sqrt(Allowed / 14), Limit.Loss, leeway.Alone["f1"].High);
        AssertEnd(0.1, Limit.Constraint, leeway.Alone["f3"].High, "set");
        Assert.Equal(0, leeway.Alone["f3"].Predicted);
        Assert.Single(leeway.Box);
    }

    [Theory]
    [MemberData(nameof(Hidden))]
    public void Absent_ingredients_share_what_a_pure_one_gives_up(bool hidden)
    {
        var leeway = Blending([1.2, 0, 0], hidden).Solve(Full).Leeway;

        // Giving up t loses 0.4 t + 1.5 t².
        AssertEnd(1 - ((Math.Sqrt(0.16 + (6 * Allowed)) - 0.4) / 3), Limit.Loss, leeway.Alone["f0"].Low);
        AssertEnd(1, Limit.Bound, leeway.Alone["f0"].High);
        AssertEnd((Math.Sqrt(0.16 + (8 * Allowed)) - 0.4) / 4, Limit.Loss, leeway.Alone["f1"].High);
    }

    [Fact]
    public void What_a_formula_does_off_the_mixture_changes_nothing()
    {
        var plain = Blending([0.5, 0.3, 0.2], hidden: false).Solve(Full).Leeway;
        var tilted = Blending([0.5, 0.3, 0.2], hidden: false, extra: " + (f0 + f1 + f2 - 1) * (7 + 30 * f0)").Solve(Full).Leeway;

        Assert.All(plain.Alone, pair => Assert.Equal(pair.Value.Predicted!.Value, tilted.Alone[pair.Key].Predicted!.Value, 1e-8));
        Assert.All(plain.Readjusted, pair =>
            Assert.Equal(pair.Value.Low!.Value!.Value, tilted.Readjusted[pair.Key].Low!.Value!.Value, 1e-6));
        Assert.Equal(plain.Ridges[0].Curvature, tilted.Ridges[0].Curvature, 1e-7);
    }

    [Fact]
    public void Every_corner_of_the_box_on_a_creased_surface_is_an_acceptable_blend()
    {
        var surface = Surface.Random(4, size: 3, creases: 1);

        var result = surface.Pose().Problem.Solve(new() { Depth = Depth.Full });

        var sides = result.Leeway.Box.ToList();
        Assert.Equal(2, sides.Count);
        Assert.All(Enumerable.Range(0, 4), corner =>
        {
            var at = sides.Select((side, k) =>
                (side.Key, Value: ((corner >> k) & 1) == 0 ? side.Value.Low : side.Value.High)).ToDictionary();
            var x = Array.ConvertAll(surface.Names, name => at.GetValueOrDefault(name, 1 - at.Values.Sum()));
            Assert.InRange(surface.Height(x), result.Objective!.Value - result.Leeway.Loss!.Value, Surface.Top);
        });
    }

    private static void AssertEnd(double value, Limit limit, RangeEnd? end, string? constraint = null)
    {
        Assert.Equal((limit, constraint), (end?.Limit, end?.Constraint));
        Assert.Equal(value, end!.Value!.Value, 4e-4);
    }

    /// <summary>The last fraction may have a minimum.</summary>
    private static Problem Blending(double[] target, bool hidden, double least = 0, string extra = "")
    {
        var (problem, names) = (new Problem(), target.Select((_, k) => $"f{k}").ToArray());
        problem.Mixture("blend", [.. names.Select(name => problem.Variable(name, 1, min: name == names[^1] ? least : 0))]);
        if (hidden)
        {
            var model = new RecordingModel(names, ["cost"], x => [x.Zip(target, (a, b) => (a - b) * (a - b)).Sum()]);
            problem.Model("m", model, names.ToDictionary(name => name));
        }

        var formula = string.Join(" + ", target.Select((share, k) => FormattableString.Invariant($"(f{k} - {share})^2")));
        problem.Minimize("1 + " + (hidden ? "m.cost" : formula) + extra);
        return problem;
    }
}
