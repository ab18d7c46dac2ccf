using System.Text;

namespace Leeway.Studies.Tests.Programs;

/// <summary>Runs that look like successes, and are not.</summary>
public sealed class FailedRunTests : IDisposable
{
    private const string Printed = "{ y.pattern = 'y ={number}' }";
    private const string Filed = "{ y = { file = 'case/out.txt', pattern = 'y ={number}' } }";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("['case']", "print", "done", "did not write that file")]
    [InlineData("['case/out.txt']", "print", "done", "did not write that file")]
    [InlineData("['case']", "case/out.txt+", "starting", "before the program ran")]
    [InlineData("['case']", "case/out.txt+", "y = 3", null)]
    [InlineData("['case']", "case/out.txt", "y = 3", null)]
    public void An_old_result_is_no_answer(string files, string target, string text, string? cause)
    {
        bench.Write("case/out.txt", "y = 3\n");

        AssertFailure(cause, Act($"files = {files}", Filed, target, text));
    }

    [Theory]
    [InlineData("'DIVERGED'", "print", "'DIVERGED at 3' in standard output")]
    [InlineData("['NaN', 'DIVERGED']", "complain", "in error output")]
    [InlineData("{ 'run.log' = 'DIVERGED' }", "run.log", "in run.log")]
    [InlineData("{ 'run.log' = 'DIVERGED' }", "print", null)]
    [InlineData("'diverged'", "print", null)]
    public void Text_marks_a_failed_run(string phrases, string target, string? cause) =>
        AssertFailure(cause, Act($"failure_text = {phrases}", Printed, target, "it DIVERGED at 3", "print", "y = 3"));

    [Fact]
    public void A_marker_value_applies_to_what_the_journal_already_has()
    {
        Assert.Null(Act("", Printed, "print", "y = 1.00000002e30").Failure);
        var design = Act("failure_value = [-999, 1e30]", Printed, "print", "y = 1.00000002e30");

        Assert.Contains("marks a failed run", design.Failure);
        Assert.Contains(design.Notes, note => note.Contains("came from", StringComparison.Ordinal));
    }

    [Fact]
    public void A_marker_value_applies_to_replies() =>
        Assert.Contains("'y' is 5, which marks", bench.Load("plain", "failure_value = 5").Evaluate().Failure);

    [Theory]
    [InlineData("", "2", "status 2")]
    [InlineData("accepted_statuses = [0, 2]", "2", null)]
    [InlineData("accepted_statuses = 2", "0", "status 0")]
    public void Only_accepted_statuses_are_read(string keys, string status, string? cause) =>
        AssertFailure(cause, Act(keys, Printed, "print", "y = 3", "exit", status));

    [Theory]
    [InlineData("accepted_statuses = [0, §1.5]", "whole number")]
    [InlineData("accepted_statuses = §143", "ended from outside")]
    [InlineData("accepted_statuses = §[]", "at least one")]
    [InlineData("failure_value = §'big'", "must be a number")]
    [InlineData("failure_text = §' '", "every run")]
    [InlineData("failure_text = { '../log' = §'bad' }", "within the scratch folder")]
    [InlineData("outputs.z = { pattern = 'z', columns = §[9, 2] }", "first and the last")]
    [InlineData("outputs.z = { pattern = §'z{number}', columns = [2, 9] }", "only finds the line")]
    [InlineData("outputs.z = { column = 'z', §columns = [2, 9] }", "needs a 'pattern'")]
    public void A_wrong_key_is_refused_at_its_place(string keys, string cause) =>
        Sample.AssertRefused("variables.x = 1\n[models.m]\ncommand = ['dotnet']\noutputs.y.json = 'y'\n" + keys, cause);

    [Theory]
    [InlineData("windows-1251", "Балка", "encoding cannot be told")]
    [InlineData("GBK", "悬臂梁设计", "encoding cannot be told")]
    public void A_study_in_a_code_page_gets_a_note(string encoding, string title, string note)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(encoding)?.GetBytes($"title = '{title}'\nvariables.x = 1");
        File.WriteAllBytes(bench["s.toml"], bytes ?? []);

        Assert.Contains(note, Assert.Single(Study.Load(bench["s.toml"]).Evaluate().Notes));
    }

    [Fact]
    public void A_stray_byte_spoils_no_other_character()
    {
        File.WriteAllBytes(bench["s.toml"], [.. "title = 'Träger'\nvariables.x = 1 # 20 "u8, 0xB0, .. "C"u8]);
        var study = Study.Load(bench["s.toml"]);

        Assert.Equal("Träger", study.Problem.Title);
        Assert.Contains("stray byte on line 2", Assert.Single(study.Evaluate().Notes));
    }

    [Fact]
    public void A_program_s_last_words_in_a_code_page_are_flagged()
    {
        var tail = new Studies.Programs.Processes.Tail();
        tail.Add([0xCE, 0xF8, 0xE8, 0xE1, 0xEA, 0xE0]);

        Assert.Contains("not UTF-8", tail.Ending);
    }

    [Theory]
    [InlineData("{ y = { file = 'out', json = 'y' } }", true)]
    [InlineData("{ y = { file = 'out', pattern = 'ä\": {number}' } }", true)]
    [InlineData("{ y = { file = 'out', pattern = 'y\": {number}' } }", false)]
    public void An_output_in_a_code_page_gets_a_note_where_it_could_matter(string outputs, bool hasNote)
    {
        File.WriteAllBytes(bench["sample"], Encoding.Latin1.GetBytes("{\"ä\": 3, \"y\": 3}"));
        var design = Act("files = ['sample']", outputs, "copy", "sample");

        Assert.Equal(3, design.Objective);
        Assert.Equal(hasNote, design.Notes.Any(note => note.Contains("UTF-8", StringComparison.Ordinal)));
    }

    private static void AssertFailure(string? cause, Evaluated design)
    {
        Assert.Equal(cause is null, design.Failure is null);
        Assert.Contains(cause ?? "", design.Failure ?? "");
    }

    private Evaluated Act(string keys, string outputs, params string[] script) =>
        bench.Load("act", keys, outputs: outputs, arguments: [.. script, "{{x}}"]).Evaluate();
}
