using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>Adds up the progress of points that may run side by side.</summary>
internal sealed class Tally(int planned, IProgress<SolveProgress> progress)
{
    private readonly Lock gate = new();
    private int done;
    private int evaluations;
    private int failures;

    /// <summary>Counts a finished point, and those of its evaluations that were not followed.</summary>
    public void CountPoint(int unfollowed) => Add(1, unfollowed, 0);

    /// <summary>A listener for one search.</summary>
    public IProgress<SolveProgress> Follow() => new Follower(this);

    private void Add(int points, int spent, int failed)
    {
        lock (gate)
        {
            (done, evaluations, failures) = (done + points, evaluations + spent, failures + failed);
            progress.Report(
                new() { Stage = Invariant($"{done} of {planned} points done"), Evaluations = evaluations, Failures = failures });
        }
    }

    private sealed class Follower(Tally tally) : IProgress<SolveProgress>
    {
        private SolveProgress last = new();

        public void Report(SolveProgress value)
        {
            var before = Interlocked.Exchange(ref last, value);
            tally.Add(0, value.Evaluations - before.Evaluations, value.Failures - before.Failures);
        }
    }
}
