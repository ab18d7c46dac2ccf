using System.Text.RegularExpressions;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;

namespace Leeway.Studies.Journal;

/// <summary>
/// The scripts that a program's own scripts seem to import: those beside them whose names they mention, and so on. This is a
/// guess that serves any language, so it raises a doubt about the journal and is no part of the fingerprint.
/// </summary>
internal static partial class Modules
{
    /// <summary>Beyond these a script is generated data, and the imports are a library's.</summary>
    private const int MostBytes = 1 << 20, MostModules = 500;

    /// <summary>The digest of each module, by its path from the study's folder.</summary>
    public static SortedDictionary<string, string> Of(Fingerprint fingerprint, string folder)
    {
        var sources = fingerprint.Files.Where(file => file.IsSource && Launch.IsScript(file.Name))
            .Select(file => Path.GetFullPath(file.Name, folder)).ToHashSet();
        var (modules, unread) = (new SortedDictionary<string, string>(StringComparer.Ordinal), new Queue<string>(sources));
        while (modules.Count < MostModules && unread.TryDequeue(out var script))
        {
            foreach (var path in MentionedIn(script, folder).Where(sources.Add))
            {
                var name = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
                modules[name] = new WatchedFile(name, path, isSource: true).Digest;
                unread.Enqueue(path);
            }
        }

        return modules;
    }

    private static List<string> MentionedIn(string script, string folder)
    {
        try
        {
            var words = Word().Matches(TextFile.Read(script, MostBytes) ?? "").Select(word => word.Value).ToHashSet();
            words.Add("__init__");
            return [.. new[] { Path.GetDirectoryName(script) ?? folder, folder }.Distinct()
                .SelectMany(place => Named(new DirectoryInfo(place), words, depth: 3)).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static IEnumerable<string> Named(DirectoryInfo place, HashSet<string> words, int depth) =>
        place.EnumerateFileSystemInfos().SelectMany(item => item switch
        {
            DirectoryInfo package when depth > 0 && words.Contains(item.Name) => Named(package, words, depth - 1),
            FileInfo when Launch.IsScript(item.Name) && words.Contains(Path.GetFileNameWithoutExtension(item.Name)) =>
                [item.FullName],
            _ => [],
        });

    [GeneratedRegex(@"\w+(?:-\w+)*")]
    private static partial Regex Word();
}
