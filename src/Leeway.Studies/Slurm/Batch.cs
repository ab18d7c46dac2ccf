using Leeway.Studies.Journal;
using Leeway.Studies.Programs;
using static System.FormattableString;

namespace Leeway.Studies.Slurm;

/// <summary>
/// Sees a batch of designs through Slurm: picks up the jobs that an earlier run left, submits the rest as an array, and
/// concludes each as its files appear. The controller is asked only now and then, for jobs that end without a receipt.
/// </summary>
/// <param name="cluster">The program.</param>
/// <param name="records">Null if the program is not journalled.</param>
/// <param name="atOnce">How many may run at once; 1, the default of <c>--jobs</c>, leaves that to Slurm.</param>
/// <param name="cancellation">Cancels the jobs.</param>
internal sealed class Batch(Cluster cluster, JobRecords? records, int atOnce, CancellationToken cancellation)
{
    /// <summary>A design that loses more jobs than this may be what brings the nodes down.</summary>
    private const int MostLosses = 3;

    /// <summary>Files are looked for after this share of the time waited so far, within these seconds.</summary>
    private const double LookShare = 0.1, SoonestLook = 0.1, LatestLook = 10;

    /// <summary>A hang-up cancels the run and then ends the process at once. This pause lets its jobs outlive it.</summary>
    private const double HangUpSeconds = 0.5;

    private readonly Queue<Order> waiting = new();
    private readonly List<Job> jobs = [];
    private readonly List<JobArray> arrays = [];
    private double began, lastPoll, gap, silence;
    private bool leavesJobs, isQueueFull;

    private bool HasRoom =>
        jobs.Count == 0 || (atOnce == 1 && !isQueueFull && jobs.Count + waiting.Count <= cluster.Slurm.MaxJobs);

    /// <exception cref="OperationCanceledException">It was cancelled, and so have its jobs been.</exception>
    /// <exception cref="StudyException">The set-up is broken, or Slurm cannot be reached.</exception>
    public void Run(IReadOnlyList<Order> orders)
    {
        try
        {
            began = lastPoll = cluster.Now;
            Inherit(orders);
            while (waiting.Count + jobs.Count > 0)
            {
                if (waiting.Count > 0 && HasRoom)
                {
                    isQueueFull = false;
                    Submit(cluster.MostTasks);
                }

                cluster.Slurm.Tools.Wait(Math.Clamp(LookShare * (cluster.Now - began), SoonestLook, LatestLook), cancellation);
                Poll();
                Look();
                jobs.ToList().ForEach(job => Settle(job, job.Decide()));
            }
        }
        catch (OperationCanceledException)
        {
            Interrupt();
            throw;
        }
        catch (StudyException) when (!leavesJobs)
        {
            // A mistake in this run's set-up says nothing against the jobs of an earlier one.
            Cancel(jobs.FindAll(job => !job.IsInherited));
            throw;
        }
        finally
        {
            arrays.ForEach(array => Cluster.Release(array, records));
        }
    }

    private void Inherit(IReadOnlyList<Order> orders)
    {
        foreach (var order in orders)
        {
            var found = records?.Find(order.Inputs, cancellation).Select(record => Inherit(order, record)) ?? [];
            if (found.OfType<Job>().FirstOrDefault() is { } job)
            {
                jobs.Add(job);
            }
            else
            {
                waiting.Enqueue(order);
            }
        }
    }

    private Job? Inherit(Order order, JobRecord record)
    {
        var known = arrays.Find(array => array.Name == record.Array);
        if ((known ?? JobArray.Claim(cluster.Runs, record.Array)) is not { } array)
        {
            return null;
        }

        arrays.AddRange(known is null ? [array] : []);
        array.Id = record.Id;
        var job = new Job(order, array, record.Task, cluster) { IsInherited = true, TimeLimit = record.TimeLimit };
        return job.Folder.Exists ? job : null;
    }

    private void Submit(int most)
    {
        cancellation.ThrowIfCancellationRequested();
        if (Lay(most) is not [{ Array: var array }, ..] tasks)
        {
            return;
        }

        records?.Add(array.Name, tasks.Select(job => job.Order.Inputs), cluster.Settings.TimeLimit);
        var running = atOnce > 1 ? atOnce : tasks.Count;
        var submission = cluster.Controller.Submit(array, tasks.Count, running, cancellation);
        if (submission.Excess != Excess.None)
        {
            SubmitHalf(tasks, submission);
            return;
        }

        var id = submission.Id ?? throw Leave($"Slurm is not taking jobs ({submission.Trouble})");
        records?.SetId(array.Name, id);
        (array.Id, began, lastPoll, gap) = (id, cluster.Now, cluster.Now, Controller.ShortestGap);
    }

    /// <summary>The size of an array is limited for good, but room in the queue may come back.</summary>
    private void SubmitHalf(List<Job> refused, Submission submission)
    {
        foreach (var job in refused)
        {
            job.Folder.Discard();
            waiting.Enqueue(job.Order);
        }

        jobs.RemoveAll(job => job.Array == refused[0].Array);
        var half = (refused.Count + 1) / 2;
        isQueueFull |= submission.Excess == Excess.QueuedJobs;
        cluster.MostTasks = submission.Excess == Excess.ArraySize ? half : cluster.MostTasks;
        cluster.TellOnce($"{submission.Excess}", Invariant(
            $"Slurm refused {refused.Count} jobs at once, so smaller arrays are sent; see max_jobs. ({submission.Trouble})"));
        Submit(half);
    }

