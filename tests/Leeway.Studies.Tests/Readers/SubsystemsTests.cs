namespace Leeway.Studies.Tests.Readers;

public class SubsystemsTests
{
    [Fact]
    public void A_bare_name_is_found_in_the_subsystem_and_then_in_its_ancestors()
    {
        var design = Sample.Read("""
            parameters = { a = 1, b = 2, c = 3 }
            define.total = "wing.spar.all + tail.y"
            subsystems.wing.parameters.b = 20
            subsystems.wing.subsystems.spar = { variables.c = 300, define.all = "a + b + c" }
            subsystems.tail = { variables.x = "2 * c", define.y = "x + wing.spar.c", constraints.low = "y <= 1" }
            """).Evaluate();

        Assert.Equal((321, 306, 627), (design.Outputs["wing.spar.all"], design.Outputs["tail.y"], design.Outputs["total"]));
        Assert.Equal(["wing.spar.c", "tail.x"], design.Variables.Keys);
        Assert.False(design.Constraints["tail.low"].Met);
    }

    [Fact]
    public void Copies_are_declared_once_and_solve_all_in_one()
    {
        var overrides = new StudyOverrides { Set = new Dictionary<string, double> { ["n"] = 3, ["bay[2].rib[1].floor"] = 7 } };
        var result = Sample.Read("""
            minimize = "sum(sum(bay[k].rib[j].t for j in 1..k) for k in 1..n)"
            parameters.n = 2
            solve.method = "sqp"
            [subsystems.bay]
            each = "k in 1..n"
            [subsystems.bay.subsystems.rib]
            each = "j in 1..k"
            parameters.floor = 0
            variables.t = { start = "k + j", min = 0 }
            constraints.stiff = "t^2 >= (k * j + floor)^2"
            """, overrides).Solve();

        Assert.Equal(Status.Optimal, result.Status);
        Assert.Equal(1 + (9 + 4) + (3 + 6 + 9), result.Objective!.Value, 1e-6);
        Assert.Equal(9, result.Variables["bay[2].rib[1].t"], 1e-6);
    }

    [Fact]
    public void A_subsystem_that_is_like_another_takes_all_that_it_does_not_state()
    {
        var overrides = new StudyOverrides { Set = new Dictionary<string, double> { ["tail.load"] = 5 } };
        var result = Sample.Read("""
            minimize = "left.spar.t + right.spar.t + tail.spar.t + left.w + right.w + tail.w"
            [subsystems.left]
            parameters = { load = 4, floors = [1, 2] }
            variables.w = { start = "10 * load", min = "load" }
            subsystems.spar = { variables.t = 9, constraints.strong = "t >= load * floors[2]" }
            [subsystems.right]
            like = "left"
            parameters.load = 3
            [subsystems.tail]
            like = "right"
            constraints.wide = "w >= 7"
            """, overrides).Solve();

        Assert.Equal((8 + 4) + (6 + 3) + (10 + 7), result.Objective!.Value, 1e-6);
        Assert.Equal(6, result.Variables["right.spar.t"], 1e-6);
        Assert.Equal(["tail.wide"], result.Constraints.Keys.Where(name => name.EndsWith("wide", StringComparison.Ordinal)));
    }

    [Fact]
    public void Every_setting_of_the_multilevel_method_is_read()
    {
        var settings = Sample.Read("""
            [solve.multilevel]
            cumulative = "squared"
            decrements = 7
            equalities = "relaxed"
            curvature = false
            asynchronous = true
            move_limit = 0.1
            tolerance = 1e-4
            max_cycles = 30
            """).Options.Multilevel;

        Assert.Equal(
            new()
            {
                Cumulative = CumulativeConstraint.Squared,
                Decrements = 7,
                RelaxEqualities = true,
                Curvature = false,
                Asynchronous = true,
                MoveLimit = 0.1,
                Tolerance = 1e-4,
                MaxCycles = 30,
            },
            settings);
    }

    [Theory]
    [InlineData("solve.multilevel.§decrements = 3", "needs cumulative = ")]
    [InlineData("subsystems.a.subsystems.b.define.y = '§nope'", "in subsystem a.b: ")]
    [InlineData("subsystems.a.define.y = '§b.z'\nsubsystems.b.define.z = 'a.y'", "cycle a.y -> b.z -> a.y")]
    [InlineData("variables.x = { size = 2, start = 1 }\nsubsystems.a = { each = 'k in 1..3', define.y = '§x[k]' }",
        "in subsystem a[3]: ")]
    [InlineData("subsystems.a.§minimize = '1'", "a subsystem has no objective")]
    [InlineData("subsystems.a.§variabels.x = 1", "did you mean 'variables'")]
    [InlineData("subsystems.a.method = §'multilevel'", "a subsystem cannot use the method 'multilevel'")]
    [InlineData("subsystems.a.like = §'a'", "stated above this one")]
    [InlineData("subsystems.wing = {}\nsubsystems.b.like = §'wng'", "did you mean 'wing'")]
    [InlineData("subsystems.a.define.y = '1'\nsubsystems.b = { like = 'a', define = §3 }", "must be a table")]
    [InlineData("parameters.x = [1]\nsubsystems.a = { parameters.k = 1, define.y = '§x[k]' }\n"
        + "subsystems.b = { like = 'a', parameters.k = 2 }", "in subsystem b: ")]
    [InlineData("subsystems.a = §3", "must be a table")]
    [InlineData("subsystems.§'a b'.variables.x = 1", "a b")]
    [InlineData("subsystems.§a.each = 'k in 1..200000'", "too many subsystems")]
    public void Mistakes_name_their_place(string marked, string cause) => Sample.AssertRefused(marked, cause);
}
