namespace Leeway.Studies.Journal;

/// <summary>Some cluster file systems have no locks, as Lustre has none when it is mounted with <c>noflock</c>.</summary>
internal static class FileLocks
{
    /// <summary>Whether the folder of a path refuses a lock on a new file, which nobody else can be holding.</summary>
    public static bool AreMissingAt(string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            return false;
        }

        var isMade = false;
        try
        {
            using var probe = new FileStream(
                $"{path}-{Guid.NewGuid():N}", FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0,
                FileOptions.DeleteOnClose);
            isMade = true;
            probe.Lock(0, 1);
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return isMade;
        }
    }
}
