using Leeway.Aerospace.Rocket;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

public class SmoothnessTests
{
    private const int WithDerivatives = 11;

    [Theory]
    [InlineData("O2(L) H2(L)", "0.85 0.15 7e6 40")]
    [InlineData("O2(L) H2(L)", "6 1 7e6 1e5", Expansion.Equilibrium, NozzleEnd.Pressure)]
    [InlineData("O2(L) RP-1", "0.7 0.3 7e6 16", Expansion.Frozen)]
    [InlineData("O2(L) RP-1", "0.45 0.55 7e6 8", Expansion.Frozen)]
    [InlineData("O2(L) RP-1", "0.45 0.55 7e6 1e5", Expansion.Frozen, NozzleEnd.Pressure)]
    [InlineData("O2(L) CH4(L)", "0.5 0.5 7e6 40")]
    [InlineData(Composite, "0.68 0.12 0.2 7e6 10")]
    [InlineData("O2(L) H2(L) AL(cr)", "0.41 0.24 0.35 7e6 40")]
    [InlineData("N2H4(L) Be(a) H2O2(L)", "0.536 0.134 0.33 2e7 100")]
    public void Derivatives_agree_with_differences(string names, string inputs, Expansion expansion = default, NozzleEnd end =
        default) =>
        AssertSlopes(Model(names, expansion, end), Numbers(inputs));

    [Fact]
    public void Derivatives_hold_where_the_throat_is_a_corner()
    {
        var model = Model("O2(L) H2(L) AL(cr)");
        var corners = Enumerable.Range(0, 200).Select(k => new[] { 0.38 + k * 3e-4, 0.24, 0.35, 7e6, 40 })
            .Where(inputs => model.Burn(inputs[..3], 7e6, 40).Throat is { } throat && Math.Abs(throat.Temperature - 2327) < 1e-3
                && throat.MoleFractions.GetValueOrDefault("AL2O3(a)") < 1e-7).ToList();

        Assert.NotEmpty(corners);
        AssertSlopes(model, corners[corners.Count / 2]);
    }

    [Fact]
    public void An_ingredient_at_zero_has_derivatives_unless_it_brings_a_new_element()
    {
        var model = Model("O2(L) CH4(L) C2H5OH(L) AL(cr)");

        var slopes = model.Run(0.77, 0.23, 0, 0, 7e6, 40).Derivatives!;

        var rise = model.Output("isp", 0.77, 0.23, 1e-5, 0, 7e6, 40) - model.Output("isp", 0.77, 0.23, 0, 0, 7e6, 40);
        AssertClose(rise / 1e-5, slopes[2], 1e-3);
        Assert.True(double.IsNaN(slopes[3]));
    }

    /// <summary>Over so short a line, third differences are all noise. The mixture method's report allows 0.0005 s.</summary>
    [Theory]
    [InlineData("O2(L) H2(L)", "0.85 0.15 7e6 40")]
    [InlineData("O2(L) RP-1", "0.45 0.55 7e6 20")]
    [InlineData(Composite, "0.68 0.12 0.2 7e6 10")]
    public void The_impulse_is_smooth(string names, string start)
    {
        var (model, inputs) = (Model(names), Numbers(start));

        AssertSmooth(change => model.Output("isp_vacuum", [inputs[0] + change, .. inputs[1..]]));
    }

    [Fact]
    public void Threads_may_share_a_model()
    {
        var model = Model(Composite);
        double Impulse(int k) => model.Output("isp", 0.5 + k / 1000.0, 0.14, 0.18, 7e6, 20);
        var together = new double[300];

        Parallel.For(0, together.Length, k => together[k] = Impulse(k));

        Assert.All(together, (impulse, k) => AssertClose(Impulse(k), impulse, 1e-9));
    }

    [Fact]
    public void Derivatives_hold_with_ions() =>
        AssertSlopes(new(Ingredients("F2(L) Li(cr)"), new() { Ions = true }), [0.75, 0.25, 7e6, 10]);

    [Theory]
    [InlineData(NozzleEnd.AreaRatio, 16)]
    [InlineData(NozzleEnd.Pressure, 6e4)]
    public void Ambient_and_density_impulses_have_exact_derivatives(NozzleEnd end, double exit)
    {
        var options = new RocketOptions { End = end, SubsonicAreaRatio = 2, AmbientPressure = 0, Densities = [1141, 810] };
        var model = new RocketPerformance(Ingredients("O2(L) RP-1"), options);

        AssertSlopes(model, [2.4, 1, 7e6, exit, 2, 101325], Enumerable.Range(model.Outputs.Count - 6, 6));
    }

    /// <summary>These have their slopes from differences, so they need to be smooth all the more.</summary>
    [Theory]
    [MemberData(nameof(FurtherOptionTests.Layouts), MemberType = typeof(FurtherOptionTests))]
    public void The_impulse_is_smooth_with_the_further_options(string layout)
    {
        var model = new RocketPerformance(Ingredients("O2(L) RP-1"), FurtherOptionTests.Options(layout));

        AssertSmooth(change => model.Burn([0.7 + change, 0.3], 7e6, 20).VacuumIsp);
    }

    private static void AssertSmooth(Func<double, double> impulseAt)
    {
        var (impulses, random) = (new double[200], new Random(1));
        foreach (var k in Enumerable.Range(0, impulses.Length).OrderBy(_ => random.Next()))
        {
            impulses[k] = impulseAt(1e-5 * k);
        }

        Assert.All(Enumerable.Range(0, impulses.Length - 3), k =>
            Assert.Equal(0, impulses[k + 3] - 3 * impulses[k + 2] + 3 * impulses[k + 1] - impulses[k], 1e-6));
    }

    private static void AssertSlopes(RocketPerformance model, double[] inputs, IEnumerable<int>? outputs = null)
    {
        const double Step = 3e-5;
        var answer = model.Run(inputs);
        for (var input = 0; input < inputs.Length; input++)
        {
            IReadOnlyList<double> Scaled(double factor) =>
                model.Run([.. inputs.Select((x, i) => i == input ? x * factor : x)]).Outputs;
            var (up, down) = (Scaled(1 + Step), Scaled(1 - Step));
            foreach (var output in outputs ?? Enumerable.Range(0, WithDerivatives))
            {
                var exact = answer.Derivatives![output * inputs.Length + input] * inputs[input] / answer.Outputs[output];
                Assert.Equal(Math.Log(up[output] / down[output]) / (2 * Step), exact, 2e-5);
            }
        }
    }
}
