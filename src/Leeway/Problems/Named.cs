using System.Collections.ObjectModel;

namespace Leeway.Problems;

/// <summary>Makes the dictionaries of a result: read-only, and in the order given.</summary>
internal static class Named
{
    public static IReadOnlyDictionary<string, T> Of<T>(IEnumerable<(string Name, T Value)> entries) =>
        new ReadOnlyDictionary<string, T>(entries.ToDictionary(entry => entry.Name, entry => entry.Value));
}
