using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>The values of an index, or the combinations of several, for which a statement is repeated.</summary>
/// <param name="Index">The only index, or the outermost.</param>
/// <param name="First">Its first value.</param>
/// <param name="Count">How often the statement is repeated.</param>
internal sealed record Each(string Index, int First, int Count)
{
    /// <summary>The index of an array that is given by its size.</summary>
    public const string ElementIndex = "i";

    /// <summary>With several indices, their values at each element in turn.</summary>
    private int[]? combinations;

    /// <summary>The outermost first.</summary>
    public IReadOnlyList<string> Indices { get; private init; } = [Index];

    public static Each Element(int size) => new(ElementIndex, 1, size);

    public static Each Combinations(string[] indices, int[] values) =>
        new(indices[0], values.FirstOrDefault(), values.Length / indices.Length) { Indices = indices, combinations = values };

    /// <summary>The name of a statement's element, counted from 0. A statement that is not repeated has one.</summary>
    public static string Name(string name, Each? each, int element) =>
        each is null ? name
        : each.combinations is null ? Names.Element(name, each.First + element)
        : $"{name}[{string.Join(',', each.Indices.Select((_, index) => Invariant($"{each.Value(element, index)}")))}]";

    /// <summary>The value of one of the <see cref="Indices"/> at an element, both counted from 0.</summary>
    public int Value(int element, int index) => combinations?[(element * Indices.Count) + index] ?? First + element;
}
