using System.Globalization;
using System.Text;
using Leeway.Evaluation.Models;
using Leeway.Studies.Experiments;

namespace Leeway.Studies.Tests.Experiments;

public sealed class ExperimentTests : IDisposable
{
    /// <summary>The rig will show a failing load of 3 t², so the lightest panel has t = 2.</summary>
    private const string Panel = """
        minimize = "mass"
        variables.mass = { start = 30, min = 5, max = 100 }
        solve.method = "multilevel"
        leeway.depth = "none"
        [subsystems.panel]
        variables.t = { start = 3, min = 0.5, max = 10 }
        constraints = { mass = "10 * t == mass", strong = "rig.load >= 12" }
        [subsystems.panel.models.rig]
        experiment = "rig.csv"
        inputs.thickness = "t"
        outputs = ["load"]

        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-");

    private string SheetPath => Path.Combine(folder.FullName, "rig.csv");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void A_run_stops_for_its_results_and_the_next_goes_on_from_them()
    {
        var (first, runs) = (Solve(Panel), 1);
        Assert.Equal(StopReason.Budget, first.Stop);
        Assert.Contains("experiment 'panel.rig' needs 1 more trial: enter the results in ", first.Message);
        Assert.Equal("thickness,load\n3,\n", File.ReadAllText(SheetPath));

        var result = first;
        for (; result.Stop == StopReason.Budget && runs < 100; runs++)
        {
            Assert.True(Measure(), result.Message);
            result = Solve(Panel);
        }

        Assert.Equal(2, result.Variables["panel.t"], 1e-4);
        Assert.Distinct(File.ReadAllLines(SheetPath));
        Assert.False(Measure());
    }

    [Fact]
    public void Evaluating_the_start_asks_for_its_trial()
    {
        Solve(Panel);
        var design = Study.Load(Path.Combine(folder.FullName, "panel.toml")).Evaluate(TestContext.Current.CancellationToken);

        Assert.Contains("needs 1 more trial", design.Failure);
    }

    [Fact]
    public async Task The_others_carry_on_while_a_trial_is_open()
    {
        const string Sibling = """
            wait = 60
            [subsystems.frame]
            variables.d = { start = 3, min = 0.5, max = 10 }
            constraints.fit = "d^2 <= mass"
            [solve.multilevel]
            asynchronous = true
            """;
        var run = Task.Run(
            () => Solve(Panel.Replace("solve.method = \"multilevel\"", "") + Sibling + "\n[solve]\nmethod = \"multilevel\""));
        while (await Task.WhenAny(run, Task.Delay(20, TestContext.Current.CancellationToken)) != run)
        {
            Measure();
        }

        Assert.Equal(2, (await run).Variables["panel.t"], 1e-4);
        Assert.Contains((await run).Multilevel!.Subsystems["panel"].History, cycle => cycle.Late);
    }

    [Fact]
    public async Task A_run_can_wait_for_its_results()
    {
        var run = Task.Run(() => Solve(Panel + "wait = 60\nresolution = 0.01"));
        while (await Task.WhenAny(run, Task.Delay(20, TestContext.Current.CancellationToken)) != run)
        {
            Measure();
        }

        Assert.Equal(2, (await run).Variables["panel.t"], 0.02);
        Assert.All(File.ReadAllLines(SheetPath).Skip(1), line => Assert.Matches(@"^\d+(\.\d\d?)?,", line));
    }

    [Theory]
    [InlineData("t,load\n1.5,7.25\n", "2.5,\n")]
    [InlineData("Rig log\r\nnote;load;t\r\n\"a;b\";7,25;1,5\r\n;;", "\r\n;;2,5\r\n")]
    [InlineData("t\tload\n1.50\t7\n1.5\t7.5\n1.5\t\n", "2.5\t\n")]
    [InlineData("T,Load\nmm,kN/m2\n# after lunch, with the new gauge\n1.5,7.25\n", "2.5,\n")]
    [InlineData("t,T,load\n1.5,20,7.25\n", "2.5,,\n")]
    [InlineData("\"Rig 2\n#,t,load\n#1,1.5,7.25\n", ",2.5,\n")]
    [InlineData("t,load,\"seen\nby\"\n1.5,\u22127,\"two\nlines\"\n1.5,21.5,\n", "2.5,,\n")]
    public void A_sheet_is_continued_as_it_was_saved(string saved, string added)
    {
        var bigEndian = new UTF32Encoding(bigEndian: true, byteOrderMark: true);
        foreach (var encoding in (Encoding[])[new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, bigEndian])
        {
            File.WriteAllText(SheetPath, saved, encoding);
            var rig = new Experiment("rig", (SheetPath, "rig.csv"), [new("t", null, (0.02, true))], ["load"], 0);

            Assert.Equal([7.25], rig.Evaluate([1.5], CancellationToken.None).Outputs);
            Assert.Throws<RunStoppedException>(() => rig.Evaluate([2.5], CancellationToken.None));
            Assert.Throws<RunStoppedException>(() => rig.Evaluate([2.5], CancellationToken.None));
            Assert.Equal(saved + added, File.ReadAllText(SheetPath));
        }
    }

    [Theory]
    [InlineData("thickness,load\n3,27 kN\n", "rig.csv:2:1: in column 'load'")]
    [InlineData("thickness,load\n3,27,5\n", "rig.csv:2:1: this line has more cells")]
    [InlineData("thickness,load\n\n\n#DIV/0!,27\n", "rig.csv:4:1: in column 'thickness', '#DIV/0!'")]
    [InlineData("thickness,load\n,27\n", "in column 'thickness', the value is missing")]
    [InlineData("thickness;load\n3;1.234\n2,5;980\n", "write '1234' or '1,234'")]
    [InlineData("thickness,load\n3,\"27\n2,12\n", "rig.csv:2:1: a quotation mark is not closed")]
    [InlineData("thickness,force\n", "no line is a header with the columns thickness, load")]
    public void A_sheet_that_cannot_be_read_is_named_and_left_alone(string saved, string cause)
    {
        File.WriteAllText(SheetPath, saved);

        Assert.Contains(cause, Assert.Throws<StudyException>(() => Solve(Panel)).Message);
        Assert.Equal(saved, File.ReadAllText(SheetPath));
    }

    [Theory]
    [InlineData("thickness,load\n\"", "1,1\n", "not closed")]
    [InlineData("", "long", "no line is a header")]
    public void A_large_file_that_is_no_sheet_is_refused(string head, string piece, string cause)
    {
        File.WriteAllText(SheetPath, head + string.Concat(Enumerable.Repeat(piece, 1_000_000)));

        Assert.Contains(cause, Assert.Throws<StudyException>(() => Solve(Panel)).Message);
    }

    [Fact]
    public void A_failed_trial_sends_the_search_elsewhere()
    {
        File.WriteAllText(SheetPath, "thickness,load\n3,Failed\n");

        Assert.Contains("its trial is marked as failed", Solve(Panel).Message);
        Assert.True(File.ReadAllLines(SheetPath).Length > 2);
    }

    [Theory]
    [InlineData("models.m = { experiment = §'s.toml', inputs.x = 1, outputs = ['y'] }", "must name a CSV file")]
    [InlineData("models.m = { experiment = 's.csv', inputs.x = 1, outputs = §['x'] }", "would head two columns")]
    [InlineData("models.§m = { experiment = 's.csv', inputs.x = 1, outputs = ['=y'] }", "cannot head a column")]
    public void Mistakes_name_their_place(string marked, string cause) => Sample.AssertRefused(marked, cause);

    private Result Solve(string study)
    {
        var path = Path.Combine(folder.FullName, "panel.toml");
        File.WriteAllText(path, study);
        return Study.Load(path).Solve(cancellation: TestContext.Current.CancellationToken);
    }

    /// <summary>
    /// Fills in every open trial and saves the sheet anew, as a spreadsheet does. Returns whether there was any.
    /// </summary>
    private bool Measure()
    {
        string[] lines;
        try
        {
            lines = File.ReadAllLines(SheetPath);
        }
        catch (IOException)
        {
            return false;
        }

        static string Load(string line) =>
            (3 * Math.Pow(double.Parse(line[..^1], CultureInfo.InvariantCulture), 2)).ToString("R", CultureInfo.InvariantCulture);
        if (!lines.Any(line => line.EndsWith(',')))
        {
            return false;
        }

        File.WriteAllLines(SheetPath + ".new", lines.Select(line => line.EndsWith(',') ? line + Load(line) : line));
        File.Move(SheetPath + ".new", SheetPath, overwrite: true);
        return true;
    }
}
