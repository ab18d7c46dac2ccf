using Leeway.Studies.Tests.Programs;
using static Leeway.Studies.Tests.Journal.JournalTests;

namespace Leeway.Studies.Tests.Slurm;

public sealed class SlurmFaultTests : IDisposable
{
    private readonly MockSlurm slurm = new();
    private readonly Bench bench = new();

    public SlurmFaultTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Slurm's jobs run on Linux.");
        bench.Slurm = slurm;
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_batch_goes_in_arrays_of_the_size_allowed_with_the_study_s_options()
    {
        const string Keys =
            "slurm = { partition = 'a b', time = '1-0:00:01', cores = 4, options = ['--account=$x'], max_jobs = 3 }";

        Assert.Equal([5, 2, 1, 2], Ys(Bench.AskAll(Load(Keys), [1, 2, 3, 4], jobs: 2).Answers));
        var calls = slurm.Calls.FindAll(call => call.Tool == "sbatch");
        Assert.Equal(
            ["--array=0-2%2", "--array=0-0"], calls.Select(call => call.Arguments.Single(word => word.Contains("--array"))));
        Assert.Equal(["--account=$x", "--partition=a b", "--time=1441", "--cpus-per-task=4"], calls[0].Arguments.Take(4));
        Assert.False(Directory.Exists(bench["s.runs"]));
        Assert.Equal(0L, Sql(bench, "SELECT count(*) FROM jobs"));
    }

    [Fact]
    public void The_load_cases_of_a_design_go_in_one_array()
    {
        var command = string.Join(", ", Puppet.Command.Append("plain").Select(word => $"'{word}'"));
        bench.Write("s.toml", $$"""
            variables.x = 1
            models.m = { command = [{{command}}], on = "slurm", each = "k in 1..3", inputs.x = "k * x", outputs = ["y"] }
            """);
        var design = Study.Load(bench["s.toml"], new() { SlurmTools = slurm }).Evaluate(TestContext.Current.CancellationToken);

        Assert.Equal([5, 2, 1], design.Outputs.Values);
        Assert.Equal(1, slurm.Count("sbatch"));
    }

    [Fact]
    public void The_controller_is_asked_about_a_thousand_jobs_at_once_and_less_and_less_often()
    {
        slurm.OnSubmit = _ => { };
        using var cancel = new CancellationTokenSource();
        When("squeue", 9, cancel.Cancel);

        Assert.Throws<OperationCanceledException>(() =>
            Bench.AskAll(Load(), [.. Enumerable.Range(0, 1000).Select(k => k / 100.0)], 1, cancel.Token));
        Assert.Equal(["sbatch", .. Enumerable.Repeat("squeue", 9), "scancel"], slurm.Calls.Select(call => call.Tool));
        Assert.All(
            Enumerable.Range(1, 9),
            k => Assert.True(slurm.Calls[k].Time - slurm.Calls[k - 1].Time >= Math.Min(60, 5 * Math.Pow(1.5, k - 1))));
    }

    [Theory]
    [InlineData("TIMEOUT", "reached its time limit", 3L)]
    [InlineData("CANCELLED", "was cancelled", 4L)]
    [InlineData("OUT_OF_MEMORY", "ran out of memory", 4L)]
    [InlineData(null, "was cancelled", 4L)]
    public void A_job_that_Slurm_ends_is_a_failed_design(string? state, string cause, long ending)
    {
        slurm.OnSubmit = task => Either(task.Index == "1", task, state);
        var (answers, _) = Bench.AskAll(Load(), [1, 2]);

        Assert.Equal((5, $"Slurm job 100_1 {cause}"), (answers[0].Outputs[0], answers[1].Failure));
        Assert.Equal(ending, Sql(bench, "SELECT max(ending) FROM evaluations"));
    }

    [Fact]
    public void A_job_that_ran_out_of_time_is_tried_again_only_with_more()
    {
        slurm.OnSubmit = task => Either(slurm.Tasks.Count == 1, task, "TIMEOUT");
        Bench.Ask(Load("slurm.time = '0:10:00'"), 1, 2);

        Assert.Contains("time limit", Bench.Ask(Load("slurm.time = '0:10:00'"), 1)[0].Failure);
        Assert.Equal([5], Ys(Bench.Ask(Load("slurm.time = '0:11:00'"), 1)));
    }

    [Theory]
    [InlineData("NODE_FAIL")]
    [InlineData("BOOT_FAIL")]
    [InlineData("PREEMPTED")]
    public void A_lost_node_is_retried_but_not_for_ever(string state)
    {
        slurm.OnSubmit = task => Either(slurm.Tasks.Count != 4, task, state);
        var answers = Bench.Ask(Load(), 1, 2);

        Assert.Equal(5, answers[0].Outputs[0]);
        Assert.EndsWith($"lost its node ({state}), in the last of 4 tries", answers[1].Failure);
        Assert.Equal(8, slurm.Tasks.Count);
    }

