namespace Leeway.Studies.Programs.Processes;

/// <summary>Blocking work on a thread of its own.</summary>
internal static class Worker
{
    /// <summary>The usual 8 MB, for four threads a program, would soon fill a limited address space.</summary>
    private const int StackBytes = 512 << 10;

    /// <exception cref="OutOfMemoryException">No more threads can be had.</exception>
    public static Task Start(Action work)
    {
        var done = new TaskCompletionSource();
        new Thread(Run, StackBytes) { IsBackground = true }.Start();
        return done.Task;

        void Run()
        {
            try
            {
                work();
                done.SetResult();
            }
            catch (Exception error)
            {
                done.SetException(error);
            }
        }
    }
}
