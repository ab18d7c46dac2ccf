using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// Builds each element of each definition after those that it uses. Which those are depends on its indices, so it is simply
/// tried, and tried again when all that it missed are there. The search keeps its own stack, since chains may be very long.
/// </summary>
/// <param name="builder">Holds the nodes, and lists what an attempt missed.</param>
/// <param name="build">Tries to build an element.</param>
/// <param name="names">Each element's name.</param>
/// <param name="placeOf">Where an element is stated.</param>
internal sealed class DefinitionOrder(GraphBuilder builder, Func<int, int> build, string[] names, Func<int, Place> placeOf)
{
    /// <summary>How many names are shown at each end of a long cycle.</summary>
    private const int NamesAtEachEnd = 5;

    private readonly bool[] isOnPath = new bool[names.Length];
    private readonly List<PendingElement> path = [];

    /// <exception cref="ProblemException">Definitions use each other in a cycle.</exception>
    public void BuildAll()
    {
        for (var first = 0; first < names.Length; first++)
        {
            Enter(first);
            while (path is [.., var current])
            {
                if (current.Missing.TryDequeue(out var use))
                {
                    current.Offset = use.Offset;
                    Enter(use.Definition);
                }
                else if ((builder.Definitions[current.Element] = build(current.Element)) != GraphBuilder.Pending)
                {
                    path.RemoveAt(path.Count - 1);
                }
                else
                {
                    // The branches of an 'if' are read only once its condition is there.
                    builder.Missing.ForEach(current.Missing.Enqueue);
                    builder.Missing.Clear();
                }
            }
        }
    }

    private void Enter(int element)
    {
        if (builder.Definitions[element] != GraphBuilder.Pending)
        {
            return;
        }

        if (isOnPath[element])
        {
            throw Cycle([.. path.SkipWhile(visit => visit.Element != element)]);
        }

        if ((builder.Definitions[element] = build(element)) == GraphBuilder.Pending)
        {
            isOnPath[element] = true;
            path.Add(new PendingElement(element, new(builder.Missing)));
            builder.Missing.Clear();
        }
    }

    private ProblemException Cycle(PendingElement[] cycle)
    {
        string[] all = [.. cycle.Append(cycle[0]).Select(visit => names[visit.Element])];
        var shown = all.Length <= 2 * NamesAtEachEnd + 1 ? all : [.. all[..NamesAtEachEnd], "...", .. all[^NamesAtEachEnd..]];
        return new ProblemException(
            placeOf(cycle[0].Element) with { Offset = cycle[0].Offset },
            $"'{all[0]}' depends on itself, in the cycle {string.Join(" -> ", shown)}; "
            + "make it a variable, and require it to equal its formula");
    }

    private sealed record PendingElement(int Element, Queue<(int Definition, int Offset)> Missing)
    {
        /// <summary>Where its formula uses the definition that is being followed.</summary>
        public int Offset { get; set; }
    }
}
