namespace Leeway.Cli.Report;

/// <summary>Where output will go. It is checked before the run, so that a slip in its name cannot cost the evaluations.</summary>
internal abstract class OutputFile
{
    /// <summary>Enough of a file's beginning to tell what it is.</summary>
    private const int HeadLength = 32;

    private readonly string path;
    private readonly string option;

    /// <summary>Leaves the file as it is, or absent.</summary>
    /// <param name="path">As the user gave it.</param>
    /// <param name="option">The option that gave it.</param>
    /// <param name="kind">What such a file is called, and a name that one might have.</param>
    /// <param name="mayReplace">Whether a file that begins with some text is of this kind.</param>
    /// <exception cref="UsageException">It cannot be written, or holds something else.</exception>
    protected OutputFile(string path, string option, (string Noun, string Example) kind, Func<string, bool> mayReplace)
    {
        (this.path, this.option) = (path, option);
        if (path is "" or ['-', ..])
        {
            throw new UsageException(option, $"give the name of a file, such as {kind.Example}");
        }

        Try(() =>
        {
            var isNew = !File.Exists(path);
            using var file = new FileStream(
                path, isNew ? FileMode.CreateNew : FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0,
                isNew ? FileOptions.DeleteOnClose : FileOptions.None);
            if (file.CanSeek && file.Length > 0 && !mayReplace(Head(file)))
            {
                throw new UsageException(
                    option, $"'{path}' exists and is not {kind.Noun}, so it was left alone; give another name");
            }
        });
    }

    /// <summary>An earlier file is replaced only once the new one is whole, with the same permissions.</summary>
    public void Write(string text) => Try(() =>
    {
        var given = new FileInfo(path);
        var target = given.LinkTarget is null ? given : given.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;

        // Pipes and devices have no length, and must be written in place.
        if (target is not { Exists: true, Length: > 0 } || given.DirectoryName is "/dev" or "/dev/fd")
        {
            File.WriteAllText(path, text);
        }
        else
        {
            Replace(target.FullName, text);
        }
    });

    public override string ToString() => path;

    private static void Replace(string target, string text)
    {
        var draft = Path.Combine(Path.GetDirectoryName(target) ?? "", $".leeway-{Guid.NewGuid():N}");
        try
        {
            File.WriteAllText(draft, text);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (UnauthorizedAccessException) when (!File.Exists(draft))
        {
            // The file may be written although its folder may not.
            File.WriteAllText(target, text);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static string Head(FileStream file)
    {
        using var reader = new StreamReader(file, leaveOpen: true);
        var head = new char[HeadLength];
        return new(head, 0, reader.ReadBlock(head));
    }

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder" : error switch
            {
                DirectoryNotFoundException => "there is no such folder",
                UnauthorizedAccessException => "permission is denied",
                ArgumentOutOfRangeException => "it would be larger than a file may be",
                _ => error.Message,
            };
            throw new UsageException(option, $"cannot write '{path}': {cause}");
        }
    }
}
