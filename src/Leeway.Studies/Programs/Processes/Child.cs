using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Leeway.Studies.Programs.Processes;

/// <summary>Takes a piece of what a program prints. An empty piece marks the end.</summary>
internal delegate void Listener(ReadOnlySpan<byte> bytes);

/// <summary>
/// A running program. Its output is always being read and its input is written in the background, so no full pipe can hold
/// up either side, and every wait ends with the time limit or with cancellation.
/// </summary>
internal sealed class Child : IDisposable
{
    /// <summary>How long the pipes may stay open after the program has ended, held by something that it left behind.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(1);

    /// <summary>Ctrl-C may reach the program before it reaches us, and must not be taken for a failure of the design.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(20);

    private readonly Process process;
    private readonly IReadOnlyList<int> acceptedStatuses;
    private readonly Lock gate = new();
    private readonly TaskCompletionSource<int> ended = new();

    /// <summary>What is still to be sent. Null closes the input.</summary>
    private readonly BlockingCollection<byte[]?> unsent = [];
    private volatile ExceptionDispatchInfo? fault;
    private long printed;
    private bool isGone;

    /// <summary>Starts the program. Each switch is a variable that is set to 1, unless the environment has it.</summary>
    public Child(
        Launch launch, IEnumerable<string> arguments, string folder, Listener output, Listener errors, params string[] switches)
    {
        (Transcript, acceptedStatuses) = (new(launch.Entry), launch.AcceptedStatuses);

        // The threads come first, so that a shortage of them never leaves a program running with nobody to hear it.
        var started = new TaskCompletionSource<bool>();
        Task OnceStarted(Action work) => Worker.Start(() =>
        {
            if (started.Task.Result)
            {
                work();
            }
        });

        try
        {
            var streams = (Input: Stream.Null, Output: Stream.Null, Errors: Stream.Null);
            Task[] readers =
            [
                OnceStarted(() => Listen(streams.Output, Transcript.Output, output)),
                OnceStarted(() => Listen(streams.Errors, Transcript.Errors, errors)),
            ];
            _ = OnceStarted(() => Feed(streams.Input));
            _ = OnceStarted(() => Watch(readers));
            process = ProcessTree.Start(launch, arguments, folder, switches);
            streams = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream, process.StandardError.BaseStream);
            started.SetResult(true);
        }
        finally
        {
            started.TrySetResult(false);
        }
    }

    public Transcript Transcript { get; }

    /// <summary>Gives the exit status, once the program has ended and its output has been read.</summary>
    public Task<int> Ended => ended.Task;

    public bool HasEndedWell => Ended.IsCompleted && acceptedStatuses.Contains(Ended.Result);

    /// <summary>Starts a new evaluation: what was printed before is not about it.</summary>
    public void Forget()
    {
        Interlocked.Exchange(ref printed, 0);
        Transcript.Output.Clear();
        Transcript.Errors.Clear();
    }

    public void Send(byte[] bytes) => unsent.Add(bytes);

    public void CloseInput() => unsent.Add(null);

    /// <summary>Waits until the program ends or <paramref name="answered"/> completes.</summary>
    /// <returns>Null if it has answered or ended with an accepted status; otherwise the failure.</returns>
    /// <exception cref="StudyException">The status says that the program, or one that it needs, cannot be run at all.</exception>
    public Attempt? Await(Task answered, double? seconds, bool hasWorked, CancellationToken cancellation)
    {
        // Ending the program inside the request to cancel leaves nothing behind even if this process ends straight after.
        using var registration = cancellation.Register(Kill);
        var limit = seconds is { } given ? (int)Math.Min(Math.Ceiling(1000 * given), int.MaxValue) : Timeout.Infinite;
        if (Task.WaitAny([answered, Ended], limit, CancellationToken.None) < 0)
        {
            Stop(TimeSpan.Zero);
            return Transcript.TimedOut(seconds);
        }

        fault?.Throw();
        if (answered.IsCompleted || HasEndedWell)
        {
            return null;
        }

        cancellation.WaitHandle.WaitOne(SignalLag);
        cancellation.ThrowIfCancellationRequested();
        return Transcript.Explain(Ended.Result, Interlocked.Read(ref printed), hasWorked);
    }

    /// <summary>Closes the input, which asks the program to end, and ends it if it has not done so in time.</summary>
    public void Stop(TimeSpan grace)
    {
        CloseInput();
        if (!Ended.Wait(grace))
        {
            Kill();
            Ended.Wait(3 * Drain);
        }
    }

    public void Dispose() => Stop(TimeSpan.Zero);

    private void Kill()
    {
        lock (gate)
        {
            if (!isGone)
            {
                ProcessTree.End(process);
                ProcessTree.EndGroup(process.Id);
            }
        }
    }

    private void Feed(Stream input)
    {
        try
        {
            using (input)
            {
                while (unsent.Take() is { } bytes)
                {
                    input.Write(bytes);
                    input.Flush();
                }
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // A program need not read its input. Its answer, or the lack of one, is what counts.
        }
    }

    private void Listen(Stream stream, Tail tail, Listener listener)
    {
        try
        {
            var block = new byte[1 << 16];
            for (var count = -1; count != 0;)
            {
                count = stream.Read(block);
                tail.Add(block.AsSpan(0, count));
                listener(block.AsSpan(0, count));
                if (Interlocked.Add(ref printed, count) > Transcript.FloodBytes)
                {
                    Kill();
                }
            }
        }
        catch (OutOfMemoryException error)
        {
            // What was heard is only part of the output, so nothing may be read from it.
            fault = ExceptionDispatchInfo.Capture(error);
            Kill();
        }
        finally
        {
            stream.Dispose();
        }
    }

    private void Watch(Task[] readers)
    {
        try
        {
            ended.SetResult(Reap(readers));
        }
        catch (OutOfMemoryException error)
        {
            ended.SetException(error);
        }
    }

    private int Reap(Task[] readers)
    {
        process.WaitForExit();
        Task.WaitAny([Task.WhenAll(readers)], Drain);
        CloseInput();
        var status = process.ExitCode;
        lock (gate)
        {
            ProcessTree.EndGroup(process.Id);
            isGone = true;
            process.Dispose();
        }

        Task.WaitAny([Task.WhenAll(readers)], Drain);
        return status;
    }
}
