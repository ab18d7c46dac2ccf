using Leeway.Studies.Tests.Programs;
using Leeway.Studies.Text;

namespace Leeway.Studies.Tests.Journal;

/// <summary>Changes of a program that its fingerprint does not show.</summary>
public sealed class UnseenChangeTests : IDisposable
{
    private readonly Bench bench = new() { RecheckSeconds = double.PositiveInfinity };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_latest_design_is_run_again_and_no_other()
    {
        Ask();
        var notes = Ask().Notes;

        Assert.Equal([1, 2, 2], bench.Calls.Order());
        Assert.Contains("2 evaluations", Assert.Single(notes));
    }

    [Fact]
    public void A_program_that_answers_otherwise_is_run_anew()
    {
        Ask();
        bench.Write("offset", "");
        var (answers, notes) = Ask();

        Assert.Equal([6, 3], answers.Select(answer => answer.Outputs[0]));
        Assert.Contains("no longer answers", Assert.Single(notes));
    }

    [Fact]
    public void A_noisy_program_keeps_its_entries()
    {
        var first = Ask("noisy").Answers;
        var (second, notes) = Ask("noisy");

        Assert.Equal(first.Select(answer => answer.Outputs[0]), second.Select(answer => answer.Outputs[0]));
        Assert.Contains("vary from run to run", Assert.Single(notes, Warnings.Is));
    }

    [Fact]
    public void A_dear_program_is_not_run_again_and_the_user_is_warned_at_once()
    {
        bench.RecheckSeconds = 0;
        Ask();

        Assert.Equal(Assert.Single(Ask().Notes, Warnings.Is), Assert.Single(bench.Told));
        Assert.Equal(2, bench.Calls.Count);
    }

    [Fact]
    public void An_edited_module_is_named_until_a_fresh_run()
    {
        bench.Write("sim.py", "from lib.drag import polar");
        bench.Write("lib/drag.py", "import tables");
        Array.ForEach(["lib/tables.py", "plot.py"], name => bench.Write(name, "one"));
        Ask();
        bench.Write("plot.py", "two");
        Assert.DoesNotContain(Ask().Notes, Warnings.Is);
        bench.Write("lib/tables.py", "two");

        Assert.All([Ask(), Ask()], run => Assert.Contains("'lib/tables.py'", Assert.Single(run.Notes, Warnings.Is)));
        Ask(fresh: true);
        Assert.DoesNotContain(Ask().Notes, Warnings.Is);
    }

    private (ModelAnswer[] Answers, IReadOnlyList<string> Notes) Ask(string part = "plain", bool fresh = false) =>
        Bench.AskAll(bench.Load(part, fresh: fresh, arguments: "sim.py"), [1, 2]);
}
