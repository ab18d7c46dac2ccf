using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// Puts each definition after those that it uses. The search keeps its own stack, since chains may be very long.
/// </summary>
internal static class DefinitionOrder
{
    /// <summary>How many names are shown at each end of a long cycle.</summary>
    private const int NamesAtEachEnd = 5;

    private enum State
    {
        Unseen,
        OnPath,
        Done,
    }

    /// <param name="definitions">As stated.</param>
    /// <param name="uses">For each definition, the names in its formula.</param>
    /// <param name="scope">What those names stand for.</param>
    /// <exception cref="ProblemException">Definitions use each other in a cycle.</exception>
    public static List<int> Of(IReadOnlyList<StatedDefinition> definitions, IReadOnlyList<NameSyntax>[] uses, Scope scope)
    {
        var (states, followed) = (new State[definitions.Count], new int[definitions.Count]);
        List<int> order = [], path = [];
        for (var first = 0; first < definitions.Count; first++)
        {
            Enter(first);
            while (path is [.., var current])
            {
                if (followed[current] == uses[current].Count)
                {
                    states[current] = State.Done;
                    order.Add(current);
                    path.RemoveAt(path.Count - 1);
                }
                else if (scope.Find(uses[current][followed[current]++].Text) is { IsDefinition: true, Index: var used })
                {
                    Enter(used);
                }
            }
        }

        return order;

        void Enter(int index)
        {
            if (states[index] == State.OnPath)
            {
                var place = definitions[index].Source.Place with { Offset = uses[index][followed[index] - 1].Offset };
                throw Cycle(place, [.. path.Skip(path.IndexOf(index)).Append(index).Select(step => definitions[step].Name)]);
            }

            if (states[index] == State.Unseen)
            {
                states[index] = State.OnPath;
                path.Add(index);
            }
        }
    }

    private static ProblemException Cycle(Place place, string[] names)
    {
        var shown = names.Length <= 2 * NamesAtEachEnd + 1
            ? names
            : [.. names[..NamesAtEachEnd], "...", .. names[^NamesAtEachEnd..]];
        return new ProblemException(
            place,
            $"'{names[0]}' depends on itself, in the cycle {string.Join(" -> ", shown)}; "
            + "make it a variable, and require it to equal its formula");
    }
}
