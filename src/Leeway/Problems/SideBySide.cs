using System.Runtime.ExceptionServices;

namespace Leeway.Problems;

/// <summary>
/// Runs slow, blocking work on threads of its own: the thread pool would take seconds to grow to the number of jobs.
/// </summary>
internal static class SideBySide
{
    /// <summary>
    /// The results in the order of the items. After an exception no item is begun, and those under way are finished.
    /// </summary>
    public static TResult[] Map<TItem, TResult>(
        IReadOnlyList<TItem> items, int jobs, Func<TItem, TResult> work, CancellationToken cancellation)
    {
        var results = new TResult[items.Count];
        var next = -1;
        ExceptionDispatchInfo? fault = null;

        void Drain()
        {
            try
            {
                for (int index; fault is null && (index = Interlocked.Increment(ref next)) < results.Length;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[index] = work(items[index]);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        var others = new List<Thread>();
        try
        {
            while (others.Count < Math.Min(jobs, results.Length) - 1)
            {
                var thread = new Thread(Drain) { IsBackground = true };
                thread.Start();
                others.Add(thread);
            }
        }
        catch (OutOfMemoryException)
        {
            // No more threads can be had. Those that have started do the same work.
        }

        Drain();
        others.ForEach(thread => thread.Join());
        fault?.Throw();
        return results;
    }
}
