namespace Leeway.Cli.Report;

/// <summary>Where a page will go. It is checked before the run, so that a slip in its name cannot cost the evaluations.</summary>
internal sealed class PageFile
{
    private const string Doctype = "<!doctype html";

    private readonly string path;
    private readonly string option;

    /// <summary>Leaves the file as it is, or absent.</summary>
    /// <exception cref="UsageException">It cannot be written, or holds something other than a page.</exception>
    public PageFile(string path, string option)
    {
        (this.path, this.option) = (path, option);
        if (path is "" or ['-', ..])
        {
            throw new UsageException(option, "give the name of a file, such as report.html");
        }

        Try(() =>
        {
            var isNew = !File.Exists(path);
            using var file = new FileStream(
                path, isNew ? FileMode.CreateNew : FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0,
                isNew ? FileOptions.DeleteOnClose : FileOptions.None);
            if (file.CanSeek && file.Length > 0 && !IsPage(file))
            {
                throw new UsageException(
                    option, $"'{path}' exists and is not a web page, so it was left alone; give another name");
            }
        });
    }

    public void Write(string page) => Try(() => File.WriteAllText(path, page));

    public override string ToString() => path;

    private bool IsPage(FileStream file)
    {
        using var reader = new StreamReader(file, leaveOpen: true);
        var head = new char[Doctype.Length];
        reader.ReadBlock(head);
        return Doctype.Equals(new(head), StringComparison.OrdinalIgnoreCase)
            || (head[0] != '{' && Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM");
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
                _ => error.Message,
            };
            throw new UsageException(option, $"cannot write '{path}': {cause}");
        }
    }
}
