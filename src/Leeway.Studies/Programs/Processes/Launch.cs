using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Programs.Processes;

/// <summary>A study's <c>command</c>, with its program found. A set-up that could never work is refused here.</summary>
internal sealed class Launch
{
    private static readonly string[] ScriptEndings =
        [".py", ".sh", ".bash", ".jl", ".r", ".m", ".pl", ".rb", ".js", ".mjs", ".ts", ".lua", ".tcl", ".ps1", ".bat", ".cmd",
            ".cs", ".fsx", ".dll", ".exe", ".jar", ".awk", ".php"];

    private static readonly string[] Interpreters =
        ["python", "py", "sh", "bash", "julia", "Rscript", "octave", "perl", "ruby", "node", "lua", "tclsh", "pwsh", "dotnet"];

    /// <param name="command">The list of the program and its arguments.</param>
    public Launch(Entry command)
    {
        Entry = command;
        Folder = FolderOf(command);
        if (command.Value is string line)
        {
            var words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => $"\"{word}\"");
            throw command.Fault($"no shell splits {command.Name}, so it must be a list, such as [{string.Join(", ", words)}]");
        }

        Words = command.AsList() is [_, ..] list ? list : throw command.Fault($"{command.Name} must name a program");
        if (Words.FirstOrDefault(word => word.AsText().Contains('\0')) is { } broken)
        {
            throw broken.Fault("a command cannot hold the character U+0000");
        }

        Program = Find(Words[0].AsText(), Folder) ?? throw Words[0].Fault(WhyNotFound(Words[0].AsText()));
    }

    public Entry Entry { get; }

    /// <summary>The study's folder, in full.</summary>
    public string Folder { get; }

    /// <summary>The program and its arguments, as the study has them.</summary>
    public IReadOnlyList<Entry> Words { get; }

    /// <summary>The program's full path.</summary>
    public string Program { get; }

    /// <summary>The exit statuses of a run whose outputs are read, in order.</summary>
    public IReadOnlyList<int> AcceptedStatuses { get; init; } = [0];

    public IEnumerable<string> Arguments => Words.Skip(1).Select(word => word.AsText());

    public static string FolderOf(Entry entry) => Path.GetDirectoryName(Path.GetFullPath(entry.Source.Path)) ?? "";

    public static bool IsScript(string path) => ScriptEndings.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    /// <summary>A bare name is sought on the PATH, and any other from the folder given.</summary>
    public static string? Find(string name, string folder) =>
        Python.Resolve(name, candidate => FindAll(candidate, folder), OperatingSystem.IsWindows());

    /// <summary>An interpreter without its script would fail at every design, and look like a bad start.</summary>
    /// <param name="provided">The names of files that will be put where the program runs.</param>
    public void CheckScript(IEnumerable<string> provided)
    {
        var interpreter = Path.GetFileNameWithoutExtension(Program).TrimEnd("0123456789.".ToCharArray());
        if (Interpreters.Contains(interpreter)
            && Words.Skip(1).FirstOrDefault(word => word.AsText() is not ("-u" or "-B" or "-e" or "-x")) is { } script
            && script.AsText() is [not '-', ..] name
            && IsScript(name) && !name.Contains(' ') && !File.Exists(Path.Combine(Folder, name))
            && !provided.Any(
                file => Path.GetFullPath(name, Folder).StartsWith(Path.GetFullPath(file, Folder), StringComparison.Ordinal)))
        {
            throw script.Fault($"there is no script {Excerpt.Quote(name)}; paths start from the study's folder");
        }
    }

    private static IEnumerable<string> FindAll(string name, string folder)
    {
        var folders = Path.GetFileName(name) == name
            ? (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            : [folder];
        string[] endings = OperatingSystem.IsWindows() ? ["", ".exe", ".com"] : [""];
        return folders
            .SelectMany(place => endings.Select(ending => Path.GetFullPath(Path.Combine(place.Trim('"'), name + ending))))
            .Where(CanRun);
    }

    private static bool CanRun(string path)
    {
        const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;
        try
        {
            // Windows hands a batch file's arguments to its shell, which would read them as commands.
            return File.Exists(path) && (OperatingSystem.IsWindows()
                ? Path.GetExtension(path).ToUpperInvariant() is ".EXE" or ".COM"
                : (File.GetUnixFileMode(path) & Executable) != 0);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private string WhyNotFound(string name)
    {
        var (quoted, beside) = (Excerpt.Quote(name), Path.Combine(Folder, name));
        return name switch
        {
            _ when CanRun(beside) =>
                $"there is no program {quoted} on the PATH; for the one beside the study, write \"./{name}\"",
            _ when File.Exists(beside) => $"{quoted} is not executable; make it so, or name its interpreter before it",
            _ when name.Contains(' ') => $"there is no program {quoted}; give each argument as an item of its own in the list",
            _ when Path.GetFileName(name) == name => $"there is no program {quoted} on the PATH; install it, or give its path",
            _ => $"there is no program {quoted}; paths start from the study's folder",
        };
    }
}
