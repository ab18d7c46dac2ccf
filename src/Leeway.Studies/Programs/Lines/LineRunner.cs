using System.Collections.Concurrent;
using System.Text;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Programs.Lines;

/// <summary>Runs a JSON-line program: a process for each evaluation, or one kept alive for each job.</summary>
internal sealed class LineRunner(ProgramSettings settings, RunsFolder runs, bool keepAlive) : IRunner
{
    private readonly ConcurrentStack<Conversation> idle = new();
    private readonly FlushHint hint = new(settings);
    private volatile bool hasWorked;

    public IEnumerable<string> Identity => ["lines"];

    public IEnumerable<string> Sources => [];

    public IEnumerable<string> Mentions => settings.Mentions;

    public bool IgnoresStatus => keepAlive;

    public Attempt Run(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var request = Protocol.Request(settings.Inputs, inputs);
        var attempt = keepAlive ? AskLiving(request, cancellation) : AskNew(request, cancellation);
        if (attempt.Ending == Ending.Succeeded)
        {
            hasWorked = true;
        }

        return attempt;
    }

    public Errand Prepare(IReadOnlyList<double> inputs, string scratch) => new(
        settings.Launch.Folder, [.. settings.Launch.Arguments],
        Encoding.UTF8.GetBytes(Protocol.Request(settings.Inputs, inputs) + "\n"));

    public Attempt Collect(string scratch, string outputFile, string errorFile, Transcript transcript)
    {
        using var file = File.OpenRead(outputFile);
        var (listener, block) = (new ReplyListener(settings, runs), new byte[1 << 16]);
        for (var count = -1; count != 0;)
        {
            count = file.Read(block);
            listener.Hear(block.AsSpan(0, count));
        }

        runs.Log(Encoding.UTF8.GetBytes(transcript.Errors.Text));
        return listener.Answer(transcript);
    }

    public void Rest()
    {
        var living = new List<Conversation>();
        while (idle.TryPop(out var conversation))
        {
            conversation.Dismiss();
            living.Add(conversation);
        }

        living.ForEach(conversation => conversation.Dispose());
    }

    private Attempt AskNew(string request, CancellationToken cancellation)
    {
        using var conversation = new Conversation(settings, runs, hint: null);
        return conversation.AskOnce(request, hasWorked, cancellation);
    }

    private Attempt AskLiving(string request, CancellationToken cancellation)
    {
        // A process that died while idle, or ended in good order after its last answer, says nothing of this design.
        if (idle.TryPop(out var used) && !used.HasEnded)
        {
            var (attempt, hasRetired) = Ask(used, request, isFirst: false, cancellation);
            if (!hasRetired)
            {
                return attempt;
            }
        }

        return Ask(new Conversation(settings, runs, hint), request, isFirst: true, cancellation).Attempt;
    }

    private (Attempt Attempt, bool HasRetired) Ask(
        Conversation conversation, string request, bool isFirst, CancellationToken cancellation)
    {
        try
        {
            return (conversation.Ask(request, hasWorked, isFirst, cancellation), conversation.HasRetired);
        }
        finally
        {
            if (!conversation.HasEnded)
            {
                idle.Push(conversation);
            }
        }
    }
}
