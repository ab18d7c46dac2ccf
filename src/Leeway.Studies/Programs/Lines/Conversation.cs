using System.Diagnostics;
using System.Text;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Programs.Lines;

/// <summary>One process that speaks the JSON-line protocol. It is asked by one thread at a time.</summary>
internal sealed class Conversation : IDisposable
{
    /// <summary>Time to save its files and return its licence, once its input has closed.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly ProgramSettings settings;
    private readonly ReplyListener listener;
    private readonly Child child;
    private readonly FlushHint? hint;
    private long? dismissed;

    /// <param name="settings">The program.</param>
    /// <param name="runs">Takes its log.</param>
    /// <param name="hint">Null for a program that answers one request and ends, which flushes its reply.</param>
    public Conversation(ProgramSettings settings, RunsFolder runs, FlushHint? hint)
    {
        (this.settings, this.hint, listener) = (settings, hint, new(settings, runs));
        var (launch, variables) = (settings.Launch, hint is null ? [] : FlushHint.Unbuffered);
        child = new Child(launch, launch.Arguments, launch.Folder, listener.Hear, runs.Log, variables);
    }

    public bool HasEnded => child.Ended.IsCompleted;

    /// <summary>Whether it has ended with an accepted status, leaving the last request unanswered.</summary>
    public bool HasRetired => child.HasEndedWell && !listener.Replied.IsCompleted;

    /// <summary>Sends the only request, and waits for the program to end: its status counts as well as its reply.</summary>
    public Attempt AskOnce(string request, bool hasWorked, CancellationToken cancellation)
    {
        child.Send(Encoding.UTF8.GetBytes(request + "\n"));
        child.CloseInput();
        return child.Await(new TaskCompletionSource().Task, settings.Timeout, hasWorked, cancellation)
            ?? listener.Answer(child.Transcript);
    }

    /// <summary>Sends a request and waits for its reply, leaving the program alive.</summary>
    public Attempt Ask(string request, bool hasWorked, bool isFirst, CancellationToken cancellation)
    {
        if (!isFirst)
        {
            child.Forget();
            listener.ExpectAnother();
        }

        child.Send(Encoding.UTF8.GetBytes(request + "\n"));
        using var reminder = hasWorked ? null : hint?.Watch();
        var failure = child.Await(listener.Replied, settings.Timeout, hasWorked, cancellation);
        return failure is { Ending: Ending.TimedOut } && !hasWorked
            ? child.Transcript.TimedOut(settings.Timeout, $" ({FlushHint.Advice})")
            : failure ?? listener.Answer(child.Transcript);
    }

    /// <summary>Asks it to end, without waiting, so that several can end side by side.</summary>
    public void Dismiss()
    {
        dismissed ??= Stopwatch.GetTimestamp();
        child.CloseInput();
    }

    public void Dispose()
    {
        var waited = dismissed is { } time ? Stopwatch.GetElapsedTime(time) : TimeSpan.Zero;
        child.Stop(waited < Farewell ? Farewell - waited : TimeSpan.Zero);
        child.Dispose();
    }
}
