using System.Security.Cryptography;
using System.Text;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Journal;

/// <summary>
/// What decides a program's answers. Its sources (the program, scripts, templates and <c>depends</c>) always count. Any other
/// file that the command names may be data or may be a log, and counts until the program is seen to write it.
/// </summary>
internal sealed class Fingerprint
{
    public Fingerprint(ProgramSettings settings, IRunner runner)
    {
        var launch = settings.Launch;
        var mentions = runner.Mentions.Where(name => !name.StartsWith("/dev/", StringComparison.Ordinal)).ToList();
        var sources = runner.Sources.Concat(settings.Depends).SelectMany(name => FilesIn(name, launch.Folder))
            .Concat(mentions.Where(name => Launch.IsScript(name) && File.Exists(Path.Combine(launch.Folder, name))))
            .Distinct().Order(StringComparer.Ordinal).ToList();
        Files =
        [
            new(launch.Words[0].AsText(), launch.Program, isSource: true),
            .. sources.Select(name => new WatchedFile(name, Path.Combine(launch.Folder, name), isSource: true)),
            .. mentions.Except(sources).Select(name => new WatchedFile(name, Path.Combine(launch.Folder, name), isSource: false)),
        ];
        IEnumerable<string>[] parts =
        [
            launch.Words.Select(word => word.AsText()),
            runner.Identity.Concat(launch.AcceptedStatuses is [0] ? [] : launch.AcceptedStatuses.Select(Accepted)),
            Files.Where(file => file.IsSource).SelectMany(file => (string[])[file.Name, file.Digest]),
        ];
        var text = string.Join("\0\u0001", parts.Select(part => string.Join('\0', part)));
        Digest = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>Of the command, the way that it is driven, and the sources.</summary>
    public string Digest { get; }

    public IReadOnlyList<WatchedFile> Files { get; }

    private static string Accepted(int status) => FormattableString.Invariant($"accepted status {status}");

    /// <summary>Python's caches are left out: running the program is what writes them.</summary>
    private static IEnumerable<string> FilesIn(string name, string folder) => Directory.Exists(Path.Combine(folder, name))
        ? Directory.EnumerateFiles(Path.Combine(folder, name), "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(path => !path.Contains("__pycache__", StringComparison.Ordinal))
            .Select(path => Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'))
        : [name];
}
