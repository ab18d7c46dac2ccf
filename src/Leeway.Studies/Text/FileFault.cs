namespace Leeway.Studies.Text;

/// <summary>Puts into words why a file that the user named could not be read.</summary>
internal static class FileFault
{
    private const string Missing = "there is no such file";

    /// <summary>Whether reading can end this way through the fault of the path or the file.</summary>
    public static bool Is(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    /// <summary>The cause, for a message that is placed at the file itself.</summary>
    /// <param name="path">The file as the user named it.</param>
    /// <param name="error">What reading it threw.</param>
    /// <param name="kind">What the file should hold, such as "study".</param>
    public static string Cause(string path, Exception error, string kind) =>
        Directory.Exists(path) ? $"this is a folder; give a {kind} file"
        : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? Missing
        : $"the file cannot be read: {error.Message}";

    /// <summary>The path and the cause, for a message that is placed where the file was named.</summary>
    public static string CannotRead(string path, Exception error)
    {
        var cause = error is FileNotFoundException or DirectoryNotFoundException ? Missing
            : Directory.Exists(path) ? "it is a folder"
            : error.Message;
        return $"cannot read '{path}': {cause}";
    }
}
