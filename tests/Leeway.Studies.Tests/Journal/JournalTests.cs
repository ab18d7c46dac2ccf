using Leeway.Studies.Journal;
using Leeway.Studies.Tests.Programs;
using Microsoft.Data.Sqlite;

namespace Leeway.Studies.Tests.Journal;

public sealed class JournalTests : IDisposable
{
    private const string Alive = "keep_alive = true\n";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_run_that_was_cut_short_resumes_without_repeating_anything()
    {
        var study = bench.Load("plain", Alive);
        study.Solve(study.Options with { MaxEvaluations = 3 });
        var spent = bench.Calls.Count;
        var result = bench.Load("plain", Alive + "timeout = 500").Solve();

        Assert.Equal(3, result.Variables["x"], 1e-4);
        Assert.Distinct(bench.Calls);
        Assert.Contains(
            result.Notes, note => note.StartsWith($"{spent} evaluations of model 'm' came from", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_models_with_one_command_share_a_run_and_do_not_call_it_an_earlier_one()
    {
        var command = string.Join(", ", Puppet.Command.Append("plain").Select(word => $"'{word}'"));
        var study = bench.Load("plain", $"[models.twin]\ncommand = [{command}]\ninputs.x = 'x'\noutputs = ['y']");
        var (answers, notes) = study.WithPrograms(
            () => study.Problem.Models.Select(model => model.Model.Evaluate([1], default).Outputs[0]).ToArray());

        Assert.Equal([5, 5], answers);
        Assert.Single(bench.Calls);
        Assert.Empty(notes);
        Assert.Empty(bench.Told);
    }

    [Fact]
    public void An_evaluation_is_committed_before_the_next_begins()
    {
        var study = bench.Load("plain", Alive);
        var (seen, _) = study.WithPrograms(() =>
        {
            study.Problem.Models[0].Model.Evaluate([1], default);
            return Sql(bench, "SELECT reply ->> '$.outputs.y' FROM evaluations");
        });

        Assert.Equal(5L, seen);
    }

    [Fact]
    public void An_output_that_was_not_asked_for_before_is_there()
    {
        bench.Load("plain").Evaluate();

        Assert.Equal(10, bench.Load("plain", outputs: "['twice', 'y']").Evaluate().Outputs["m.twice"]);
        Assert.Single(bench.Calls);
    }

    [Theory]
    [InlineData("sim.py", "", "sim.py")]
    [InlineData("mesh.dat", "", "--mesh=mesh.dat")]
    [InlineData("lib/a.txt", "depends = ['lib']", "")]
    public void A_changed_file_runs_again_and_changing_it_back_does_not(string name, string keys, string argument)
    {
        foreach (var (text, calls) in new[] { ("one", 1), ("two", 2), ("one", 2) })
        {
            bench.Write(name, text);
            bench.Load("plain", keys, arguments: argument).Evaluate();
            Assert.Equal(calls, bench.Calls.Count);
        }
    }

    [Fact]
    public void A_file_that_the_program_writes_is_not_a_change()
    {
        Bench.Ask(bench.Load("chatty", Alive, arguments: "log=own.log"), 1, 2);
        Bench.Ask(bench.Load("chatty", Alive, arguments: "log=own.log"), 1, 2, 3);

        Assert.Equal([1, 2, 3], bench.Calls.Order());
    }

    [Fact]
    public void Answers_after_an_edit_during_the_run_are_not_filed_under_the_old_version()
    {
        bench.Write("mesh.dat", "one");
        var study = bench.Load("plain", Alive, arguments: "mesh.dat");
        var (_, notes) = study.WithPrograms(() =>
        {
            Bench.Ask(study, 1);
            bench.Write("mesh.dat", "another");
            return Bench.Ask(study, 2);
        });

        Assert.Contains("changed during the run", Assert.Single(notes));
        Assert.Equal(1L, Sql(bench, "SELECT count(*) FROM evaluations"));
    }

    [Fact]
    public void Fresh_runs_again_and_loses_nothing()
    {
        Bench.Ask(bench.Load("plain", Alive), 1, 2);
        Bench.Ask(bench.Load("plain", Alive, fresh: true), 1);
        Bench.Ask(bench.Load("plain", Alive), 1, 2);

        Assert.Equal([1, 1, 2], bench.Calls.Order());
    }

    [Fact]
    public void Old_answers_are_not_mixed_with_fresh_ones_that_contradict_them()
    {
        Bench.Ask(bench.Load("plain", Alive), 1, 2);
        bench.Write("offset", "");
        Bench.Ask(bench.Load("plain", Alive, fresh: true), 1);

        Assert.Equal([6, 3], Bench.Ask(bench.Load("plain", Alive), 1, 2).Select(answer => answer.Outputs[0]));
        Assert.Equal(4L, Sql(bench, "SELECT count(*) FROM evaluations"));
    }

    [Theory]
    [InlineData("picky", new double[] { 1, 6, 7 })]
    [InlineData("fragile", new double[] { 1, 6, 7, 7 })]
    public void A_crash_is_tried_again_unless_the_program_worked_after_it(string part, double[] calls)
    {
        var first = Bench.Ask(bench.Load(part, Alive), 6, 1, 7);
        var second = Bench.Ask(bench.Load(part, Alive), 6, 1, 7);

        Assert.Equal(first.Select(answer => answer.Failure), second.Select(answer => answer.Failure));
        Assert.Equal(calls, bench.Calls.Order());
    }

    [Fact]
    public void A_time_out_is_tried_again_when_the_limit_is_raised()
    {
        Bench.Ask(bench.Load("plain", Alive + "timeout = 100"), 1, 2);
        Sql(bench, """UPDATE evaluations SET ending = 3, reply = '{"error": "late"}' WHERE id = 1""");

        Assert.EndsWith("late", bench.Load("plain", "timeout = 100").Evaluate().Failure);
        Assert.Equal(5, bench.Load("plain", "timeout = 200").Evaluate().Objective);
    }

    [Theory]
    [InlineData("text", "damaged")]
    [InlineData("byte", "damaged")]
    [InlineData("cut", "damaged")]
    [InlineData("PRAGMA application_id = 7", "some other file")]
    [InlineData("PRAGMA user_version = 2", "has format 2")]
    public void A_journal_that_cannot_be_used_is_left_as_it_was(string harm, string cause)
    {
        var path = bench["s.journal"];
        new JournalFile(path, "s.journal").Dispose();
        if (harm.StartsWith('P'))
        {
            Sql(bench, harm);
        }
        else
        {
            File.WriteAllBytes(
                path, harm == "cut" ? File.ReadAllBytes(path)[..6000] : harm == "byte" ? [10] : [.. "my own notes"u8]);
        }

        var before = File.ReadAllBytes(path);

        Assert.Contains(cause, Assert.Throws<StudyException>(() => bench.Load("plain").Solve()).Cause);
        Assert.Equal(before, File.ReadAllBytes(path));
        Assert.Empty(bench.Calls);
    }

    [Fact]
    public void A_locked_journal_is_reported_before_anything_is_spent()
    {
        using var other = new JournalFile(bench["s.journal"], "s.journal");
        other.Query("BEGIN EXCLUSIVE");

        Assert.Contains("locked", Assert.Throws<StudyException>(() => bench.Load("plain").Evaluate()).Cause);
        Assert.Empty(bench.Calls);
    }

    [Theory]
    [InlineData("max_page_count = 1", "max_page_count = 1000", "the disk is full")]
    [InlineData("query_only = 1", "query_only = 0", "make it and its folder writable")]
    public void What_cannot_be_written_waits_until_it_can(string block, string unblock, string cause)
    {
        using var file = new JournalFile(bench["s.journal"], "s.journal");
        file.Query($"PRAGMA {block}");
        file.Commit("INSERT INTO runs (started) VALUES (?1)", new string('x', 50_000));
        Assert.Contains(cause, file.Finish());
        file.Query($"PRAGMA {unblock}");

        Assert.Null(file.Finish());
        Assert.Equal(2L, Sql(bench, "SELECT count(*) FROM runs"));
    }

    internal static object? Sql(Bench bench, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={bench["s.journal"]};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
