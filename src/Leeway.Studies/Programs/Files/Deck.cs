namespace Leeway.Studies.Programs.Files;

/// <summary>Everything that a program is given for one evaluation: files, arguments and standard input.</summary>
/// <param name="folder">The study's folder.</param>
/// <param name="templates">Files to fill, by their names in the scratch folder.</param>
/// <param name="copies">Files and folders to copy, by the same names.</param>
/// <param name="arguments">The command after the program.</param>
/// <param name="scripts">Arguments that name scripts which stay in the study's folder.</param>
/// <param name="standardInput">What the program reads, if anything.</param>
internal sealed class Deck(
    string folder,
    IReadOnlyDictionary<string, InputFile> templates,
    IReadOnlyDictionary<string, string> copies,
    IReadOnlyList<Template> arguments,
    IReadOnlyList<string> scripts,
    InputFile? standardInput)
{
    private readonly ILookup<int, NumberFormat> formats = templates.Values.Append(standardInput).OfType<InputFile>()
        .Select(file => file.Template).Concat(arguments).SelectMany(template => template.Slots)
        .Select(slot => (slot.Input, slot.Format)).Distinct().ToLookup(slot => slot.Input, slot => slot.Format);

    /// <summary>
    /// The time given to a file of results that is there before the program runs. If it still has this time afterwards, the
    /// program has not written it. The file cannot be left out, since it may be an input too, as a restart file is.
    /// </summary>
    private static readonly DateTime Unwritten = new(2000, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public InputFile? StandardInput => standardInput;

    /// <summary>Templates count as they were read, which is how they are used.</summary>
    public IEnumerable<string> Identity => templates.Select(file => $"template {file.Key}\0{file.Value.Text}")
        .Concat(copies.Select(file => $"copy {file.Key}\0{file.Value}"))
            .Order(StringComparer.Ordinal).Append(standardInput?.Text ?? "");

    public IEnumerable<string> Sources => copies.Values.Concat(scripts);

    public static bool IsUnwritten(string path) => File.GetLastWriteTimeUtc(path) == Unwritten;

    public bool Uses(int input) => formats.Contains(input);

    /// <summary>
    /// An input that is printed in several places is rounded for the coarsest, so that all get the same number.
    /// </summary>
    public NumberFormat Coarsest(int input, double value) =>
        formats[input].OrderByDescending(format => double.IsFinite(value) ? format.Resolution(value) : 0).First();

    public List<string> Arguments(IReadOnlyList<double> inputs) =>
        [.. arguments.SelectMany(argument => argument.FillArguments(inputs))
            .Select(word => scripts.Contains(word) ? Path.Combine(folder, word) : word)];

    /// <summary>Fills a scratch folder. The folder of an earlier run, if one is given, takes the place of the copies.</summary>
    public void Lay(string scratch, IReadOnlyList<double> inputs, IEnumerable<string> results, string? earlier = null)
    {
        if (earlier is not null)
        {
            Clone(new DirectoryInfo(earlier), scratch);
        }

        foreach (var (name, source) in copies.Where(_ => earlier is null))
        {
            Copy(Path.Combine(folder, source), Path.Combine(scratch, name));
        }

        foreach (var (name, template) in templates)
        {
            File.WriteAllBytes(WithFolder(Path.Combine(scratch, name)), template.Fill(inputs));
        }

        foreach (var path in results.Select(name => Path.Combine(scratch, name)).Where(File.Exists))
        {
            File.SetLastWriteTimeUtc(path, Unwritten);
        }
    }

    /// <summary>The file that is copied to a name in the scratch folder; null if there is none.</summary>
    public string? OriginalOf(string name) => copies
        .Select(copy => (Source: Path.Combine(folder, copy.Value), Within: Path.GetRelativePath(copy.Key, name)))
        .Where(copy => !copy.Within.StartsWith("..", StringComparison.Ordinal))
        .Select(copy => copy.Within == "." ? copy.Source : Path.Combine(copy.Source, copy.Within)).LastOrDefault(File.Exists);

    private static void Copy(string source, string target)
    {
        if (!Directory.Exists(source))
        {
            File.Copy(source, WithFolder(target), overwrite: true);
            return;
        }

        Directory.CreateDirectory(target);
        foreach (var item in Directory.EnumerateFileSystemEntries(source))
        {
            Copy(item, Path.Combine(target, Path.GetFileName(item)));
        }
    }

    /// <summary>Copies what a program has left. Links stay links: they may lead to a large mesh, or in a circle.</summary>
    private static void Clone(DirectoryInfo source, string target)
    {
        Directory.CreateDirectory(target);
        foreach (var item in source.EnumerateFileSystemInfos())
        {
            var path = Path.Combine(target, item.Name);
            if (item.LinkTarget is { } link)
            {
                _ = item is DirectoryInfo ? Directory.CreateSymbolicLink(path, link) : File.CreateSymbolicLink(path, link);
            }
            else if (item is DirectoryInfo inner)
            {
                Clone(inner, path);
            }
            else if (item is FileInfo { Length: 0 })
            {
                // It may be a pipe, whose reading would never end.
                File.Create(path).Dispose();
            }
            else
            {
                File.Copy(item.FullName, path);
            }
        }
    }

    private static string WithFolder(string path)
    {
        new FileInfo(path).Directory?.Create();
        return path;
    }
}
