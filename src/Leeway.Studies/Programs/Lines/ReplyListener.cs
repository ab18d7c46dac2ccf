using System.Runtime.InteropServices;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Lines;

/// <summary>Picks the reply out of what a JSON-line program prints, in bounded memory, and logs the rest.</summary>
internal sealed class ReplyListener(ProgramSettings settings, RunsFolder runs)
{
    /// <summary>Room for half a million derivatives. The rest of a longer line is dropped.</summary>
    private const int LongestLine = 16 << 20;

    private readonly List<byte> line = [];
    private volatile TaskCompletionSource<string> reply = new();
    private volatile bool hasAnsweredTwice;

    /// <summary>Completes when the latest request has its reply.</summary>
    public Task Replied => reply.Task;

    public void ExpectAnother() => reply = new();

    /// <exception cref="StudyException">There were two replies.</exception>
    public Attempt Answer(Transcript transcript)
    {
        if (hasAnsweredTwice)
        {
            throw settings.Launch.Entry.Fault(
                "the program replied twice to one request; only its answer may be a line of JSON with \"outputs\" or \"error\"");
        }

        return reply.Task.IsCompleted
            ? transcript.Reply(reply.Task.Result)
            : transcript.Failure(Ending.Crashed, "it ended without printing a line of JSON with \"outputs\"");
    }

    public void Hear(ReadOnlySpan<byte> bytes)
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
        if (mayBeReply && Protocol.ReplyIn(ColourCodes.Remove(TextFile.Decode(bytes))) is { } text)
        {
            var isCut = bytes.Length == LongestLine && bytes[^1] is not ((byte)'\n' or (byte)'\r');
            if (!reply.TrySetResult(isCut ? Protocol.Error("its reply is longer than 16 MB, which is the limit") : text))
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
