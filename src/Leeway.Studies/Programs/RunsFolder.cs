using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs;

/// <summary>
/// One model's part of <c>STUDY.runs</c>: its log, its scratch folders and its failed runs. Nothing is made until needed.
/// </summary>
/// <param name="shown">The folder, as messages name it.</param>
/// <param name="settings">The model.</param>
internal sealed class RunsFolder(string shown, ProgramSettings settings)
{
    /// <summary>In a folder that is kept, the file with the inputs of its run.</summary>
    public const string RequestFile = "leeway-request.json";

    /// <summary>A log of this size becomes the previous log, so that the latest lines are always there.</summary>
    private const int LogBytes = 4 << 20;

    private readonly string root = Path.GetFullPath(shown);
    private readonly Lock gate = new();
    private readonly SortedDictionary<string, string> causes = new(StringComparer.Ordinal);
    private readonly HashSet<string> kept = [];

    /// <summary>Makes an empty folder for one evaluation.</summary>
    public string NewScratch() => Directory.CreateDirectory(ScratchName()).FullName;

    /// <summary>A path for such a folder that is not in use.</summary>
    public string ScratchName() => Path.Combine(root, $"{settings.Name}-running-{Guid.NewGuid().ToString("N")[..12]}");

    /// <summary>The folder of a job array or of a solution.</summary>
    public string Of(string array) => Path.Combine(root, array);

    /// <summary>The same, as messages name it.</summary>
    public string Shown(string array) => Path.Combine(shown, array);

    public static void Discard(string folder) => Try(() => Directory.Delete(folder, recursive: true));

    public void Log(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return;
        }

        var (path, copy) = (Path.Combine(root, settings.Name + ".log"), bytes[..Math.Min(bytes.Length, LogBytes / 16)].ToArray());
        lock (gate)
        {
            Try(() =>
            {
                Directory.CreateDirectory(root);
                if (new FileInfo(path) is { Exists: true, Length: >= LogBytes })
                {
                    File.Move(path, Path.Combine(root, settings.Name + ".previous.log"), overwrite: true);
                }

                File.AppendAllBytes(path, copy);
            });
        }
    }

    /// <summary>
    /// Keeps what is needed to repeat a failed run. The first failures of a run displace those of earlier runs.
    /// </summary>
    public void Keep(string request, Attempt attempt, string cause)
    {
        var name = $"{settings.Name}-failed-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(request)), 0, 4)}";
        lock (gate)
        {
            causes[name] = cause;
            if (kept.Count < settings.KeepFailed && Try(() => Store(Path.Combine(root, name), request, attempt, cause)))
            {
                kept.Add(name);
                Try(Prune);
            }
        }

        if (attempt.Folder is { } left)
        {
            Discard(left);
        }
    }

    /// <summary>Ends a run: removes the folder if it is empty, and says what failed.</summary>
    public string? Close()
    {
        lock (gate)
        {
            if (Directory.Exists(root))
            {
                Try(() => Directory.Delete(root));
            }

            var example = causes.Keys.FirstOrDefault(kept.Contains) ?? causes.Keys.FirstOrDefault();
            var place = example is not null && kept.Contains(example) ? $", kept in {Path.Combine(shown, example)}" : "";
            var note = example is null ? null
                : Invariant($"Model '{settings.Name}' failed at {causes.Count} design{(causes.Count == 1 ? "" : "s")}. ")
                    + $"In one run{place}: {causes[example]}";
            causes.Clear();
            kept.Clear();
            return note;
        }
    }

    /// <summary>Logs and kept runs are a help, and not worth ending a run for.</summary>
    public static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void Store(string folder, string request, Attempt attempt, string cause)
    {
        Discard(folder);
        if (attempt.Folder is { } scratch)
        {
            Directory.Move(scratch, folder);
        }

        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, RequestFile), request + "\n");
        File.WriteAllText(Path.Combine(folder, "leeway-failure.txt"), cause + "\n");
        File.WriteAllText(Path.Combine(folder, "leeway-stdout.txt"), attempt.Printed?.Output);
        File.WriteAllText(Path.Combine(folder, "leeway-stderr.txt"), attempt.Printed?.Errors);
    }

    private void Prune()
    {
        var older = new DirectoryInfo(root)
            .GetDirectories($"{settings.Name}-failed-????????").Where(folder => !kept.Contains(folder.Name));
        foreach (var folder in older.OrderByDescending(folder => folder.LastWriteTimeUtc).Skip(settings.KeepFailed - kept.Count))
        {
            Discard(folder.FullName);
        }
    }
}
