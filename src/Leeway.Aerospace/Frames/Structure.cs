namespace Leeway.Aerospace.Frames;

/// <summary>A frame with values for its numbers, one of which may carry a slope. It turns displacements into forces.</summary>
internal sealed class Structure
{
    private static readonly string[] Movements = ["dx", "dy", "rotation"];
    private static readonly string[] Reactions = ["reaction_x", "reaction_y", "reaction_moment"];
    private static readonly string[] MemberForces =
        ["axial_from", "shear_from", "moment_from", "axial_to", "shear_to", "moment_to", "moment_middle"];

    private readonly Topology frame;
    private readonly double[] numbers;
    private readonly int varied;

    /// <param name="frame">How the parts are joined.</param>
    /// <param name="numbers">In the order of <see cref="Topology.Numbers"/>.</param>
    /// <param name="varied">The number by which slopes are taken, or -1.</param>
    public Structure(Topology frame, double[] numbers, int varied = -1)
    {
        (this.frame, this.numbers, this.varied) = (frame, numbers, varied);
        Beams = new Beam[frame.Members.Length];
        for (var k = 0; k < Beams.Length; k++)
        {
            var ((from, to), at) = (frame.Ends[k], frame.StartOfMember(k));
            var (run, rise) = (Number(2 * to) - Number(2 * from), Number(2 * to + 1) - Number(2 * from + 1));
            Beams[k] = new(run, rise, Number(at), Number(at + 1), Number(at + 2), frame.Members[k].Hinges);
        }
    }

    public Beam[] Beams { get; }

    /// <summary>The names of what <see cref="Outputs"/> gives, in its order.</summary>
    public static IEnumerable<string> OutputNames(Topology frame) =>
    [
        "volume",
        .. frame.Members.Select(member => $"{member.Name}.length"),
        .. frame.Cases.SelectMany(loads => frame.Nodes
            .SelectMany((node, k) => Movements.Concat(Reactions.Where((_, axis) => frame.IsHeld(k, axis)))
                .Select(name => $"{node.Name}.{name}"))
            .Concat(frame.Members.SelectMany(member => MemberForces.Select(name => $"{member.Name}.{name}")))
            .Select(name => $"{frame.Loads[loads[0]].Case}.{name}")),
    ];

    public Skyline Stiffness()
    {
        var matrix = new Skyline(frame.FirstColumns);
        foreach (var (beam, unknowns) in Beams.Zip(frame.Ends.Select(frame.UnknownsOf)))
        {
            foreach (var moved in Enumerable.Range(0, 6).Where(k => unknowns[k] >= 0))
            {
                var (from, to) = beam.OnEnds(beam.Forces(Triple.Unit(moved), Triple.Unit(moved - 3), default));
                foreach (var k in Enumerable.Range(0, 6).Where(k => unknowns[k] >= unknowns[moved]))
                {
                    matrix.Add(unknowns[k], unknowns[moved], (k < 3 ? from[k] : to[k - 3]).Value);
                }
            }
        }

        return matrix;
    }

    /// <summary>For each unknown, the load that the members do not yet carry.</summary>
    public Dual[] Unbalanced(int[] loads, Dual[] displacements)
    {
        var (reactions, _) = Forces(loads, displacements);
        var rest = new Dual[displacements.Length];
        for (var k = 0; k < frame.Unknowns.Length; k++)
        {
            if (frame.Unknowns[k] >= 0)
            {
                rest[frame.Unknowns[k]] = -reactions[k / 3][k % 3];
            }
        }

        return rest;
    }

    /// <param name="displacements">The unknowns of each case.</param>
    public List<Dual> Outputs(IEnumerable<Dual[]> displacements)
    {
        var volume = Beams.Select((beam, k) => beam.Length * Number(frame.StartOfMember(k) + 1)).Aggregate((a, b) => a + b);
        List<Dual> outputs = [volume, .. Beams.Select(beam => beam.Length)];
        foreach (var (loads, unknowns) in frame.Cases.Zip(displacements))
        {
            var (reactions, cuts) = Forces(loads, unknowns);
            for (var node = 0; node < reactions.Length; node++)
            {
                var moved = Movement(node, unknowns);
                outputs.AddRange(moved.X, moved.Y, moved.Turn);
                for (var axis = 0; axis < 3; axis++)
                {
                    outputs.AddRange(frame.IsHeld(node, axis) ? [reactions[node][axis]] : ReadOnlySpan<Dual>.Empty);
                }
            }

            foreach (var (beam, (from, to)) in Beams.Zip(cuts))
            {
                outputs.AddRange(
                    from.Axial, from.Shear, from.Moment, to.Axial, to.Shear, to.Moment, beam.MiddleMoment((from, to)));
            }
        }

        return outputs;
    }

    /// <summary>The force from outside that would keep each node where it is, and the forces in the members.</summary>
    private (Triple[] Reactions, (EndForces From, EndForces To)[] Cuts) Forces(int[] loads, Dual[] displacements)
    {
        var applied = new Triple[frame.Nodes.Length + Beams.Length];
        foreach (var load in loads)
        {
            var at = frame.StartOfLoad(load);
            applied[frame.Targets[load]] = new(Number(at), Number(at + 1), Number(at + 2));
        }

        var reactions = Array.ConvertAll(applied[..frame.Nodes.Length], load => -load);
        var cuts = new (EndForces, EndForces)[Beams.Length];
        for (var k = 0; k < Beams.Length; k++)
        {
            var (from, to) = frame.Ends[k];
            cuts[k] = Beams[k].Forces(Movement(from, displacements), Movement(to, displacements), applied[reactions.Length + k]);
            var ends = Beams[k].OnEnds(cuts[k]);
            reactions[from] += ends.From;
            reactions[to] += ends.To;
        }

        return (reactions, cuts);
    }

    private Triple Movement(int node, Dual[] displacements)
    {
        Dual Along(int axis) => frame.Unknowns[3 * node + axis] is >= 0 and var unknown ? displacements[unknown] : 0;
        return new(Along(0), Along(1), Along(2));
    }

    private Dual Number(int position) => new(numbers[position], position == varied ? 1 : 0);
}
