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

    public Conversation(ProgramSettings settings, RunsFolder runs)
    {
        (this.settings, listener) = (settings, new(settings, runs));
        child = new Child(settings.Launch, settings.Launch.Arguments, settings.Launch.Folder, listener.Hear, runs.Log);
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
        return child.Await(listener.Replied, settings.Timeout, hasWorked, cancellation)
            ?? listener.Answer(child.Transcript);
    }

    public void Dispose()
    {
        child.Stop(Farewell);
        child.Dispose();
    }
}
