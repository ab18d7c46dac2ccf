using System.Collections;
using System.Runtime.CompilerServices;
using Leeway.Problems;

namespace Leeway.Studies.Programs;

/// <summary>An input or output of a program.</summary>
/// <param name="Name">As the study and the program know it.</param>
/// <param name="Size">Its length; null unless it is a list.</param>
/// <param name="First">The position of its first number in the <see cref="Signature"/>.</param>
internal sealed record Port(string Name, int? Size, int First)
{
    public int Count => Size ?? 1;

    /// <summary>Whether it is a whole number, which a template prints without a point.</summary>
    public bool IsCount { get; init; }

    /// <summary>The name of each of its numbers.</summary>
    public IEnumerable<string> Elements => Size is { } size ? Names.Elements(Name, size) : [Name];
}

/// <summary>A program's inputs, or its outputs. As a list, it has the name of each number, with arrays written out.</summary>
[CollectionBuilder(typeof(Signature), nameof(OfNumbers))]
internal sealed class Signature : IReadOnlyList<string>
{
    private readonly List<string> elements = [];
    private readonly List<Port> ports = [];

    public Signature(IEnumerable<(string Name, int? Size)> stated)
    {
        foreach (var (name, size) in stated)
        {
            ports.Add(new(name, size, elements.Count));
            elements.AddRange(ports[^1].Elements);
        }
    }

    public IReadOnlyList<Port> Ports => ports;

    public string[] PortNames => [.. ports.Select(port => port.Name)];

    public int Count => elements.Count;

    public string this[int index] => elements[index];

    /// <summary>A signature without lists.</summary>
    public static Signature OfNumbers(ReadOnlySpan<string> names) => new(names.ToArray().Select(name => (name, (int?)null)));

    /// <summary>The same, followed by some whole numbers.</summary>
    public Signature WithCounts(IEnumerable<string> names)
    {
        var longer = new Signature([]);
        longer.ports.AddRange([.. ports, .. names.Select((name, k) => new Port(name, null, Count + k) { IsCount = true })]);
        longer.elements.AddRange([.. elements, .. names]);
        return longer;
    }

    public Port? Find(string name) => ports.Find(port => port.Name == name);

    public IEnumerator<string> GetEnumerator() => elements.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => string.Join('\0', ports.Select(port => (port.Name, port.Size)));
}
