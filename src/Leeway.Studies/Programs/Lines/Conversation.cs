using System.Runtime.InteropServices;
using System.Text;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Lines;

/// <summary>One process that speaks the JSON-line protocol. It is asked by one thread at a time.</summary>
internal sealed class Conversation : IDisposable
{
    /// <summary>Room for half a million derivatives. The rest of a longer line is dropped.</summary>
    private const int LongestLine = 16 << 20;

    /// <summary>Time to save its files and return its licence, once its input has closed.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly ProgramSettings settings;
    private readonly RunsFolder runs;
    private readonly Child child;
    private readonly List<byte> line = [];
    private volatile TaskCompletionSource<string> reply = new();
    private volatile bool hasAnsweredTwice;

    public Conversation(ProgramSettings settings, RunsFolder runs)
    {
        (this.settings, this.runs) = (settings, runs);
        child = new Child(settings.Launch, settings.Launch.Arguments, settings.Launch.Folder, Hear, runs.Log);
    }

    public bool HasEnded => child.Ended.IsCompleted;

    /// <summary>Whether it has ended with status 0, leaving the last request unanswered.</summary>
    public bool HasRetired => HasEnded && child.Ended.Result == 0 && !reply.Task.IsCompleted;

    /// <summary>Sends the only request, and waits for the program to end: its status counts as well as its reply.</summary>
    public Attempt AskOnce(string request, bool hasWorked, CancellationToken cancellation)
    {
        child.Send(Encoding.UTF8.GetBytes(request + "\n"));
        child.CloseInput();
        return child.Await(new TaskCompletionSource().Task, settings.Timeout, hasWorked, cancellation) ?? Answer();
    }

    /// <summary>Sends a request and waits for its reply, leaving the program alive.</summary>
    public Attempt Ask(string request, bool hasWorked, bool isFirst, CancellationToken cancellation)
    {
        if (!isFirst)
        {
            child.Forget();
            reply = new();
        }

        child.Send(Encoding.UTF8.GetBytes(request + "\n"));
        return child.Await(reply.Task, settings.Timeout, hasWorked, cancellation) ?? Answer();
    }

    public void Dispose()
    {
        child.Stop(Farewell);
        child.Dispose();
    }

    private Attempt Answer()
    {
        if (hasAnsweredTwice)
        {
            throw settings.Launch.Entry.Fault(
                "the program replied twice to one request; only its answer may be a line of JSON with \"outputs\" or \"error\"");
        }

        return reply.Task.IsCompleted
            ? new(Ending.Succeeded, reply.Task.Result) { Printed = (child.Output.Text, child.Errors.Text) }
            : child.Failure(Ending.Crashed, "it ended without printing a line of JSON with \"outputs\"");
    }

    private void Hear(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            EndLine();
        }

        // Only a line with a brace can be a reply, so a flood of other text goes to the log a block at a time.
        if (line.Count == 0 && !bytes.Contains((byte)'{'))
        {
            runs.Log(bytes);
            return;
        }

        while (!bytes.IsEmpty)
        {
            var length = bytes.IndexOfAny((byte)'\n', (byte)'\r') + 1;
            var piece = length > 0 ? bytes[..length] : bytes;
            line.AddRange(piece[..Math.Min(piece.Length, LongestLine - line.Count)]);
            bytes = bytes[piece.Length..];
            if (length > 0)
            {
                EndLine();
            }
        }
    }

    private void EndLine()
    {
        var bytes = CollectionsMarshal.AsSpan(line);
        var mayBeReply = bytes.IndexOf("outputs"u8) >= 0 || bytes.IndexOf("error"u8) >= 0;
        if (mayBeReply && Protocol.ReplyIn(TextFile.Decode(bytes)) is { } text)
        {
            if (!reply.TrySetResult(text))
            {
                hasAnsweredTwice = true;
            }
        }
        else if (bytes.ContainsAnyExcept("\r\n"u8))
        {
            runs.Log(bytes);
        }

        line.Clear();
    }
}