    [Fact]
    public void A_program_that_fails_because_another_of_its_nodes_was_lost_is_retried()
    {
        slurm.OnSubmit = task =>
        {
            task.Run();
            task.State = slurm.Tasks.Count == 1 ? "NODE_FAIL" : task.State;
        };

        Assert.Contains("status 3", Bench.Ask(Load(part: "fragile"), 6)[0].Failure);
        Assert.Equal([6, 6], bench.Calls);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_sbatch_that_times_out_is_repeated_only_if_it_did_not_get_through(bool gotThrough)
    {
        slurm.Answer = (tool, healthy) =>
        {
            if (slurm.Calls.Count == 1 && gotThrough)
            {
                healthy();
            }

            return slurm.Calls.Count switch
            {
                1 => new(1, "", "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation"),
                2 => MockSlurm.Unreachable,
                _ => healthy(),
            };
        };

        Assert.Equal([5], Ys(Bench.Ask(Load(), 1)));
        Assert.Single(slurm.Tasks);
    }

    [Fact]
    public void A_controller_that_stays_away_ends_the_run_and_leaves_the_jobs_for_the_next()
    {
        LeaveJobs(1, 2);
        Assert.Equal(0, slurm.Count("scancel"));
        Assert.Equal("100", Sql(bench, "SELECT job_id FROM jobs"));
        slurm.Tasks.ForEach(task => Either(false, task, null));
        slurm.Tasks.ForEach(task => task.State = null);
        var (answers, notes) = Bench.AskAll(Load(), [2, 1]);

        Assert.Equal([2, 5], Ys(answers));
        Assert.Equal(["Model 'm' picked up 2 Slurm jobs of an earlier run."], notes);
        Assert.Equal(1, slurm.Count("sbatch"));
    }

    [Theory]
    [InlineData("CANCELLED", "")]
    [InlineData("TIMEOUT", "slurm.time = '9:00:00'")]
    [InlineData(null, "")]
    public void A_job_that_was_ended_or_forgotten_between_runs_is_submitted_again(string? state, string keys)
    {
        LeaveJobs(1);
        slurm.Tasks[0].State = state;

        Assert.Equal([5], Ys(Bench.Ask(Load(keys), 1)));
    }

    [Theory]
    [InlineData(true, "plain")]
    [InlineData(false, "slopes")]
    public void Jobs_are_not_picked_up_by_a_fresh_run_or_a_changed_program_but_are_named(bool fresh, string part)
    {
        LeaveJobs(1);
        var (_, notes) = Bench.AskAll(bench.Load(part, "on = 'slurm'", fresh), [1]);

        Assert.Equal(["PENDING", "COMPLETED"], slurm.Tasks.Select(task => task.State));
        Assert.Contains($"scancel --name={slurm.Tasks[0].Name}", notes[^1]);
    }

    [Fact]
    public void A_mistake_in_the_next_run_s_options_does_not_cancel_the_jobs_that_it_picked_up()
    {
        LeaveJobs(1);
        slurm.Answer = (tool, healthy) => tool == "sbatch" ? new(1, "", "error: Invalid job array specification") : healthy();

        Assert.Contains("refused the job", Assert.Throws<StudyException>(() => Bench.AskAll(Load(), [1, 2, 3])).Cause);
        Assert.Equal("PENDING", Assert.Single(slurm.Tasks).State);
    }

    [Fact]
    public void A_second_run_leaves_alone_the_jobs_that_a_living_run_is_following()
    {
        slurm.OnSubmit = _ => { };
        When("squeue", 1, () =>
        {
            var other = new MockSlurm();
            bench.Slurm = other;
            Assert.Empty(Bench.AskAll(Load(), [1]).Notes);
            Assert.Equal(1, other.Count("sbatch"));
            slurm.Tasks[0].Run();
        });

        Assert.Equal([5], Ys(Bench.Ask(Load(), 1)));
    }

    [Theory]
    [InlineData("../0.done", null)]
    [InlineData("../0.done", "0 1\n")]
    [InlineData("stdout", null)]
    [InlineData("stdout", "{\"outputs\": {\"y\": 7, \"twice\": 14 } }\n")]
    public void Files_that_are_late_or_stale_are_waited_for(string name, string? meanwhile)
    {
        slurm.OnSubmit = task =>
        {
            task.Run();
            File.Move(task[name], bench["late"]);
            if (meanwhile is not null)
            {
                File.WriteAllText(task[name], meanwhile);
            }
        };
        When("squeue", 3, () => File.Move(bench["late"], slurm.Tasks[0][name], overwrite: true));

        Assert.Equal([5], Ys(Bench.Ask(Load("slurm.file_wait = 1e5"), 1)));
        Assert.Single(slurm.Tasks);
    }

    [Fact]
    public void An_interrupt_keeps_what_has_finished_and_says_what_it_could_not_cancel()
    {
        using var cancel = new CancellationTokenSource();
        slurm.OnSubmit = task =>
        {
            Either(task.Index == "1", task, "RUNNING");
            cancel.Cancel();
        };
        slurm.Answer = (tool, healthy) => tool == "scancel" ? MockSlurm.Unreachable : healthy();
        var study = Load();
        var (_, notes) = study.WithPrograms(
            () => Assert.Throws<OperationCanceledException>(() => Bench.AskAll(study, [1, 2], 1, cancel.Token)));

        Assert.Contains("could not be told to cancel", Assert.Single(notes));
        Assert.Equal(1L, Sql(bench, "SELECT count(*) FROM evaluations"));
    }

    [Fact]
    public void A_task_that_is_started_twice_runs_once()
    {
        slurm.OnSubmit = task =>
        {
            task.Run();
            task.Run();
        };

        Assert.Equal([5], Ys(Bench.Ask(Load(), 1)));
        Assert.Single(bench.Calls);
    }

    [Theory]
    [InlineData("FAILED", "None", "the nodes must share the study's folder")]
    [InlineData("FAILED", "JobLaunchFailure", "could not be launched")]
    [InlineData("PENDING", "PartitionTimeLimit", "can never start")]
    [InlineData("PENDING", "QOSMaxWallDurationPerJobLimit", "reason QOSMaxWallDurationPerJobLimit")]
    [InlineData("PENDING", "AssocMaxCpuPerJobLimit", "reason AssocMaxCpuPerJobLimit")]
    public void A_set_up_that_cannot_work_is_not_taken_for_a_bad_design(string state, string reason, string cause)
    {
        slurm.OnSubmit = task => (task.State, task.Reason) = (state, reason);

        Assert.Contains(cause, Assert.Throws<StudyException>(() => Load().Solve()).Cause);
        Assert.NotEqual("PENDING", Assert.Single(slurm.Tasks).State);
    }

    [Fact]
    public void A_limit_that_may_pass_is_shown_once_and_waited_out()
    {
        slurm.OnSubmit = task => task.Reason = "QOSMaxJobsPerUserLimit";
        When("squeue", 4, () => slurm.Tasks[0].Run());

        Assert.Equal([5], Ys(Bench.Ask(Load(), 1)));
        Assert.Contains("QOSMaxJobsPerUserLimit", Assert.Single(bench.Told));
    }

    [Fact]
    public void A_batch_above_a_user_s_limit_goes_in_parts()
    {
        slurm.Answer = (tool, healthy) => tool == "sbatch" && slurm.Calls[^1].Arguments.Contains("--array=0-3")
            ? new(1, "", "error: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)")
            : healthy();

        Assert.Equal([5, 2, 1, 2], Ys(Bench.AskAll(Load(), [1, 2, 3, 4]).Answers));
        Assert.Equal(4, slurm.Tasks.Count);
        Assert.False(Directory.Exists(bench["s.runs"]));
    }

    [Theory]
    [InlineData("TIMEOUT", "time limit")]
    [InlineData(null, "ended by Slurm")]
    public void A_program_that_ends_well_because_its_job_is_being_ended_is_not_believed(string? state, string cause)
    {
        slurm.OnSubmit = task =>
        {
            task.Run();
            var lines = File.ReadAllLines(task["../0.done"]);
            File.WriteAllLines(task["../0.done"], [lines[0] + "ended", .. lines[1..]]);
            task.State = state;
        };

        Assert.Contains(cause, Bench.Ask(Load(), 1)[0].Failure);
    }

    [Fact]
    public void Without_Slurm_the_message_says_what_to_do()
    {
        slurm.Answer = (_, _) => null;

        Assert.Contains("--on local", Assert.Throws<StudyException>(() => Load().Solve()).Cause);
        Assert.False(Directory.Exists(bench["s.runs"]));
    }

    private static IEnumerable<double> Ys(ModelAnswer[] answers) => answers.Select(answer => answer.Outputs[0]);

    private static void Either(bool takesState, MockTask task, string? state)
    {
        if (takesState)
        {
            task.State = state;
        }
        else
        {
            task.Run();
        }
    }

    private Study Load(string keys = "", string part = "plain") => bench.Load(part, "on = 'slurm'\n" + keys);

    private void When(string tool, int count, Action action) => slurm.Answer = (called, healthy) =>
    {
        if (called == tool && slurm.Count(tool) == count)
        {
            action();
        }

        return healthy();
    };

    /// <summary>A run that submits these designs and then loses the controller.</summary>
    private void LeaveJobs(params double[] xs)
    {
        var (onSubmit, answer) = (slurm.OnSubmit, slurm.Answer);
        (slurm.OnSubmit, slurm.Answer) = (_ => { }, (tool, healthy) => tool == "sbatch" ? healthy() : MockSlurm.Unreachable);
        Assert.Contains("Unable to contact", Assert.Throws<StudyException>(() => Bench.AskAll(Load(), xs)).Cause);
        (slurm.OnSubmit, slurm.Answer) = (onSubmit, answer);
    }
}