    private List<Job> Lay(int most)
    {
        var tasks = new List<Job>();
        try
        {
            arrays.Add(JobArray.Create(cluster.Runs));
            while (tasks.Count < most && waiting.TryDequeue(out var order))
            {
                var job = new Job(order, arrays[^1], tasks.Count, cluster);
                jobs.Add(job);
                try
                {
                    job.Folder.Lay(order.Inputs);
                    tasks.Add(job);
                }
                catch (FormatException misfit)
                {
                    Settle(job, new Fate.Concluded(Attempt.Failed(Ending.Declined, misfit.Message), 0));
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            tasks.ForEach(job => job.Folder.Discard());
            throw Leave($"the folder of a job cannot be prepared ({error.Message})");
        }

        return tasks;
    }

    private void Poll()
    {
        if (jobs.Count == 0 || cluster.Now < lastPoll + gap)
        {
            return;
        }

        var entries = cluster.Controller.List(jobs.Select(job => job.Array.Name).Distinct(), out var trouble, cancellation);
        (lastPoll, gap, silence) = (cluster.Now, Controller.NextGap(gap), entries is null ? silence + gap : 0);
        if (entries is null)
        {
            if (cluster.Controller.IsTooLong(silence))
            {
                throw Leave($"Slurm is not answering ({trouble})");
            }

            return;
        }

        foreach (var tasks in jobs.GroupBy(job => job.Array))
        {
            var listed = entries.FindAll(entry => entry.Array == tasks.Key.Name);
            var byTask = listed.ToLookup(entry => entry.Task);
            tasks.Key.Id ??= listed.FirstOrDefault()?.Id;
            tasks.ToList().ForEach(job => job.Observe(byTask));
        }
    }

    /// <summary>Reads the files of jobs that have left a receipt, and concludes each success at once.</summary>
    private void Look()
    {
        foreach (var tasks in jobs.GroupBy(job => job.Array).ToList())
        {
            var finished = tasks.Key.Finished();
            foreach (var job in tasks.Where(job => finished.Contains(job.Task) && job.Read()))
            {
                cluster.HasWorked |= job.FoundProgram;
                gap = job.Certain is null ? Math.Min(gap, Controller.ShortestGap) : gap;
                Settle(job, job.Certain);
            }
        }
    }

    private void Settle(Job job, Fate? fate)
    {
        switch (fate)
        {
            case null:
                return;
            case Fate.Impossible(var cause):
                Cancel(jobs.FindAll(other => other.Array == job.Array));
                throw cluster.Slurm.Entry.KeyFault($"{cause}; check the partition, time, cores and options");
            case Fate.Silent(var cause):
                throw Leave($"{cause}; the nodes must share the study's folder, and slow file systems need a longer file_wait");
            case Fate.Lost(var cause) when job.Order.Losses < MostLosses:
                cluster.NoteLoss(cause);
                waiting.Enqueue(job.Order with { Losses = job.Order.Losses + 1 });
                break;
            case Fate.Lost(var cause):
                var tries = Invariant($"{cause}, in the last of {MostLosses + 1} tries");
                Conclude(job, job.Folder.ReadTranscript().Failure(Ending.Killed, tries), 0);
                break;
            case Fate.Concluded(var attempt, var seconds):
                Conclude(job, attempt, seconds);
                break;
        }

        // Only now that the journal has the outcome may its files go.
        job.Folder.Discard();
        jobs.Remove(job);
    }

    private void Conclude(Job job, Attempt attempt, double seconds)
    {
        if (job.IsInherited)
        {
            cluster.NoteInherited();
        }

        job.Order.Conclude(attempt with { Folder = Directory.Exists(job.Folder.Scratch) ? job.Folder.Scratch : null }, seconds);
    }

    /// <summary>An error that ends the run, but is no reason to throw away the work of its jobs.</summary>
    private StudyException Leave(string cause)
    {
        leavesJobs = records is not null;
        return cluster.Slurm.Entry.KeyFault(cause + (leavesJobs ? ". Running again picks up any jobs that were submitted" : ""));
    }

    private void Interrupt()
    {
        try
        {
            cluster.Slurm.Tools.Wait(HangUpSeconds, CancellationToken.None);
            Look();
        }
        finally
        {
            Cancel([.. jobs]);
        }
    }

    private void Cancel(List<Job> unwanted)
    {
        jobs.RemoveAll(unwanted.Contains);
        foreach (var tasks in unwanted.GroupBy(job => job.Array))
        {
            if (cluster.Controller.Cancel(tasks.Key.Name))
            {
                tasks.ToList().ForEach(job => job.Folder.Discard());
            }
            else
            {
                cluster.NoteUncancelled(tasks.Key.Name);
            }
        }
    }
}
