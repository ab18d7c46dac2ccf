using static System.FormattableString;

namespace Leeway.Aerospace.Frames;

/// <summary>
/// A linear elastic plane frame, by the direct stiffness method, in any consistent units. Call <see cref="Analyse"/> for one
/// answer, or name the numbers that vary and add it to a <see cref="Problem"/>, which then gets exact derivatives. It keeps no
/// state, so threads may share one.
/// </summary>
public sealed class PlaneFrame : Model
{
    /// <summary>Derivatives are a dense table, which a run keeps for each design. This many take 160 MB.</summary>
    private const long MostDerivatives = 20_000_000;

    /// <summary>A sound frame needs two or three solutions to come to rest.</summary>
    private const int MostRefinements = 6;

    /// <summary>The work of the last correction over that of the first solution: eight digits of the displacements.</summary>
    private const double Settled = 1e-16;

    private readonly Topology frame;
    private readonly (string? Name, double Value)[] stated;
    private readonly int[] positions;

    /// <summary>Joins the parts of a frame.</summary>
    /// <param name="nodes">The joints and supports.</param>
    /// <param name="members">The beams. No member may have the name of a node.</param>
    /// <param name="loads">At most one for each place in each case.</param>
    /// <param name="inputs">The numbers that vary, such as <c>B.y</c>, <c>post.area</c> or <c>wind.B.fx</c>.</param>
    /// <exception cref="ArgumentException">The parts do not fit together, or an input names none of their numbers.</exception>
    public PlaneFrame(
        IEnumerable<FrameNode> nodes,
        IEnumerable<FrameMember> members,
        IEnumerable<FrameLoad> loads,
        IEnumerable<string>? inputs = null)
    {
        frame = new([.. nodes], [.. members], [.. loads]);
        Inputs = [.. inputs ?? []];
        var count = (3L * frame.Nodes.Length + 7L * frame.Members.Length) * frame.Cases.Length * Math.Max(1, Inputs.Count);
        if (count > MostDerivatives)
        {
            throw new ArgumentException(
                Invariant($"the frame's outputs times its inputs come to {count:N0}, and the limit is {MostDerivatives:N0}"));
        }

        (stated, Outputs) = ([.. frame.Numbers()], [.. Structure.OutputNames(frame)]);
        var named = stated.Index().ToLookup(number => number.Item.Name, number => number.Index);
        positions = [.. Inputs.Select(name =>
            named.Contains(name) ? named[name].First() : throw new ArgumentException($"the frame has no number '{name}'"))];
    }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Inputs { get; }

    /// <summary><c>volume</c>, each member's <c>length</c>, then each case's movements, reactions and member forces.</summary>
    public override IReadOnlyList<string> Outputs { get; }

    /// <summary>
    /// In the order of the members: the inputs <c>modulus</c>, <c>area</c> and <c>inertia</c>, and outputs such as <c>length</c>
    /// and <c>wind.axial_from</c>. In the order of the nodes: <c>wind.dx</c>, <c>wind.dy</c> and <c>wind.rotation</c>.
    /// </summary>
    public override IReadOnlyDictionary<string, IReadOnlyList<string>> NamedArrays => field ??= FrameArrays.Of(frame, Outputs);

    /// <inheritdoc/>
    public override bool IsCostly => false;

