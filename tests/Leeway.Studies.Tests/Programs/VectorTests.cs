using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Files;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tests.Programs;

public class VectorTests
{
    private static readonly Signature Inputs = new([("t", 3), ("p", null)]), Outputs = new([("w", null), ("s", 2)]);

    [Fact]
    public void An_array_is_sent_as_a_list() =>
        Assert.Equal("""{"inputs": {"t": [1.0, 2.0, 3.0], "p": 4.0}}""", Protocol.Request(Inputs, [1, 2, 3, 4]));

    [Fact]
    public void A_number_that_is_named_like_an_element_stays_a_number() =>
        Assert.Equal("""{"inputs": {"t[1]": 1.0}}""", Protocol.Request(["t[1]"], [1]));

    [Fact]
    public void Derivatives_have_a_row_for_each_element()
    {
        const string Blocks = """{"w": {"t": [1, 2, 3]}, "s": {"t": [[4, null, 6], null], "p": [7, 8]}}""";
        var answer = Protocol.Read($$"""{"outputs": {"s": [2, 3], "w": 1}, "derivatives": {{Blocks}}}""", Inputs, Outputs);

        Assert.Equal([1, 2, 3], answer.Outputs);
        Assert.Equal([1, 2, 3, double.NaN, 4, double.NaN, 6, 7, double.NaN, double.NaN, double.NaN, 8], answer.Derivatives);
    }

    [Theory]
    [InlineData("""{"w": 1, "s": [1, 2, 3]}""", "its output 's' is a list of 3, not of 2")]
    [InlineData("""{"w": 1, "s": 2}""", "not a list of 2")]
    [InlineData("""{"w": 1, "s": [1, NaN]}""", "'s[2]' is 'NaN'")]
    [InlineData("""{"w": 1, "s": [[1], [2]]}""", "one flat list")]
    [InlineData("""{"w": [1, 2], "s": [1, 2]}""", "add sizes = { w = 2 }")]
    [InlineData("""{"w": 1, "s": [1, 2]}, "derivatives": {"s": {"t": [[1, 2], [3, 4], [5, 6]]}}""", "a list of 3, not of 2")]
    public void A_reply_of_another_shape_fails(string outputs, string cause) =>
        Assert.Contains(cause, Protocol.Read($$"""{"outputs": {{outputs}}}""", Inputs, Outputs).Failure);

    [Theory]
    [InlineData("{{t}} / {{ t[2]:.2f }} {{p}}", "1.0 2.0 3.0 / 2.00 4.0")]
    [InlineData("{{t:3d|}};{{t:d|,\\n}}", "  1  2  3;1,\n2,\n3")]
    [InlineData("A\n {{for i in t}}\nE{{i+10}} {{t[i]:d}}\n{{end}}\nB", "A\nE11 1\nE12 2\nE13 3\nB")]
    [InlineData("{{for j in 2..3}}({{t[j-1]:d}},{{t[j]:d}}){{end}}\n", "(1,2)(2,3)\n")]
    public void A_template_prints_arrays(string text, string filled) => Assert.Equal(filled, Parse(text).Fill([1, 2, 3, 4]));

    [Fact]
    public void A_whole_array_is_an_argument_for_each_element()
    {
        Assert.Equal(["1", "2", "3"], Parse("{{t:d}}").FillArguments([1, 2, 3, 4]));
        Assert.Equal(["--t=1,2,3"], Parse("--t={{t:d|,}}").FillArguments([1, 2, 3, 4]));
    }

    [Fact]
    public void Without_arrays_other_braces_are_text() =>
        Assert.Equal("{{x[1]}} {{for i in x}} 2.0", Parse("{{x[1]}} {{for i in x}} {{x}}", ["x"]).Fill([2]));

    [Theory]
    [InlineData("{{t[0]}}", "runs from 1 to 3")]
    [InlineData("{{p[1]}}", "not an array")]
    [InlineData("{{t[i]}}", "that of a loop")]
    [InlineData("{{p+1}}", "no arithmetic")]
    [InlineData("{{for i in t}}{{t[i]}}", "needs an {{end}}")]
    [InlineData("{{end}}", "has no {{for}}")]
    public void A_mistake_in_a_template_is_named(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<StudyException>(() => Parse(text)).Message);

    [Theory]
    [InlineData("column", "bar,s\n-,MPa\n1,5\n2,6\n3,7\nTotal,18\n")]
    [InlineData("column", "bar s\n1 5\n2 6\nbar s\n3 7\n\nElapsed 12 s\n")]
    [InlineData("pattern", "S = 5\nS = 6\nS = 0.7D+01\n")]
    [InlineData("last", "S = 1\nS = 2\nS = 3\nS = 5\nS = 6\nS = 7\n")]
    [InlineData("line", "S = 1 2 3\nS = 5, 6  7\n")]
    [InlineData("field", "S 15\nS 26\nS 37\n")]
    [InlineData("json", """{"s": [5, 6, 7]}""")]
    public void A_list_is_read(string rule, string text) => Assert.Equal([5, 6, 7], Rule(rule).ReadAll(text));

    [Theory]
    [InlineData("column", "bar,s\n1,5\n2,6\n", "the count of rows is 2")]
    [InlineData("column", "bar,s\n1,5\n2,6\nTotal,11\n", "the count of rows is 2")]
    [InlineData("column", "bar,s\n1,5\n2,6\n3,7\n4,8\n", "the count of rows is 4")]
    [InlineData("column", "bar,s\n1,5\n2,NaN\n3,7\n", "at element 2, 'NaN'")]
    [InlineData("pattern", "S = 5\nS = diverged\nS = 6\nS = 7\n", "the count of matches is 4")]
    [InlineData("last", "S = 1\nS = 5\nS = *****\nS = 7\n", "at element 2")]
    [InlineData("last", "S = 1\nS = 5\n", "there are 2 in all")]
    [InlineData("line", "S = 1 2 3\nS = 5 6\n", "on its line is 2")]
    [InlineData("line", "S = 5,,7\n", "at element 2")]
    [InlineData("json", """{"s": 5}""", "is not a list")]
    public void A_list_is_never_misread(string rule, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Rule(rule).ReadAll(text)).Message);

    private static Template Parse(string text, Signature? inputs = null) =>
        new(text, inputs ?? Inputs, new SourceText("deck", text).Fault);

    private static OutputRule Rule(string kind) => kind switch
    {
        "column" => new CsvRule("s", OutputRule.All) { Size = 3 },
        "pattern" => new PatternRule("S ={number}", OutputRule.All) { Size = 3 },
        "last" => new PatternRule("S ={number}", -3) { Size = 3 },
        "line" => new SeriesRule("S ={numbers}", -1) { Size = 3 },
        "field" => new FieldRule("^S", OutputRule.All, 4, 4) { Size = 3 },
        _ => new JsonRule("s") { Size = 3 },
    };
}
