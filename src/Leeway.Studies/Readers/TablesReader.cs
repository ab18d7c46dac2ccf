using System.Text.RegularExpressions;
using Leeway.Problems;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Tables;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[tables]</c>: each is a file, or a table with a file and how to read it.</summary>
internal static class TablesReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var entry in section.AsTable().Entries)
        {
            Names.Check(entry.Key, draft.Problem.Part.At("tables", entry.Key));
            var (table, notes) = draft.Store.Get($"table {entry.Key}", () => Load(entry));
            draft.Problem.AddTable(entry.Key, table);
            draft.Problem.Whole.Remarks.AddRange(notes.Select(note => new Remark(RemarkKind.TableReading, note)));
        }
    }

    private static TableFile Load(Entry entry)
    {
        var settings = entry.Value is Table ? entry.AsTable("file", "sheet", "decimal") : null;
        var file = settings is null ? entry : entry.Required("file", "\"data.csv\"");
        var decimalMark = settings?["decimal"] switch
        {
            null => default,
            { Value: "." or "," } mark => mark.AsText()[0],
            var other => throw other.Fault($"{other.Name} must be \".\" or \",\""),
        };
        var shown = Path.Combine(Path.GetDirectoryName(file.Source.Path) ?? "", file.AsText());
        return TableFile.Read(Bytes(file), shown, Sought(entry), decimalMark, settings?["sheet"]?.AsText());
    }

    private static byte[] Bytes(Entry file)
    {
        try
        {
            return TextFile.ReadBytes(Path.GetFullPath(file.AsText(), Launch.FolderOf(file)), TableFile.MostMegabytes << 20)
                ?? throw file.Fault($"the file is larger than {TableFile.MostMegabytes} MB, the limit for a table");
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            throw file.Fault($"{FileFault.CannotRead(file.AsText(), error)}; paths start from the study's folder");
        }
    }

    /// <summary>The names that follow the table's name and a dot in the study's formulas; null if it is used as a map.</summary>
    private static HashSet<string>? Sought(Entry table)
    {
        var use = new Regex($@"interpolate\w*\s*\(\s*{table.Key}\s*,|(?<![\w.]){table.Key}\.(\w+)");
        var uses = Texts(table.Parent!.Parent!, table.Parent).SelectMany(text => use.Matches(text)).ToList();
        return uses.TrueForAll(match => match.Groups[1].Success)
            ? [.. uses.Select(match => match.Groups[1].Value).Where(name => name != DataTable.Count)]
            : null;
    }

    private static IEnumerable<string> Texts(Entry entry, Entry except) => entry.Value switch
    {
        _ when entry == except => [],
        string text => [text],
        Table table => table.Entries.SelectMany(inner => Texts(inner, except)),
        List<Entry> items => items.SelectMany(inner => Texts(inner, except)),
        _ => [],
    };
}
