namespace Leeway.Studies.Tests.Readers;

public class OverrideTests
{
    private const string Text = "parameters.load = 5\n[variables]\nspan = { start = 1, min = 0, max = 4 }\ndepth = 2";

    [Fact]
    public void Set_changes_a_parameter_or_holds_a_variable_and_start_moves_one()
    {
        var problem = Sample.Read(Text, new() { Set = Values(("load", 7), ("span", 3)), Start = Values(("depth", -1)) }).Problem;

        Assert.Equal(7, problem.Parameters[0].Value);
        Assert.Equal(
            [(3, 3, 3), (-1, double.NegativeInfinity, double.PositiveInfinity)],
            problem.Variables.Select(variable => (variable.Start, variable.Min, variable.Max)));
    }

    [Theory]
    [InlineData("laod", "did you mean 'load'?")]
    [InlineData("span", "above its max of 4")]
    public void A_set_that_does_not_fit_is_refused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<StudyException>(() => Sample.Read(Text, new() { Set = Values((name, 9)) })).Cause);

    [Theory]
    [InlineData("spam", "did you mean 'span'?")]
    [InlineData("load", "it is a parameter")]
    public void A_start_that_does_not_fit_is_refused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<StudyException>(() => Sample.Read(Text, new() { Start = Values((name, 9)) })).Cause);

    private static Dictionary<string, double> Values(params (string, double)[] pairs) => pairs.ToDictionary();
}
