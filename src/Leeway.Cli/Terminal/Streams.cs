using System.Text;

namespace Leeway.Cli.Terminal;

/// <summary>Where the command writes, and what those places can show. The defaults are those of a pipe.</summary>
internal sealed record Streams(TextWriter Out, TextWriter Error) : IDisposable
{
    public const string EraseLine = "\r\e[K";

    /// <summary>Prose is hard to read in longer lines, however wide the window.</summary>
    private const int WidestText = 100;

    /// <summary>A terminal that reports less than this does not know its size.</summary>
    private const int NarrowestText = 40;

    /// <summary>Whether standard output may carry colour.</summary>
    public bool HasColour { get; init; }

    /// <summary>Whether a line on standard error can be rewritten in place.</summary>
    public bool CanRewrite { get; init; }

    /// <summary>The width at which prose is wrapped.</summary>
    public int Width { get; init; } = WidestText;

    public static Streams OfProcess()
    {
        var understandsCodes = OperatingSystem.IsWindows()
            ? Environment.GetEnvironmentVariable("WT_SESSION") is not null
            : Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb");
        var isTerminal = !Console.IsOutputRedirected;
        var output = isTerminal ? Console.Out : Utf8(Console.OpenStandardOutput());
        var error = Console.IsErrorRedirected ? TextWriter.Synchronized(Utf8(Console.OpenStandardError())) : Console.Error;
        var columns = isTerminal ? Console.WindowWidth : 0;
        return new Streams(output, error)
        {
            HasColour = isTerminal && understandsCodes && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
            CanRewrite = !Console.IsErrorRedirected && understandsCodes,
            Width = columns >= NarrowestText ? Math.Min(columns - 1, WidestText) : WidestText,
        };
    }

    /// <summary>Prints the screen that <paramref name="write"/> fills.</summary>
    public void Show(Action<Screen> write)
    {
        var screen = new Screen(Width, HasColour);
        write(screen);
        Print(screen.ToString());
    }

    /// <summary>Prints JSON alone on standard output. Its notes also go to standard error, where a person sees them.</summary>
    public void ShowJson(string json, IEnumerable<string> notes)
    {
        Print(json + "\n");
        foreach (var note in notes)
        {
            Tell($"note: {note}");
        }
    }

    /// <summary>Prints a remark on standard error.</summary>
    public void Tell(string line) => Error.WriteLine(SafeText.Of(line));

    /// <summary>Prints a remark during a run, in place of any line of progress.</summary>
    public void Interject(string line) => Error.WriteLine((CanRewrite ? EraseLine : "") + SafeText.Of(line));

    public void Dispose()
    {
        Out.Dispose();
        Error.Dispose();
    }

    private void Print(string text)
    {
        try
        {
            Out.Write(text);
        }
        catch (IOException error)
        {
            throw new UsageException("cannot write the result", error.Message);
        }
    }

    /// <summary>Files and pipes get UTF-8 whatever the locale, as JSON requires.</summary>
    private static StreamWriter Utf8(Stream stream) =>
        new(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), bufferSize: 1 << 14) { AutoFlush = true };
}
