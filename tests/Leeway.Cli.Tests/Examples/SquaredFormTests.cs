namespace Leeway.Cli.Tests.Examples;

/// <summary>The report's own cumulative constraint, on its three examples and on two problems with lateral couplings.</summary>
public class SquaredFormTests
{
    private const string Sellar = """
        minimize = "x^2 + z2 + one.y + exp(-two.y)"
        variables.z1 = { start = 5, min = -10, max = 10 }
        variables.z2 = { start = 2, min = 0, max = 10 }
        variables.x = { start = 1, min = 0, max = 10 }
        [subsystems.one]
        variables.y = { start = 10, min = 0.1 }
        constraints = { state = "y == z1^2 + z2 + x - 0.2 * two.y", floor = "y >= 3.16" }
        [subsystems.two]
        variables.y = 10
        constraints = { state = "y == sqrt(one.y) + z1 + z2", ceiling = "y <= 24" }
        """;

    /// <summary>Its rotor misses several assumed values at once, so its sum of squares is far from linear.</summary>
    private const string Quadcopter = """
        minimize = "mass"
        parameters = { payload = 2, minutes = 30 }
        variables.mass = { start = 4.48, min = 2.0, max = 40.0 }
        constraints.sum = "mass >= payload + 4 * (rotor.mass + motor.mass + arm.mass) + battery.mass"
        [subsystems.rotor]
        variables.radius = { start = 0.14474, min = 0.08, max = 0.6 }
        variables.tip = { start = 200, min = 50.0, max = 200.0 }
        variables.solidity = { start = 0.10935, min = 0.05, max = 0.25 }
        define.thrust = "9.81 * (payload + 4 * (rotor.mass + motor.mass + arm.mass) + battery.mass) / 4"
        define.disc = "pi * radius^2"
        define.power = "1.15 * thrust^1.5 / sqrt(2.45 * disc) + 1.225 * disc * solidity * 0.02 * tip^3 / 8"
        define.torque = "power * radius / tip"
        define.mass = "30 * solidity * radius^3"
        constraints.stall = "thrust / (1.225 * disc * tip^2 * solidity) <= 0.1"
        [subsystems.motor]
        variables.d = { start = 0.090133, min = 0.02, max = 0.15 }
        variables.l = { start = 0.018863, min = 0.005, max = 0.06 }
        define.mass = "4000 * d^2 * l + 0.02"
        define.loss = "4e-6 * rotor.torque^2 / (d^4 * l)"
        constraints.heat = "loss <= 4000 * (pi * d * l + d^2)"
        constraints.shape = "d <= 5 * l"
        [subsystems.arm]
        variables.d = { start = 0.014685, min = 0.008, max = 0.06 }
        variables.t = { start = 0.0014887, min = 0.0005, max = 0.004 }
        define.length = "1.5 * rotor.radius"
        define.mass = "1600 * pi * d * t * length + 0.04"
        constraints.stress = "3 * rotor.thrust * length / (pi * d^2 * t / 4) <= 2e8"
        define.spring = "3 * 7e10 * pi * d^3 * t / 8 / length^3"
        constraints.ring = "spring >= (rotor.mass + motor.mass) * (1.3 * rotor.tip / rotor.radius)^2"
        [subsystems.battery]
        variables.mass = { start = 3.1504, min = 0.2, max = 20.0 }
        constraints.energy = "180 * 0.8 * mass >= 4 * (rotor.power + motor.loss) * minutes / 60"
        """;

    [Fact]
    public void The_portal_frame_ends_at_its_lightest_known_optimum()
    {
        var result = BySquares(Example("portal-frame"));

        // The least of 60 runs of SciPy's SLSQP on a separate statement of the frame.
        Assert.Equal("optimal", result.Text("status"));
        Assert.Equal(85_054.88, result.Number("objective"), 0.1);
    }

    [Fact]
    public void Sellar_s_problem_ends_at_its_published_optimum() =>
        Assert.Equal(3.18339, BySquares(Sellar).Number("objective"), 1e-5);

    [Theory]
    [InlineData("wing-fuselage")]
    [InlineData("transport-aircraft")]
    public void An_example_ends_at_its_all_in_one_optimum(string name) => AssertSameOptimum(Example(name));

    [Fact]
    public void The_quadcopter_ends_at_its_all_in_one_optimum_without_crawling() => AssertSameOptimum(Quadcopter);

    private static void AssertSameOptimum(string study)
    {
        var (expected, found) = (Tool.RunText("run", study, "--method", "sqp", "--depth", "none", "--json"), BySquares(study));

        Assert.Equal(("optimal", "optimal"), (expected.Text("status"), found.Text("status")));
        Assert.Equal(1, found.Number("objective") / expected.Number("objective"), 1e-6);
        Assert.InRange(found.Number("iterations"), 1, 40);
    }

    private static string Example(string name) => File.ReadAllText(Path.Combine(Tool.Repository, "examples", $"{name}.toml"));

    private static Printed BySquares(string study) => Tool.RunText(
        "run", study + "\n[solve.multilevel]\ncumulative = 'squared'", "--method", "multilevel", "--depth", "none", "--json");
}
