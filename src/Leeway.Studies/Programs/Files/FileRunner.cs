using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>
/// Runs a program as it is: fills a scratch folder, runs the program there, and finds the outputs in what it wrote.
/// </summary>
internal sealed class FileRunner(
    ProgramSettings settings, RunsFolder runs, Deck deck, IReadOnlyList<(Entry Entry, OutputRule Rule)> outputs,
    FailureMarks marks) : IRunner
{
    /// <summary>A text from which outputs are taken is held in memory, once for each job.</summary>
    public const int MostMegabytes = 64;

    private const string StandardOutput = "standard output";

    private readonly ConcurrentDictionary<string, string> doubts = [];
    private volatile bool hasWorked;

    public IEnumerable<string> Identity =>
        outputs.Select(output => $"{output.Entry.Key} {output.Rule.Identity}").Order(StringComparer.Ordinal)
        .Concat(deck.Identity).Concat(marks.Identity);

    public IEnumerable<string> Sources => deck.Sources;

    /// <summary>A relative path leads into the scratch folder, not to the study's.</summary>
    public IEnumerable<string> Mentions => settings.Mentions.Where(Path.IsPathRooted);

    public IEnumerable<string> Results =>
        outputs.Select(output => output.Rule.File).OfType<string>().Union(marks.ByFile.Keys);

    private bool ReadsOutput => outputs.Any(output => output.Rule.File is null);

    public double Round(int input, double value) => deck.Coarsest(input, value).Round(value);

    public double Resolution(int input, double value) => deck.Coarsest(input, value).Resolution(value);

    /// <summary>Whether a template or an argument has this input.</summary>
    public bool Uses(string input) => settings.Inputs.Find(input) is { } port && deck.Uses(port.First);

    public Attempt Run(IReadOnlyList<double> inputs, CancellationToken cancellation) => Run(inputs, null, null, cancellation);

    /// <param name="inputs">For the templates.</param>
    /// <param name="earlier">The folder of a run to go on from, which is left as it is; null to start afresh.</param>
    /// <param name="store">Given the scratch folder and the answer after a success. It may move the folder away.</param>
    /// <param name="cancellation">Ends the program.</param>
    public Attempt Run(
        IReadOnlyList<double> inputs, string? earlier, Action<string, ModelAnswer>? store, CancellationToken cancellation)
    {
        var (folder, isKept) = (default(string), false);
        try
        {
            folder = runs.NewScratch();
            var attempt = RunIn(folder, earlier, inputs, cancellation);
            var answer = settings.Screen(Protocol.Read(attempt.Reply, settings.Inputs, settings.Outputs));
            if (answer.Failure is null)
            {
                store?.Invoke(folder, answer);
            }

            isKept = !cancellation.IsCancellationRequested && answer.Failure is not null;
            return isKept ? attempt with { Folder = folder } : attempt;
        }
        catch (FormatException misfit)
        {
            return Attempt.Failed(Ending.Declined, misfit.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw settings.Launch.Entry.Fault($"the program's scratch folder cannot be prepared: {error.Message}");
        }
        finally
        {
            if (folder is not null && !isKept)
            {
                RunsFolder.Discard(folder);
            }
        }
    }

    public Errand Prepare(IReadOnlyList<double> inputs, string scratch) => Prepare(inputs, scratch, null);

    public Attempt Collect(string scratch, string outputFile, string errorFile, Transcript transcript) =>
        Marked(transcript, scratch, marks.ForStream().HearFile(outputFile), marks.ForStream().HearFile(errorFile))
        ?? Gather(transcript, scratch, null, ReadsOutput ? TextFile.ReadBytes(outputFile, MostMegabytes << 20) : []);

    public IEnumerable<string> TakeNotes()
    {
        List<string> notes = [.. doubts.Values.Order(StringComparer.Ordinal)];
        doubts.Clear();
        return notes;
    }

    private static byte[]? ReadFile(string path)
    {
        try
        {
            return TextFile.ReadBytes(path, MostMegabytes << 20);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FormatException(
                File.Exists(path) ? $"the file cannot be read: {error.Message}" : "the program did not write that file");
        }
    }

    private Errand Prepare(IReadOnlyList<double> inputs, string scratch, string? earlier)
    {
        var errand = new Errand(scratch, deck.Arguments(inputs), deck.StandardInput?.Fill(inputs) ?? []);
        deck.Lay(scratch, inputs, Results, earlier);
        return errand;
    }

    private Attempt RunIn(string folder, string? earlier, IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var (errand, printed, isRead) = (Prepare(inputs, folder, earlier), new List<byte>(), ReadsOutput);
        var (output, errors) = (marks.ForStream(), marks.ForStream());
        void Hear(ReadOnlySpan<byte> bytes)
        {
            output.Hear(bytes);
            lock (printed)
            {
                printed.AddRange(isRead && printed.Count <= MostMegabytes << 20 ? bytes : []);
            }
        }

        using var child = new Child(settings.Launch, errand.Arguments, folder, Hear, errors.Hear);
        child.Send(errand.Input);
        child.CloseInput();
        if (child.Await(new TaskCompletionSource().Task, settings.Timeout, hasWorked, cancellation) is { } failure)
        {
            return failure;
        }

        hasWorked = true;
        lock (printed)
        {
            return Marked(child.Transcript, folder, output, errors)
                ?? Gather(child.Transcript, folder, earlier, printed.Count > MostMegabytes << 20 ? null : [.. printed]);
        }
    }

    /// <summary>The failure of a run that has printed a phrase of <c>failure_text</c>; otherwise null.</summary>
    private Attempt? Marked(Transcript transcript, string folder, FailureText output, FailureText errors)
    {
        var files = Results.Where(name => !Deck.IsUnwritten(Path.Combine(folder, name)))
            .Select(name => (name, marks.ForFile(name).HearFile(Path.Combine(folder, name))));
        foreach (var (place, watch) in files.Prepend(("error output", errors)).Prepend((StandardOutput, output)))
        {
            if (watch.Finish() is { } line)
            {
                // The phrase may tell of the machine, as with a licence that was refused, so this counts as a crash does.
                return transcript.Failure(Ending.Crashed, $"{Excerpt.Quote(line)} in {place} marks a failed run");
            }

            if (watch.IsUnsure)
            {
                NoteDoubt(place, "is not UTF-8, and was read as Windows-1252");
            }
        }

        return null;
    }

    private Attempt Gather(Transcript transcript, string folder, string? earlier, byte[]? printed)
    {
        var (texts, values) = (new Dictionary<string, (string Text, string Inherited)>(), new List<double>());
        foreach (var (entry, rule) in outputs)
        {
            try
            {
                if (!texts.TryGetValue(rule.File ?? "", out var source))
                {
                    texts[rule.File ?? ""] = source =
                        rule.File is { } file ? Written(folder, earlier, file) : (Decode(null, printed), "");
                }

                values.AddRange(rule.ReadAll(source.Text, source.Inherited));
            }
            catch (FormatException missing)
            {
                // Many programs end with status 0 whatever went wrong, so this is no more to be trusted than a crash.
                return transcript.Failure(
                    Ending.Crashed, $"'{entry.Key}' cannot be read from {rule.File ?? StandardOutput}: {missing.Message}");
            }
            catch (RegexMatchTimeoutException)
            {
                throw entry.KeyFault(
                    $"the pattern of {entry.Name} takes too long; avoid a repetition inside another, as in (a+)+");
            }
        }

        return transcript.Reply(Protocol.Outputs(settings.Outputs, values));
    }

    /// <summary>The text of a file of results, and the part of it that the program found there and added to.</summary>
    private (string Text, string Inherited) Written(string folder, string? earlier, string name)
    {
        var path = Path.Combine(folder, name);
        var text = Decode(name, ReadFile(path));
        if (Deck.IsUnwritten(path))
        {
            throw new FormatException("the program did not write that file; it is as "
                + (earlier is null ? "'files' or 'templates' supplied it" : "the run before left it"));
        }

        var original = earlier is null ? deck.OriginalOf(name) : Path.Combine(earlier, name);
        var old = File.Exists(original) ? TextFile.Decode(ReadFile(original)) : "";
        return (text, text.Length > old.Length && text.StartsWith(old, StringComparison.Ordinal) ? old : "");
    }

    /// <summary>
    /// Digits are the same in every encoding. A guess matters to a rule with letters beyond ASCII, and to JSON, where half of a
    /// Japanese character can be a backslash.
    /// </summary>
    private string Decode(string? file, byte[]? bytes)
    {
        if (outputs.Any(output => output.Rule.File == file && (output.Rule is JsonRule || !Ascii.IsValid(output.Rule.Identity)))
            && TextFile.Doubt(bytes) is { } doubt)
        {
            NoteDoubt(file ?? StandardOutput, doubt);
        }

        return TextFile.Decode(bytes ?? throw new FormatException(Invariant($"it is larger than {MostMegabytes} MB")));
    }

    private void NoteDoubt(string place, string doubt) => doubts.TryAdd(
        place, $"In model '{settings.Name}', {place} {doubt}. Have it written as UTF-8 if it is misread.");
}
