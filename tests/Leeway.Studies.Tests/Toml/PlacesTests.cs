namespace Leeway.Studies.Tests.Toml;

public class PlacesTests
{
    [Theory]
    [InlineData("minimize = \"2 * §widht\"")]
    [InlineData("minimize = '2 * §widht'")]
    [InlineData("minimize = \"\\t2 \\u002A\\U00000020\\n§widht\"")]
    [InlineData("minimize = \"\"\"\n  2 *\n  §widht\"\"\"")]
    [InlineData("minimize = \"\"\"\\\n  2 * \\  \n\n    §widht\"\"\"")]
    [InlineData("minimize = '''\n2 +\n§widht'''")]
    [InlineData("define.a = \"1 + §widht\"")]
    [InlineData("constraints.c = \"1 <= §widht\"")]
    [InlineData("constraints = { \"🙂\" = { tolerance = 1, rule = \"1 <= §widht\" } }")]
    public void A_fault_in_a_formula_is_found_in_any_kind_of_string(string marked) =>
        Sample.AssertRefused("variables.width = 1\n" + marked, "'width'");

    [Fact]
    public void A_cycle_is_placed_on_one_of_its_definitions()
    {
        var error = Assert.Throws<StudyException>(
            () => Sample.Read("variables.x = 1\n[define]\na = 'b + x'\nb = 'a'").Evaluate());

        Assert.InRange(error.Line ?? 0, 3, 4);
    }

    [Fact]
    public void Crossed_bounds_are_placed_on_their_variable() =>
        Assert.Equal(
            3, Assert.Throws<StudyException>(() => Sample.Read("[variables]\na = 1\nx = { start = 1, min = 2, max = 0 }")).Line);

    [Fact]
    public void An_unknown_method_is_placed_in_the_file_only_if_the_file_names_it()
    {
        var study = Sample.Read("minimize = 'x^2'\nvariables.x = 1\n[solve]\nmethod = 'spq'");

        Assert.Equal(4, Assert.Throws<StudyException>(() => study.Solve()).Line);
        Assert.Throws<ProblemException>(() => study.Solve(study.Options with { Method = "simplex" }));
    }
}
