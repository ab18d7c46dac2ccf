using Leeway.Studies.Journal;
using Leeway.Studies.Tests.Programs;
using static Leeway.Studies.Tests.Journal.JournalTests;

namespace Leeway.Studies.Tests.Journal;

public sealed class JournalTroubleTests : IDisposable
{
    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_lock_in_mid_run_ends_nothing_and_loses_nothing()
    {
        Bench.Ask(bench.Load("plain"), 1);
        var study = bench.Load("plain");
        using var other = new JournalFile(bench["s.journal"], "s.journal");
        var releasing = Task.CompletedTask;
        var (answers, notes) = study.WithPrograms(() =>
        {
            Bench.Ask(study, 2);
            other.Query("BEGIN EXCLUSIVE");
            var unknown = Bench.Ask(study, 3);
            releasing = ReleaseWhenTold("Waiting for", other);
            var known = Bench.Ask(study, 1);
            other.Query("BEGIN EXCLUSIVE");
            releasing = ReleaseWhenTold("Waiting up to", other);
            return unknown.Concat(known);
        });
        await releasing;

        Assert.Equal([1, 5], answers.Select(answer => answer.Outputs[0]));
        Assert.Equal([1, 2, 3], bench.Calls.Order());
        Assert.Equal(3L, Sql(bench, "SELECT count(*) FROM evaluations"));
        Assert.DoesNotContain(notes, note => note.Contains("missing", StringComparison.Ordinal));
    }

    [Fact]
    public void A_journal_that_has_lost_its_last_bytes_is_refused()
    {
        Bench.Ask(bench.Load("plain"), 1);
        Sql(bench, "DROP TABLE reviews; DROP INDEX evaluations_by_inputs; VACUUM");
        File.WriteAllBytes(bench["s.journal"], File.ReadAllBytes(bench["s.journal"])[..^20]);

        Assert.Contains("damaged", Assert.Throws<StudyException>(() => bench.Load("plain").Evaluate()).Cause);
    }

    [Fact]
    public void A_damaged_entry_is_run_again_and_not_taken_for_a_failure()
    {
        Bench.Ask(bench.Load("plain"), 1, 2);
        Sql(bench, "UPDATE evaluations SET reply = substr(reply, 1, 15) WHERE id = 1");
        var design = bench.Load("plain").Evaluate();

        Assert.Equal(5, design.Objective);
        Assert.Contains("damaged entries", Assert.Single(design.Notes));
    }

    [Fact]
    public void Without_file_locks_a_folder_serves_as_the_lock()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux is probed for locks.");
        JournalFile Open() => new(bench["s.journal"], "s.journal", lacksLocks: true);
        using var first = Open();
        first.Query("BEGIN EXCLUSIVE");

        Assert.Contains("s.journal.lock", Assert.Throws<StudyException>(Open).Cause);
        first.Query("COMMIT");
        using var second = Open();
        Assert.Equal(2, second.Run);
        Assert.False(FileLocks.AreMissingAt(bench["s.journal"]));
    }

    private Task ReleaseWhenTold(string words, JournalFile holder) => Task.Run(() =>
    {
        while (!bench.Told.Any(line => line.Contains(words, StringComparison.Ordinal)))
        {
            Thread.Sleep(50);
        }

        holder.Query("COMMIT");
    });
}
