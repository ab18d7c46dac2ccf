namespace Leeway.Numerics.Sparse;

/// <summary>The indices of an array of keys, grouped by key with a counting sort.</summary>
internal sealed class Buckets
{
    private readonly int[] starts;
    private readonly int[] members;

    public Buckets(int[] keys, int count)
    {
        (starts, members) = (new int[count + 1], new int[keys.Length]);
        Array.ForEach(keys, key => starts[key]++);
        for (var key = 0; key < count; key++)
        {
            starts[key + 1] += starts[key];
        }

        for (var index = keys.Length - 1; index >= 0; index--)
        {
            members[--starts[keys[index]]] = index;
        }
    }

    public int Count => starts.Length - 1;

    public ReadOnlySpan<int> this[int key] => members.AsSpan(starts[key], starts[key + 1] - starts[key]);
}
