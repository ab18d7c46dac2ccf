using System.Text;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;

namespace Leeway.Studies.Slurm;

/// <summary>
/// The files through which one task is told what to run, and tells what came of it. See <see cref="JobScript"/>.
/// </summary>
internal sealed class JobFolder(string path, ProgramSettings settings, IRunner runner)
{
    /// <summary>Slurm's own messages. It is made when the job begins.</summary>
    public const string SlurmLog = "slurm.txt";

    /// <summary>A task exists for as long as this file does.</summary>
    public const string Command = "command";

    public const string ReceiptEnding = ".done";

    /// <summary>The statuses of <c>timeout</c> for a program that it asked to end, and for one that it had to kill.</summary>
    private const int AskedToEnd = 124, Killed = 137;

    public bool Exists => File.Exists(In(Command));

    public bool HasBegun => File.Exists(In(SlurmLog)) || Directory.Exists(In("taken"));

    public string Scratch => In("work");

    private IEnumerable<string> Results => runner.Results.Order(StringComparer.Ordinal);

    /// <exception cref="FormatException">A value does not fit its place in a template.</exception>
    public void Lay(IReadOnlyList<double> inputs)
    {
        var errand = runner.Prepare(inputs, Directory.CreateDirectory(Scratch).FullName);
        File.WriteAllBytes(In("stdin"), errand.Input);
        WriteWords("results", Results);
        WriteWords(Command, [
            errand.Folder, NumberText.Exact(settings.Timeout ?? 0), NumberText.Exact(Transcript.FloodBytes),
            settings.Launch.Program, .. errand.Arguments]);
    }

    /// <summary>What the program's run came to. Null until all its files are here.</summary>
    public (Attempt Attempt, Receipt Receipt)? Read(bool hasWorked)
    {
        string[] files = [In("stdout"), In("stderr"), .. Results.Select(name => Path.Combine(Scratch, name))];
        try
        {
            return Receipt.Read(path + ReceiptEnding, files) is { } receipt ? (Judge(receipt, hasWorked), receipt) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>The program's last words. With none, Slurm's own stand in for them.</summary>
    public Transcript ReadTranscript()
    {
        var transcript = new Transcript(settings.Launch.Entry);
        transcript.Output.AddFile(In("stdout"));
        transcript.Errors.AddFile(In("stderr"));
        if ((transcript.Errors.Ending ?? transcript.Output.Ending) is null)
        {
            transcript.Errors.AddFile(In(SlurmLog));
        }

        return transcript;
    }

    /// <summary>The command goes first, since a job that is still ending may keep the rest from being removed.</summary>
    public void Discard()
    {
        RunsFolder.Try(() => File.Delete(In(Command)));
        RunsFolder.Discard(path);
    }

    private string In(string name) => Path.Combine(path, name);

    private void WriteWords(string name, IEnumerable<string> words) =>
        File.WriteAllBytes(In(name), Encoding.UTF8.GetBytes(string.Concat(words.Select(word => word + '\0'))));

    private Attempt Judge(Receipt receipt, bool hasWorked)
    {
        var transcript = ReadTranscript();
        var isLate = receipt.Status is AskedToEnd or Killed && receipt.Seconds + 1 >= settings.Timeout;
        var isAccepted = !isLate && settings.Launch.AcceptedStatuses.Contains(receipt.Status);
        if ((isAccepted || runner.IgnoresStatus) && runner.Collect(Scratch, In("stdout"), In("stderr"), transcript) is var answer
            && (isAccepted || answer.Ending == Ending.Succeeded))
        {
            return answer;
        }

        return isLate ? transcript.TimedOut(settings.Timeout) : transcript.Explain(receipt.Status, receipt.Printed, hasWorked);
    }
}
