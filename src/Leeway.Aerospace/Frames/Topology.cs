namespace Leeway.Aerospace.Frames;

/// <summary>
/// What no input can change: which nodes the members join, where the loads act, and the order of the unknowns. All the frame's
/// numbers stand in one list: x and y of each node, then three for each member, then three for each load.
/// </summary>
internal sealed class Topology
{
    public Topology(FrameNode[] nodes, FrameMember[] members, FrameLoad[] loads)
    {
        (Nodes, Members, Loads) = (nodes, members, loads);
        Dictionary<string, int> places = [];
        foreach (var name in nodes.Select(node => node.Name).Concat(members.Select(member => member.Name)))
        {
            Require(places.TryAdd(name, places.Count), $"two nodes or members are named '{name}'");
        }

        int Node(FrameMember member, string name) => places.TryGetValue(name, out var place) && place < nodes.Length
            ? place
            : throw new ArgumentException($"member '{member.Name}' ends at '{name}', which is not a node");
        Ends = Array.ConvertAll(members, member => (Node(member, member.From), Node(member, member.To)));
        Require(members.Length > 0, "a frame needs a member");
        Require(loads.Length > 0, "a frame needs a load");
        Require(Array.Exists(nodes, node => node.Support != Restraints.None), "no node has a support");
        foreach (var load in loads)
        {
            Require(places.TryGetValue(load.On, out var on), $"case '{load.Case}' loads '{load.On}', which is no node or member");
            Require(on < nodes.Length || load.Moment == 0, $"case '{load.Case}' puts a moment on the member '{load.On}'");
        }

        Require(loads.DistinctBy(load => (load.Case, load.On)).Count() == loads.Length, "a case has two loads on one place");
        Targets = Array.ConvertAll(loads, load => places[load.On]);
        Cases = [.. Enumerable.Range(0, loads.Length).GroupBy(load => loads[load].Case).Select(group => group.ToArray())];
        Unknowns = new int[3 * nodes.Length];
        FirstColumns = [.. Enumerable.Range(0, NumberUnknowns())];
        foreach (var unknowns in Ends.Select(ends => UnknownsOf(ends).Where(unknown => unknown >= 0).ToList()))
        {
            unknowns.ForEach(unknown => FirstColumns[unknown] = Math.Min(FirstColumns[unknown], unknowns.Min()));
        }
    }

    public FrameNode[] Nodes { get; }

    public FrameMember[] Members { get; }

    public FrameLoad[] Loads { get; }

    public (int From, int To)[] Ends { get; }

    /// <summary>For each load, its node, or the count of nodes plus its member.</summary>
    public int[] Targets { get; }

    /// <summary>The loads of each case.</summary>
    public int[][] Cases { get; }

    /// <summary>The row of each node's three movements in the stiffness matrix, or -1 for one that is not an unknown.</summary>
    public int[] Unknowns { get; }

    public int[] FirstColumns { get; }

    public int StartOfMember(int member) => 2 * Nodes.Length + 3 * member;

    public int StartOfLoad(int load) => StartOfMember(Members.Length + load);

    public bool IsHeld(int node, int axis) => ((int)Nodes[node].Support >> axis & 1) == 1;

    public int[] UnknownsOf((int From, int To) ends) =>
        [.. Unknowns.AsSpan(3 * ends.From, 3), .. Unknowns.AsSpan(3 * ends.To, 3)];

    /// <summary>Every number, by the name that makes it an input. A member's load has no moment, so that has no name.</summary>
    public IEnumerable<(string? Name, double Value)> Numbers() =>
    [
        .. Nodes.SelectMany(node => Named(node.Name, ("x", node.X), ("y", node.Y))),
        .. Members.SelectMany(beam =>
            Named(beam.Name, ("modulus", beam.Modulus), ("area", beam.Area), ("inertia", beam.Inertia))),
        .. Loads.SelectMany((load, k) => Named(
            $"{load.Case}.{load.On}",
            ("fx", load.Fx),
            ("fy", load.Fy),
            (Targets[k] < Nodes.Length ? "moment" : null, load.Moment))),
    ];

    private static IEnumerable<(string?, double)> Named(string owner, params (string? Key, double Value)[] numbers) =>
        numbers.Select(number => (number.Key is null ? null : $"{owner}.{number.Key}", number.Value));

    private static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new ArgumentException(complaint);
        }
    }

    /// <summary>A node where every member is hinged has no rotation of its own.</summary>
    private int NumberUnknowns()
    {
        var turns = new bool[Nodes.Length];
        foreach (var (member, (from, to)) in Members.Zip(Ends))
        {
            turns[from] |= !member.Hinges.HasFlag(Hinges.From);
            turns[to] |= !member.Hinges.HasFlag(Hinges.To);
        }

        var count = 0;
        foreach (var node in FarthestFirst())
        {
            for (var axis = 0; axis < 3; axis++)
            {
                Unknowns[3 * node + axis] = IsHeld(node, axis) || (axis == 2 && !turns[node]) ? -1 : count++;
            }
        }

        return count;
    }

    /// <summary>
    /// The reverse of a breadth-first walk from a support. It keeps the rows short, and each node is eliminated while a
    /// neighbour still holds it, so that a long slender frame's pivots are not mistaken for a mechanism's.
    /// </summary>
    private List<int> FarthestFirst()
    {
        var neighbours = Ends.Concat(Ends.Select(ends => (From: ends.To, To: ends.From)))
            .ToLookup(ends => ends.From, ends => ends.To);
        var (order, seen) = (new List<int>(), new HashSet<int>());
        foreach (var root in Enumerable.Range(0, Nodes.Length).OrderByDescending(node => int.PopCount((int)Nodes[node].Support)))
        {
            Require(neighbours.Contains(root), $"no member reaches node '{Nodes[root].Name}'");
            if (seen.Add(root))
            {
                order.Add(root);
                for (var next = order.Count - 1; next < order.Count; next++)
                {
                    order.AddRange(neighbours[order[next]].Where(seen.Add));
                }
            }
        }

        order.Reverse();
        return order;
    }
}
