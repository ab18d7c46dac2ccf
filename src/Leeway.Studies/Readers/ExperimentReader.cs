using Leeway.Studies.Experiments;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads a model that is an experiment.</summary>
internal static class ExperimentReader
{
    /// <summary>A change of 2 % stands clear of a bench's scatter, and is still nearly linear.</summary>
    private const double UsualStep = 0.02;

    public static Model Read(Entry entry, Entry sheet, Draft draft)
    {
        var table = entry.AsTable("experiment", "inputs", "outputs", "resolution", "step", "wait");
        var formulas = entry.Required("inputs", "{ thickness = \"t\" }").AsTable().Entries;
        string[] inputs = [.. formulas.Select(input => input.Key)];
        var listed = entry.Required("outputs", "[\"load\"]");
        string[] outputs = [.. listed.AsList().Select(output => output.AsText())];
        CheckColumns(inputs.Length == 0 ? table["inputs"]! : listed, inputs, outputs);

        // A setting is one value for every input, or a table of some.
        Entry? For(string key, string input) => table[key] is { Value: Table } each ? each.AsTable(inputs)[input] : table[key];
        var dials = Array.ConvertAll(inputs, input => new Dial(
            input, For("resolution", input)?.AsPositive(),
                For("step", input) is { } step ? ProgramReader.ReadStep(step) : (UsualStep, true)));
        var patience = table["wait"] switch
        {
            null or { Value: false } => 0,
            { Value: true } => double.PositiveInfinity,
            var seconds => seconds.AsPositive(),
        };
        return new Experiment(draft.Problem.Part.Prefix + entry.Key, Locate(sheet), dials, outputs, patience);
    }

    /// <summary>The names become cells of the sheet, where they must stay plain text.</summary>
    private static void CheckColumns(Entry place, string[] inputs, string[] outputs)
    {
        string[] names = [.. inputs, .. outputs];
        if (inputs.Length == 0 || outputs.Length == 0)
        {
            throw place.Fault($"{place.Name} must have at least one name");
        }

        if (Array.Find(
            names, name => name.Length == 0 || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')) is { } odd)
        {
            throw place.Parent!.KeyFault($"{Excerpt.Quote(odd)} cannot head a column; use letters, digits and _");
        }

        if (names.CountBy(name => name).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw place.Fault($"{Excerpt.Quote(twice)} would head two columns; give inputs and outputs different names");
        }
    }

    private static (string Path, string Shown) Locate(Entry sheet)
    {
        var name = sheet.AsText();
        if (!name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || name.Contains('\0'))
        {
            throw sheet.Fault($"{sheet.Name} must name a CSV file, such as \"rig.csv\"");
        }

        var path = Path.GetFullPath(name, Launch.FolderOf(sheet));
        return Directory.Exists(Path.GetDirectoryName(path))
            ? (path, Path.Combine(Path.GetDirectoryName(sheet.Source.Path) ?? "", name))
            : throw sheet.Fault($"there is no folder for {Excerpt.Quote(name)}; paths start from the study's folder");
    }
}
