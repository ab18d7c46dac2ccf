using System.Text.RegularExpressions;
using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Files;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads the keys of a program that is driven through files: its templates, and where its outputs are found.</summary>
internal static class FileProgramReader
{
    public static FileRunner Read(Entry model, ProgramSettings settings, RunsFolder runs)
    {
        var (table, launch) = (model.AsTable(), settings.Launch);
        var templates = Placed(table["templates"]).ToDictionary(file => file.Key, file => ReadTemplate(file.Value, settings));
        var copies = Placed(table["files"]).ToDictionary(file => file.Key, file => Copyable(file.Value));
        var provided = templates.Keys.Concat(copies.Keys).ToList();
        launch.CheckScript(provided);

        var arguments = launch.Words.Skip(1)
            .Select(word => new Template(word.AsText(), settings.Inputs, (_, cause) => word.Fault(cause)));
        bool IsProvided(string script) => templates.Keys.Any(name => Holds(name, script)) || copies.Any(copy =>
            Holds(copy.Key, script) && (copy.Key != "." || File.Exists(Path.Combine(launch.Folder, copy.Value, script))));
        var scripts = launch.Arguments.Where(word =>
            Launch.IsScript(word) && File.Exists(Path.Combine(launch.Folder, word)) && !IsProvided(word));
        var input = table["stdin"] is { } stdin ? ReadTemplate(stdin, settings) : null;
        var deck = new Deck(launch.Folder, templates, copies, [.. arguments], [.. scripts], input);
        foreach (var (stated, port) in (table["inputs"]?.AsTable().Entries ?? []).Zip(settings.Inputs.Ports))
        {
            if (port.Elements.Where((_, k) => !deck.Uses(port.First + k)).ToList() is [var first, ..] unused)
            {
                var name = unused.Count == port.Count ? port.Name : first;
                throw stated.KeyFault($"no template or argument has {{{{{name}}}}}, so this input would not reach the program");
            }
        }

        var rules = table["outputs"]?.AsTable().Entries
            .Zip(settings.Outputs.Ports, (output, port) => (output, ReadRule(output, port.Size)));
        return new(settings, runs, deck, [.. rules ?? []], FailureReader.Marks(table["failure_text"]));
    }

    /// <summary>Whether a path is a file or folder, or lies within it.</summary>
    private static bool Holds(string outer, string path) => !LeadsOut(Path.GetRelativePath(outer, path));

    private static bool LeadsOut(string path) => Path.IsPathRooted(path) || path.Split('/', '\\').Contains("..");

    /// <summary>Files by their names in the scratch folder: a table gives those names, and a list keeps the files' own.</summary>
    private static Dictionary<string, Entry> Placed(Entry? files)
    {
        var placed = new Dictionary<string, Entry>();
        foreach (var file in files is null ? [] : (files.Value as Table)?.Entries ?? files.AsList())
        {
            if (file.Value is Table)
            {
                throw file.KeyFault("put a file's name in quotes if it has a dot, as in \"beam.inp\" = \"beam.template\"");
            }

            var source = Path.TrimEndingDirectorySeparator(ProgramReader.Existing(file));
            var name = files?.Value is Table ? file.Key : LeadsOut(source) ? Path.GetFileName(source) : source;
            if (!placed.TryAdd(Inside(name, file), file))
            {
                throw file.Fault($"two files would be named {Excerpt.Quote(name)} in the scratch folder");
            }
        }

        return placed;
    }

    public static string Inside(string name, Entry entry) => name.Length == 0 || name.Contains('\0') || LeadsOut(name)
        ? throw entry.Fault($"{Excerpt.Quote(name)} must be a name within the scratch folder, which is new for each evaluation")
        : name;

    private static string Copyable(Entry file) => Holds(Path.Combine(Launch.FolderOf(file), file.AsText()), Launch.FolderOf(file))
        ? throw file.Fault("this folder holds the scratch folders themselves; list the files that the program needs")
        : file.AsText();

    private static InputFile ReadTemplate(Entry entry, ProgramSettings settings)
    {
        var path = Path.Combine(Path.GetDirectoryName(entry.Source.Path) ?? "", ProgramReader.Existing(entry));
        try
        {
            var length = Directory.Exists(path) ? throw entry.Fault("a template must be a file") : new FileInfo(path).Length;
            return length <= FileRunner.MostMegabytes << 20
                ? new InputFile(path, length == 0 ? [] : File.ReadAllBytes(path), settings.Inputs)
                : throw entry.Fault($"the template is larger than {FileRunner.MostMegabytes} MB; move its fixed part to 'files'");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw entry.Fault($"the template cannot be read: {error.Message}");
        }
    }

