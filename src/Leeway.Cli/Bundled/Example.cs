using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Cli.Bundled;

/// <summary>A study from <c>examples</c>. What it needs lies beside it, as NAME.py, say, or in a folder NAME.</summary>
internal sealed class Example
{
    private const string Extension = ".toml", Needs = "# Needs: ";

    private readonly Table top;

    private Example(BundledFile study, IEnumerable<BundledFile> all)
    {
        var stem = study.Path[..^Extension.Length];
        var folder = stem[..(stem.LastIndexOf('/') + 1)];
        var companions = all.Where(file =>
            file != study && file.Path.StartsWith(stem, StringComparison.Ordinal) && file.Path[stem.Length] is '.' or '/');
        Name = stem[folder.Length..];
        Files = [.. companions.Prepend(study).Select(file => (file.Path[folder.Length..], file.ReadText()))];
        top = TreeBuilder.Build(new SourceText(study.Path, Files[0].Text)).AsTable();
    }

    public string Name { get; }

    /// <summary>The study first, and then its companions, each with its path from the study's folder.</summary>
    public IReadOnlyList<(string Path, string Text)> Files { get; }

    public string Title => top["title"]?.AsText() ?? "";

    /// <summary>
    /// The programs that must be installed: those that its models run, and those that a script runs for them, which a line of
    /// the study names after <see cref="Needs"/>.
    /// </summary>
    public IEnumerable<string> Programs => OfModels("command").Select(command => command.AsList()[0].AsText())
        .Concat(Files[0].Text.Split('\n').Where(line => line.StartsWith(Needs, StringComparison.Ordinal))
            .Select(line => line[Needs.Length..].Trim()))
        .Distinct();

    /// <summary>The built-in models that it uses.</summary>
    public IEnumerable<string> BuiltIns => OfModels("use").Select(use => use.AsText());

    public static IReadOnlyList<Example> ReadAll()
    {
        var files = BundledFile.Under("examples").ToList();
        return
        [
            .. files.Where(file => file.Path.EndsWith(Extension, StringComparison.Ordinal))
                .Select(study => new Example(study, files)).OrderBy(example => example.Name, StringComparer.Ordinal),
        ];
    }

    private IEnumerable<Entry> OfModels(string key) =>
        (top["models"]?.AsTable().Entries ?? []).Select(model => model.AsTable()[key]).OfType<Entry>();
}
