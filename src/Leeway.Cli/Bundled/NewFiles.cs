using System.Text;

namespace Leeway.Cli.Bundled;

/// <summary>Writes files among a user's own, none of which is ever changed.</summary>
internal static class NewFiles
{
    /// <summary>Checks every name before it writes any. A file that already has the very same text is no obstacle.</summary>
    /// <exception cref="UsageException">A name is taken, or cannot be written.</exception>
    public static void Write(string command, IEnumerable<(string Path, string Text)> files)
    {
        var missing = new List<(string Path, byte[] Bytes)>();
        foreach (var (path, text) in files)
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            if (FileInPlaceOfFolder(path) is { } obstacle)
            {
                throw new UsageException(command, $"'{obstacle}' is a file, so nothing was written; give another folder");
            }

            if (!Path.Exists(path))
            {
                missing.Add((path, bytes));
            }
            else if (!Holds(path, bytes))
            {
                throw new UsageException(command, $"'{path}' exists and differs, so nothing was written; give another folder");
            }
        }

        missing.ForEach(file => Create(command, file.Path, file.Bytes));
    }

    private static string? FileInPlaceOfFolder(string path) => Path.GetDirectoryName(path) is { Length: > 0 } folder
        ? File.Exists(folder) ? folder : FileInPlaceOfFolder(folder)
        : null;

    private static bool Holds(string path, byte[] bytes)
    {
        try
        {
            return new FileInfo(path).Length == bytes.Length && File.ReadAllBytes(path).SequenceEqual(bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static void Create(string command, string path, byte[] bytes)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is UnauthorizedAccessException ? "permission is denied" : error.Message;
            throw new UsageException(command, $"cannot write '{path}': {cause}");
        }
    }
}
