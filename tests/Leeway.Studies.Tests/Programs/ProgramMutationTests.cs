using System.Text;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Files;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Slurm;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tests.Programs;

public class ProgramMutationTests
{
    private const int Count = 3000;

    /// <summary>A message quotes a little of its input, never all of it.</summary>
    private const int LongestMessage = 1500;

    [Fact]
    public Task Templates() => Mutations.Run(
        ["* 20 °C\r\nR1 in out {{x}}\r\nC1 out 0 {{ y : 12.5e }}\r\n",
            "GRID    {{x:8}}{{y:%8.3f}}{{x:5d}}\n{{y:.2D}} {a, {b}}\n"],
        Count,
        bytes => Accepts(() => new InputFile("t", bytes, ["x", "y"]).Fill([-1234.5678, 1e-3])));

    [Fact]
    public Task Text_read_by_a_pattern()
    {
        var rule = new PatternRule(@"^ *MASS *={number}", -1);
        return Outputs(rule, "step 1\n MASS = 1.5D+03\n", " MASS =-.25-103 kg\r\n MASS = 17.\n");
    }

    [Fact]
    public Task Tables() => Outputs(
        new CsvRule("y", -1), "t,y\n0,1\n1,2.5e3\n", "Results for y\n\"t; s\";\"Y\"\n1;\"2.5\"\n# done",
        "# t   y\n---- ---\n 1  0.25D1\n");

    [Fact]
    public Task Json() => Outputs(
        new JsonRule("y.-1.hz"), """{"y": [{"hz": 10}, {"hz": "2.5"}], "é": NaN}""",
        """{/* a */ "y": [{"hz": .5D1,},], "s": "\u00e9"}""");

    [Fact]
    public Task Replies() => Mutations.Run(
        [
            """{"outputs": {"y": 1.5, "z": NaN}, "derivatives": {"y": {"x": -2D3}}, "residual": 1e-9}""",
            """done {"error": null, "outputs": {"y": "7."}, "note": "\ud83d\ude00"}""",
        ],
        Count,
        bytes => Protocol.ReplyIn(TextFile.Decode(bytes)) is { } reply && Accepts(() =>
        {
            var answer = Protocol.Read(reply, ["x"], ["y"]);
            Assert.True(double.IsFinite(Protocol.Residual(reply) ?? 0));
            Assert.True(answer.Failure is null ? double.IsFinite(answer.Outputs[0]) : throw new FormatException(answer.Failure));
        }));

    [Fact]
    public Task The_rules_themselves()
    {
        const string Text = "t,y\n1,2\nY = 3\n";
        string[] samples =
        [
            "y = { pattern = '^(?:Y|Z) *={number}', match = -1 }",
            "y = { file = 'a/b.csv', column = 'y', row = 1, decimal = '.' }",
        ];
        return Mutations.Run(samples, Count / 3, bytes => Accepts(() =>
        {
            var keys = TextFile.Decode(bytes);
            Sample.Read($"variables.x = 1\n[models.m]\ncommand = ['dotnet']\n[models.m.outputs]\n{keys}");
            var outputs = Studies.Toml.TreeBuilder.Build(new SourceText("s.toml", keys)).AsTable().Entries;
            Assert.All(
                outputs.Select(output => Studies.Readers.FileProgramReader.ReadRule(output)).ToList(),
                rule => Accepts(() => rule.Read(Text)));
        }));
    }

    [Fact]
    public async Task Receipts_of_jobs()
    {
        using var bench = new Bench();
        bench.Write("out", "abc");
        await Mutations.Run(
            ["0 12\n3 ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad  -\n-1\nend\n"], Count / 3, bytes =>
        {
            File.WriteAllBytes(bench["receipt"], bytes);
            return Receipt.Read(bench["receipt"], [bench["out"], bench["absent"]]) is not null;
        });
    }

    [Fact]
    public void A_megabyte_of_digits_is_not_a_number() =>
        Assert.Null(PrintedNumber.Parse(new StringBuilder().Append('9', 1 << 20).Append('x').ToString()));

    private static Task Outputs(OutputRule rule, params string[] samples) =>
        Mutations.Run(samples, Count, bytes => Accepts(() => Assert.True(double.IsFinite(rule.Read(TextFile.Decode(bytes))))));

    /// <summary>A refusal must be short, and ours: the runtime's own speak of an "input string".</summary>
    private static bool Accepts(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (Exception error) when (error is StudyException or FormatException)
        {
            Assert.InRange(error.Message.Length, 1, LongestMessage);
            Assert.DoesNotContain("input string", error.Message);
            return false;
        }
    }
}
