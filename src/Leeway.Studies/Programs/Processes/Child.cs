using System.Diagnostics;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Processes;

/// <summary>Takes a piece of what a program prints. An empty piece marks the end.</summary>
internal delegate void Listener(ReadOnlySpan<byte> bytes);

/// <summary>
/// A running program. Its output is always being read and its input is written in the background, so no full pipe can hold
/// up either side, and every wait ends with the time limit or with cancellation.
/// </summary>
internal sealed class Child : IDisposable
{
    /// <summary>More than this for one answer is a program stuck in a loop that prints.</summary>
    private const long FloodBytes = 1L << 30;

    /// <summary>How long the pipes may stay open after the program has ended, held by something that it left behind.</summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(1);

    /// <summary>Ctrl-C may reach the program before it reaches us, and must not be taken for a failure of the design.</summary>
    private static readonly TimeSpan SignalLag = TimeSpan.FromMilliseconds(20);

    private readonly Launch launch;
    private readonly Process process;
    private readonly Lock gate = new();
    private readonly TaskCompletionSource<int> ended = new();
    private Task sending = Task.CompletedTask;
    private long printed;
    private bool isGone;

    public Child(Launch launch, IEnumerable<string> arguments, string folder, Listener output, Listener errors)
    {
        this.launch = launch;
        process = ProcessTree.Start(launch, arguments, folder);
        Task[] readers = [Listen(process.StandardOutput, Output, output), Listen(process.StandardError, Errors, errors)];
        _ = OnOwnThread(() => Watch(readers));
    }

    public Tail Output { get; } = new();

    public Tail Errors { get; } = new();

    /// <summary>Gives the exit status, once the program has ended and its output has been read.</summary>
    public Task<int> Ended => ended.Task;

    /// <summary>Starts a new evaluation: what was printed before is not about it.</summary>
    public void Forget()
    {
        Interlocked.Exchange(ref printed, 0);
        Output.Clear();
        Errors.Clear();
    }

    public void Send(byte[] bytes) => WithInput(input =>
    {
        input.Write(bytes);
        input.Flush();
    });

    public void CloseInput() => WithInput(input => input.Dispose());

    /// <summary>Waits until the program ends or <paramref name="answered"/> completes.</summary>
    /// <returns>Null if it has answered or ended with status 0; otherwise the failure.</returns>
    /// <exception cref="StudyException">The status says that the program, or one that it needs, cannot be run at all.</exception>
    public Attempt? Await(Task answered, double? seconds, bool hasWorked, CancellationToken cancellation)
    {
        // Ending the program inside the request to cancel leaves nothing behind even if this process ends straight after.
        using var registration = cancellation.Register(Kill);
        var limit = seconds is { } given ? (int)Math.Min(Math.Ceiling(1000 * given), int.MaxValue) : Timeout.Infinite;
        if (Task.WaitAny([answered, Ended], limit, CancellationToken.None) < 0)
        {
            Stop(TimeSpan.Zero);
            return Failure(Ending.TimedOut, Invariant($"it gave no answer within the timeout of {seconds} s"));
        }

        if (answered.IsCompleted || Ended.Result == 0)
        {
            return null;
        }

        cancellation.WaitHandle.WaitOne(SignalLag);
        cancellation.ThrowIfCancellationRequested();
        return Explain(Ended.Result, hasWorked);
    }

    /// <summary>A failure, with the end of the error output. Many programs print their errors with their other output.</summary>
    public Attempt Failure(Ending ending, string cause) => Attempt.Failed(ending, cause + LastWords()) with
    {
        Printed = (Output.Text, Errors.Text),
    };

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

    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Statuses from 126 up are those that shells and the runtime give on Unix.</summary>
    private Attempt Explain(int status, bool hasWorked) => status switch
    {
        _ when Interlocked.Read(ref printed) > FloodBytes => Failure(Ending.Crashed, "it was stopped after printing 1 GB"),
        126 or 127 when !hasWorked => throw launch.Entry.Fault(
            Invariant($"the program, or something that it needs, cannot be run (status {status}){LastWords()}")),
        129 or 130 or 137 or 143 => Failure(Ending.Killed, Invariant($"it was ended from outside, by signal {status - 128}")),
        _ => Failure(Ending.Crashed, Invariant($"it ended with status {status}")),
    };

    private string LastWords() => Errors.Ending is { } errors
        ? $"; its error output ends: {errors}"
        : Output.Ending is { } output ? $"; its output ends: {output}" : "";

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

    private void WithInput(Action<Stream> action)
    {
        lock (gate)
        {
            if (!isGone)
            {
                var (input, before) = (process.StandardInput.BaseStream, sending);
                sending = OnOwnThread(() =>
                {
                    before.Wait();
                    try
                    {
                        action(input);
                    }
                    catch (Exception error) when (error is IOException or ObjectDisposedException)
                    {
                        // A program need not read its input. Its answer, or the lack of one, is what counts.
                    }
                });
            }
        }
    }

    private Task Listen(StreamReader reader, Tail tail, Listener listener) => OnOwnThread(() =>
    {
        using var stream = reader.BaseStream;
        var block = new byte[1 << 16];
        for (var count = -1; count != 0;)
        {
            count = stream.Read(block);
            tail.Add(block.AsSpan(0, count));
            listener(block.AsSpan(0, count));
            if (Interlocked.Add(ref printed, count) > FloodBytes)
            {
                Kill();
            }
        }
    });

    private void Watch(Task[] readers)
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
        ended.SetResult(status);
    }
}
