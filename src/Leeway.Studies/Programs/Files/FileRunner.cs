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
    ProgramSettings settings, RunsFolder runs, Deck deck, IReadOnlyList<(Entry Entry, OutputRule Rule)> outputs)
    : IRunner
{
    /// <summary>A text from which outputs are taken is held in memory, once for each job.</summary>
    public const int MostMegabytes = 64;

    private volatile bool hasWorked;

    public IEnumerable<string> Identity =>
        outputs.Select(output => $"{output.Entry.Key} {output.Rule.Identity}").Order(StringComparer.Ordinal)
        .Concat(deck.Identity);

    public IEnumerable<string> Sources => deck.Sources;

    /// <summary>A relative path leads into the scratch folder, not to the study's.</summary>
    public IEnumerable<string> Mentions => settings.Mentions.Where(Path.IsPathRooted);

    public IEnumerable<string> Results => outputs.Select(output => output.Rule.File).OfType<string>().Distinct();

    private bool ReadsOutput => outputs.Any(output => output.Rule.File is null);

    public double Round(int input, double value) => deck.Coarsest(input, value).Round(value);

    public double Resolution(int input, double value) => deck.Coarsest(input, value).Resolution(value);

    public Attempt Run(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var (folder, isKept) = (default(string), false);
        try
        {
            folder = runs.NewScratch();
            var attempt = RunIn(folder, inputs, cancellation);
            isKept = attempt.Ending != Ending.Succeeded && !cancellation.IsCancellationRequested;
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

    public Errand Prepare(IReadOnlyList<double> inputs, string scratch)
    {
        var errand = new Errand(scratch, deck.Arguments(inputs), deck.StandardInput?.Fill(inputs) ?? []);
        deck.Lay(scratch, inputs);
        return errand;
    }

    public Attempt Collect(string scratch, string outputFile, Transcript transcript) =>
        Gather(transcript, scratch, ReadsOutput ? TextFile.Read(outputFile, MostMegabytes << 20) : "");

    private static string? ReadFile(string path)
    {
        try
        {
            return TextFile.Read(path, MostMegabytes << 20);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new FormatException(
                File.Exists(path) ? $"the file cannot be read: {error.Message}" : "the program did not write that file");
        }
    }

    private Attempt RunIn(string folder, IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var (errand, printed, isRead) = (Prepare(inputs, folder), new List<byte>(), ReadsOutput);
        void Hear(ReadOnlySpan<byte> bytes)
        {
            lock (printed)
            {
                printed.AddRange(isRead && printed.Count <= MostMegabytes << 20 ? bytes : []);
            }
        }

        using var child = new Child(settings.Launch, errand.Arguments, folder, Hear, _ => { });
        child.Send(errand.Input);
        child.CloseInput();
        if (child.Await(new TaskCompletionSource().Task, settings.Timeout, hasWorked, cancellation) is { } failure)
        {
            return failure;
        }

        hasWorked = true;
        lock (printed)
        {
            return Gather(child.Transcript, folder, printed.Count > MostMegabytes << 20 ? null : TextFile.Decode([.. printed]));
        }
    }

    private Attempt Gather(Transcript transcript, string folder, string? printed)
    {
        var (texts, values) = (new Dictionary<string, string?>(), new List<double>());
        foreach (var (entry, rule) in outputs)
        {
            try
            {
                var text = rule.File is not { } file
                    ? printed
                    : texts.GetValueOrDefault(file) ?? (texts[file] = ReadFile(Path.Combine(folder, file)));
                values.Add(rule.Read(text ?? throw new FormatException(Invariant($"it is larger than {MostMegabytes} MB"))));
            }
            catch (FormatException missing)
            {
                // Many programs end with status 0 whatever went wrong, so this is no more to be trusted than a crash.
                return transcript.Failure(
                    Ending.Crashed, $"'{entry.Key}' cannot be read from {rule.File ?? "standard output"}: {missing.Message}");
            }
            catch (RegexMatchTimeoutException)
            {
                throw entry.KeyFault(
                    $"the pattern of {entry.Name} takes too long; avoid a repetition inside another, as in (a+)+");
            }
        }

        return new(Ending.Succeeded, Protocol.Outputs(settings.Outputs, values));
    }
}
