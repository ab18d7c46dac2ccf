namespace Leeway.Problems;

/// <summary>Where a model's outputs lie among those of all models. Its cases, if it has any, follow one another.</summary>
internal sealed class ModelOutputs
{
    private readonly Dictionary<string, int> offsets;
    private readonly Dictionary<string, int> sizes;
    private readonly int first, count;

    /// <param name="names">The outputs of one run.</param>
    /// <param name="arrays">The model's <see cref="Model.NamedArrays"/>.</param>
    /// <param name="first">The position of the first output.</param>
    /// <param name="cases">Null for a model that is run once.</param>
    public ModelOutputs(
        IReadOnlyList<string> names, IReadOnlyDictionary<string, IReadOnlyList<string>> arrays, int first, Each? cases)
    {
        (this.first, count, Cases) = (first, names.Count, cases);
        offsets = names.Index().ToDictionary(output => output.Item, output => output.Index);
        foreach (var (array, elements) in arrays.Where(array => array.Value.All(offsets.ContainsKey)))
        {
            foreach (var (index, element) in elements.Index())
            {
                offsets.TryAdd(Names.Element(array, index + 1), offsets[element]);
            }
        }

        sizes = Names.ArraysIn(offsets.Keys);
    }

    public Each? Cases { get; }

    /// <summary>As a formula would name them in the first case, with an array's first element for all of it.</summary>
    public IEnumerable<string> Paths(string model) => offsets.Keys
        .Where(output => Names.AsElement(output) is not (var array, > 1) || !sizes.ContainsKey(array))
        .Select(output => $"{Each.Name(model, Cases, 0)}.{output}");

    /// <summary>One number of a case, which is counted from 0.</summary>
    public Member? Find(string output, int run) =>
        offsets.TryGetValue(output, out var offset) ? new(MemberKind.Output, first + (run * count) + offset) : null;

    /// <summary>How many elements an output has; null unless it is an array.</summary>
    public int? SizeOf(string output) => !offsets.ContainsKey(output) && sizes.TryGetValue(output, out var size) ? size : null;
}