    /// <summary>Every output by name, such as <c>wind.B.dx</c>, for the frame as it was stated.</summary>
    /// <exception cref="InvalidOperationException">It is a mechanism, or one of its numbers makes no sense.</exception>
    public IReadOnlyDictionary<string, double> Analyse()
    {
        var answer = Solve(Array.ConvertAll(stated, number => number.Value), [], CancellationToken.None);
        return answer.Failure is { } reason
            ? throw new InvalidOperationException(reason)
            : Outputs.Zip(answer.Outputs).ToDictionary();
    }

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Count, positions.Length);
        var numbers = Array.ConvertAll(stated, number => number.Value);
        foreach (var (position, value) in positions.Zip(inputs))
        {
            numbers[position] = value;
        }

        return Solve(numbers, positions, cancellation);
    }

    private ModelAnswer Solve(double[] numbers, int[] varied, CancellationToken cancellation)
    {
        var structure = new Structure(frame, numbers);
        if (Refusal(numbers, structure) is { } reason)
        {
            return ModelAnswer.Failed(reason);
        }

        var stiffness = structure.Stiffness();
        if (stiffness.Factor() is { } loose)
        {
            var (node, axis) = Math.DivRem(Array.IndexOf(frame.Unknowns, loose), 3);
            var movement = axis == 0 ? "move along x" : axis == 1 ? "move along y" : "turn";
            return ModelAnswer.Failed($"the frame is a mechanism: node '{frame.Nodes[node].Name}' is free to {movement}");
        }

        Dual[][] displacements = [.. frame.Cases.Select(loads => Displacements(structure, stiffness, loads)).OfType<Dual[]>()];
        if (displacements.Length < frame.Cases.Length)
        {
            return ModelAnswer.Failed("the frame is a mechanism, or so nearly one that its equations cannot be solved");
        }

        // The direct method: K du/dp is the slope of the unbalanced load with u held, so one factor serves every input.
        var derivatives = new double[Outputs.Count * varied.Length];
        for (var input = 0; input < varied.Length; input++)
        {
            cancellation.ThrowIfCancellationRequested();
            var moved = new Structure(frame, numbers, varied[input]);
            var outputs = moved.Outputs(frame.Cases.Zip(displacements, (loads, held) => held
                .Zip(stiffness.Solve(Array.ConvertAll(moved.Unbalanced(loads, held), rest => rest.Slope)))
                .Select(pair => pair.First with { Slope = pair.Second }).ToArray()));
            for (var output = 0; output < outputs.Count; output++)
            {
                derivatives[output * varied.Length + input] = outputs[output].Slope;
            }
        }

        return ModelAnswer.Of(structure.Outputs(displacements).Select(output => output.Value + 0), derivatives);
    }

    /// <summary>Solves again for the load left over, which restores the digits that a slender frame's matrix loses.</summary>
    private Dual[]? Displacements(Structure structure, Skyline stiffness, int[] loads)
    {
        var (displacements, firstWork) = (new Dual[frame.FirstColumns.Length], 0.0);
        for (var round = 0; round < MostRefinements; round++)
        {
            var rest = Array.ConvertAll(structure.Unbalanced(loads, displacements), load => load.Value);
            var correction = stiffness.Solve(rest);
            var work = Skyline.Dot(rest, correction);
            displacements = [.. displacements.Zip(correction, (before, change) => before + change)];
            firstWork = round == 0 ? work : firstWork;
            if (double.IsFinite(work) && work <= Settled * firstWork)
            {
                return displacements;
            }
        }

        return null;
    }

    private string? Refusal(double[] numbers, Structure structure)
    {
        for (var k = 0; k < numbers.Length; k++)
        {
            var isSection = k >= frame.StartOfMember(0) && k < frame.StartOfLoad(0);
            var isOfBar = isSection && Math.DivRem(k - frame.StartOfMember(0), 3) is (var member, 2)
                && frame.Members[member].Hinges == Hinges.Both;
            if (!double.IsFinite(numbers[k]) || (isSection && !isOfBar && numbers[k] <= 0))
            {
                return Invariant($"{stated[k].Name} must be {(isSection ? "above 0" : "finite")}, but is {numbers[k]:G6}");
            }
        }

        if (Array.FindIndex(structure.Beams, beam => beam.Length.Value == 0) is >= 0 and var point)
        {
            return $"member '{frame.Members[point].Name}' has no length";
        }

        return frame.Targets.Index()
            .Where(load => numbers[frame.StartOfLoad(load.Index) + 2] != 0)
            .Where(load => frame.Unknowns[3 * load.Item + 2] < 0 && !frame.IsHeld(load.Item, 2))
            .Select(load => $"nothing carries the moment on node '{frame.Nodes[load.Item].Name}': every member there is hinged")
            .FirstOrDefault();
    }
}
