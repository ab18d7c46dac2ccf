namespace Leeway.Studies.Toml;

/// <summary>The entries of a table, in the order of the file.</summary>
internal sealed class Table
{
    private readonly List<Entry> entries = [];
    private readonly Dictionary<string, Entry> byKey = [];

    public IReadOnlyList<Entry> Entries => entries;

    /// <summary>Whether a header has opened it; TOML allows only one to.</summary>
    public bool HasHeader { get; set; }

    /// <summary>Whether it was written whole between braces; TOML allows no additions then.</summary>
    public bool IsClosed { get; set; }

    public Entry? this[string key] => byKey.GetValueOrDefault(key);

    public void Add(Entry entry)
    {
        byKey.Add(entry.Key, entry);
        entries.Add(entry);
    }
}
