using System.Globalization;
using System.Text;
using CsCheck;
using Leeway.Studies.Programs.Files;

namespace Leeway.Studies.Tests.Programs;

public sealed class FileProgramTests : IDisposable
{
    private const string Keys = "templates.'in.dat' = 'in.template'\nfiles = ['data']\nstdin = 'typed'";

    private const string Outputs = "{ y = { file = 'out.csv', column = 'y' }, extra.pattern = 'EXTRA{number}', "
        + "typed.pattern = 'TYPED{number}', argument.pattern = 'ARGUMENT x=(\\S+)' }";

    private readonly Bench bench = new();

    public FileProgramTests()
    {
        bench.Write("in.template", "X={{x:8.2f}}99\r\n");
        bench.Write("data/extra.txt", "1.0-103");
        bench.Write("typed", "{{ x }}\n");
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Every_place_gets_the_same_rounded_value_and_no_folder_is_left()
    {
        Load();
        var outputs = Study.Load(bench["s.toml"], new() { Start = new Dictionary<string, double> { ["x"] = 1.504 } })
            .Evaluate().Outputs;

        Assert.Equal([3.25, 1e-103, 1.5, 1.5], [outputs["m.y"], outputs["m.extra"], outputs["m.typed"], outputs["m.argument"]]);
        Assert.False(Directory.Exists(bench["s.runs"]));
    }

    [Theory]
    [InlineData("in.template", "X={{x:8.2f}}98\n")]
    [InlineData("data/extra.txt", "2")]
    [InlineData("typed", "{{x}} \n")]
    public void A_changed_file_is_not_answered_from_the_journal(string name, string text)
    {
        Load().Evaluate();
        Assert.Contains("came from", Load().Evaluate().Notes[0]);
        bench.Write(name, text);

        Assert.Contains("have changed", Assert.Single(Load().Evaluate().Notes));
    }

    [Fact]
    public void A_missing_output_keeps_the_scratch_folder()
    {
        var design = Load("{ y = { file = 'lost.json', json = 'y' } }").Evaluate();

        Assert.Contains("'y' cannot be read from lost.json", design.Failure);
        var kept = Assert.Single(Directory.GetDirectories(bench["s.runs"]));
        Assert.Equal(["X=    1.0099"], File.ReadAllLines(Path.Combine(kept, "in.dat")));
    }

    [Fact]
    public void A_value_too_wide_for_its_columns_never_reaches_the_program() =>
        Assert.Contains("does not fit {{x:8.2f}}", Bench.Ask(Load(), 123456)[0].Failure);

    [Fact]
    public void A_mistake_in_a_template_has_its_own_line_and_column()
    {
        bench.Write("in.template", "title\n  {{X}}");

        Assert.Equal(
            $"{bench["in.template"]}:2:3: the model has no input 'X'; did you mean 'x'?",
            Assert.Throws<StudyException>(() => Load()).Message);
    }

    [Theory]
    [InlineData("outputs.y = { file = §'../y', json = 'y' }", "within the scratch folder")]
    [InlineData("outputs.y.pattern = §'y = ('", "not a regular expression")]
    [InlineData("outputs.y.pattern = §'y = .*'", "exactly one")]
    [InlineData("outputs.§y = { json = 'y', column = 'y' }", "just one of")]
    [InlineData("outputs.y = { column = 'y', row = §0 }", "counts from 1")]
    [InlineData("outputs.y.json = 'y'\ninputs.§z = 'x'", "would not reach")]
    [InlineData("outputs.y.json = 'y'\nfiles = [§'.']", "scratch folders themselves")]
    public void A_wrong_rule_is_refused_at_its_place(string keys, string cause) =>
        Sample.AssertRefused("variables.x = 1\n[models.m]\ncommand = ['dotnet', '{{x}}']\ninputs.x = 'x'\n" + keys, cause);

    [Theory]
    [InlineData("", 2, "2.0")]
    [InlineData("10.4f", -3.14159, "   -3.1416")]
    [InlineData("%12.3e", 12345.678, "   1.235e+04")]
    [InlineData(".2D", 0.00125001, "1.25D-03")]
    [InlineData("4d", 11.6, "  12")]
    [InlineData("8", 3.14159265, "3.141593")]
    [InlineData("8", 1.23456789e-7, "1.235E-7")]
    public void Formats_print_as_stated(string format, double value, string text) =>
        Assert.Equal(text, NumberFormat.Parse(format)?.Print(value));

    [Fact]
    public void The_value_that_the_search_is_told_of_is_the_one_printed() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-12, 5], Gen.Int[0, 5].Select(k => "8|12|14.3f|.4e|9d|".Split('|')[k])).ForAll(
            100,
            (mantissa, exponent, text) =>
            {
                var (format, value) =
                    (NumberFormat.Parse(text) ?? throw new FormatException(), mantissa * Math.Pow(10, exponent));
                var rounded = format.Round(value);
                Assert.Equal(rounded, double.Parse(format.Print(rounded) ?? "", CultureInfo.InvariantCulture));
                Assert.InRange(Math.Abs(rounded - value), 0, 0.501 * format.Resolution(value));
            });

    [Fact]
    public void A_template_in_a_code_page_keeps_its_columns() => Assert.Equal(
        Encoding.Latin1.GetBytes("°C 2.0"), new InputFile("t", Encoding.Latin1.GetBytes("°C {{x}}"), ["x"]).Fill([2]));

    [Theory]
    [InlineData("Y= 1.0D+03", 1000)]
    [InlineData("Y=1.0-103", 1e-103)]
    [InlineData("Y=-.5d1-2.0", -5)]
    [InlineData("Y=1.25-100.75", 1.25)]
    [InlineData("Y=1\nY=2.5,3", 2.5)]
    [InlineData("Y=2.5,345.75", 2.5)]
    [InlineData("Y=2.5E+01,345.75", 25)]
    public void Patterns_read_the_last_number_as_Fortran_prints_it(string text, double value) => Assert.Equal(value, Y(text));

    [Theory]
    [InlineData("Y=1\nY=NaN", "'NaN' is not a finite number")]
    [InlineData("Y=1\nY=*******", "not a finite number")]
    [InlineData("Y=1,5", "decimal comma")]
    [InlineData("Y=12,345.75", "without marks between the thousands")]
    [InlineData("Y=-1\u202F234.5", "without marks between the thousands")]
    [InlineData("Y=2\nY=-1.#IND00", "'-1.#IND00' is not a finite number")]
    [InlineData("Y=\n5", "nothing matches")]
    public void Patterns_do_not_pass_over_a_bad_number(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Y(text)).Message);

    [Theory]
    [InlineData("Y={number}$", "Y=1\nY=2.5   \n", 2.5)]
    [InlineData("^{number},", "12,345.75", 12)]
    public void A_pattern_may_say_what_follows_its_number(string pattern, string text, double value) =>
        Assert.Equal(value, new PatternRule(pattern, -1).Read(text));

    [Theory]
    [InlineData("{\n\"y\": 1.0D+03,\n\"z\" 2}", "at line 3")]
    [InlineData("\n", "the text is empty")]
    public void Broken_JSON_is_placed(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => new JsonRule("y").Read(text)).Message);

    [Theory]
    [InlineData("t,y\n0,1\n1,2.5\n,\n")]
    [InlineData("Results for y\n\n\"t, s\";\"Y\"\n1;\"2.5\"\n# done")]
    [InlineData("#  t    y\n---- ----\n 1   0.25D1")]
    [InlineData("y against t\nrun 5\nt x y\n0 0 1\n\nt x y\n1 7 2.5\nend of y")]
    [InlineData("t\ty\tz\n1\t2.5\t")]
    public void Tables_are_read_whatever_separates_them(string text) => Assert.Equal(2.5, new CsvRule("y", -1).Read(text));

    [Theory]
    [InlineData("t,y\n1,2,5", "has 3 cells")]
    [InlineData("t;y\n1;2,5", "decimal comma")]
    [InlineData("y,y\n1,2", "more than one column")]
    [InlineData("t,y\n1,2\n\ny,z\nNaN,4", "more than one table")]
    [InlineData("t,y\n", "no row -1")]
    [InlineData("y,t\n1,2\n#DIV/0!,3", "'#DIV/0!' is not a finite number")]
    public void A_doubtful_table_is_not_guessed_at(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => new CsvRule("y", -1).Read(text)).Message);

    [Theory]
    [InlineData("modes.1.hz", 10)]
    [InlineData("modes.-1.hz", 20)]
    [InlineData("v.out", 3)]
    public void Json_is_read_by_its_path(string path, double value) =>
        Assert.Equal(value, new JsonRule(path).Read("""{"modes": [{"hz": 10}, {"hz": 20}], "v.out": 3, "bad": NaN}"""));

    private static double Y(string text) => new PatternRule("Y={number}", -1).Read(text);

    private Study Load(string outputs = Outputs) => bench.Load("deck", Keys, outputs: outputs, arguments: "x={{x}}");
}
