using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Leeway.Studies.Programs;

namespace Leeway.Studies.Slurm;

/// <summary>
/// A job array's folder. The run that follows the array holds a lock there, which ends with its process, so that no other
/// run picks up or cancels those jobs meanwhile.
/// </summary>
internal sealed partial class JobArray : IDisposable
{
    private readonly FileStream claim;

    private JobArray(string name, string folder)
    {
        (Name, Folder) = (name, folder);
        claim = new FileStream(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
    }

    /// <summary>The name of its jobs and of its folder.</summary>
    public string Name { get; }

    public string Folder { get; }

    public string Script => Path.Combine(Folder, "job.sh");

    /// <summary>Slurm's job id, once it is known.</summary>
    public string? Id { get; set; }

    /// <summary>Whether the folder of any task is still there.</summary>
    public bool HasTasks => List("*").Any(name => File.Exists(Path.Combine(Folder, name, JobFolder.Command)));

    /// <summary>A journal is only a file, and what it calls an array becomes a folder to delete and jobs to cancel.</summary>
    public static bool IsName(string name) => NameSyntax().IsMatch(name);

    public static JobArray Create(RunsFolder runs)
    {
        var name = "leeway-" + RandomNumberGenerator.GetHexString(16, lowercase: true);
        Directory.CreateDirectory(runs.Of(name));
        File.WriteAllText(Path.Combine(runs.Of(name), "job.sh"), JobScript.Text);
        return new(name, runs.Of(name));
    }

    /// <summary>Null if its folder has gone, or another run is following it.</summary>
    public static JobArray? Claim(RunsFolder runs, string name)
    {
        try
        {
            return IsName(name) ? new(name, runs.Of(name)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>The tasks that have left a receipt, from one listing of the folder.</summary>
    public HashSet<string> Finished() =>
        [.. List("*" + JobFolder.ReceiptEnding).Select(name => name[..^JobFolder.ReceiptEnding.Length])];

    public void Dispose() => claim.Dispose();

    private string[] List(string pattern)
    {
        try
        {
            return Array.ConvertAll(new DirectoryInfo(Folder).GetFileSystemInfos(pattern), entry => entry.Name);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"^leeway-[0-9a-f]{16}\z")]
    private static partial Regex NameSyntax();
}