    public static OutputRule ReadRule(Entry output, int? size = null)
    {
        var table = output.AsTable("file", "pattern", "match", "json", "column", "row", "columns", "decimal");
        if (table["columns"] is { } field && table["pattern"] is null)
        {
            throw field.KeyFault("'columns' needs a 'pattern' that finds the line, as in pattern = '^GRID'");
        }

        OutputRule rule = (table["pattern"], table["json"], table["column"]) switch
        {
            ({ } pattern, null, null) when table["row"] is null =>
                ReadPattern(pattern, table["match"], table["columns"], size),
            (null, { } json, null) when (table["row"] ?? table["match"] ?? table["decimal"]) is null =>
                new JsonRule(json.AsText()),
            (null, null, { } column) when table["match"] is null =>
                new CsvRule(column.AsText().Trim(), Start(table["row"], size)),
            _ => throw output.KeyFault(
                $"{output.Name} needs just one of 'pattern' (with 'match'), 'column' (with 'row') or 'json'"),
        };
        return rule with
        {
            Size = size,
            File = table["file"] is { } file ? Inside(file.AsText(), file) : null,
            HasDecimalComma = table["decimal"] is { } mark
                && (mark.AsText() is "," or "." ? mark.AsText() == "," : throw mark.Fault($"{mark.Name} must be \".\" or \",\"")),
        };
    }

    private static OutputRule ReadPattern(Entry pattern, Entry? position, Entry? columns, int? size)
    {
        try
        {
            if (size is not null && columns is null
                && pattern.AsText().Contains(SeriesRule.Placeholder, StringComparison.Ordinal))
            {
                return new SeriesRule(pattern.AsText(), Position(position)) is { Pattern.Groups: 1 } series
                    ? series
                    : throw pattern.Fault("a pattern takes one {numbers}; write other groups as (?:...)");
            }

            var match = Start(position, size);
            if (columns is not null)
            {
                return ReadField(pattern, match, columns);
            }

            return new PatternRule(pattern.AsText(), match) is { Pattern.Groups: 1 } rule
                ? rule
                : throw pattern.Fault(pattern.AsText().Contains(SeriesRule.Placeholder, StringComparison.Ordinal)
                    ? "{numbers} reads a list, so give the output's length in 'sizes'"
                    : "a pattern needs exactly one {number} or group in brackets; write other groups as (?:...)");
        }
        catch (RegexParseException error)
        {
            var cause = Regex.Replace(error.Error.ToString(), "(?<=[a-z])(?=[A-Z])", " ").ToLowerInvariant();
            throw pattern.Fault(
                $"this is not a regular expression: {cause}; put \\ before a bracket, * or + that is meant as text");
        }
    }

    private static FieldRule ReadField(Entry pattern, int match, Entry columns)
    {
        if (pattern.AsText().Contains("{number}", StringComparison.Ordinal))
        {
            throw pattern.Fault("with 'columns' the pattern only finds the line, so it has no {number}");
        }

        return columns.Value is List<Entry> and [var first, var last] && first.AsCount() <= last.AsCount()
            ? new(pattern.AsText(), match, first.AsCount(), last.AsCount())
            : throw columns.Fault($"{columns.Name} must be the first and the last column, counting from 1, as in [17, 24]");
    }

    /// <summary>The position of a number, or of a list's first element. By default a list has every row or match.</summary>
    private static int Start(Entry? entry, int? size) => entry is null ? (size is null ? Position(null) : OutputRule.All)
        : Position(entry) is var first && (first > 0 || size is null || -first >= size) ? first
        : throw entry.Fault($"{entry.Name} is where the list of {size} begins, so for the last {size} write -{size}");

    /// <summary>The last by default, since programs print their converged values last.</summary>
    private static int Position(Entry? entry) => entry is null ? -1
        : entry.AsNumber() is not 0 and > int.MinValue and <= int.MaxValue and var number && double.IsInteger(number)
            ? (int)number
        : throw entry.Fault($"{entry.Name} must be a whole number that counts from 1, or back from -1");
}
