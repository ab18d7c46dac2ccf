using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// Restates abs, min and max without their corners: max(a, b) becomes a further variable t with t ≥ a and t ≥ b (the epigraph
/// form; Boyd and Vandenberghe, Convex Optimization, section 4.1.3). That keeps every optimum wherever a larger value can only do
/// harm, to the objective and to each constraint, and likewise for min. Other corners are left as they are.
/// </summary>
internal sealed class Epigraph
{
    private readonly CompiledProblem stated;
    private readonly Tape tape;

    /// <summary>For each node, the ways in which a rise of it can move the rows.</summary>
    private readonly Effect[] effects;

    /// <summary>For each node, whether its only user is a corner of its own kind, whose variable then serves for both.</summary>
    private readonly bool[] isNested;

    private Epigraph(CompiledProblem stated, Tape tape, FreeVariables free)
    {
        (this.stated, this.tape, effects, isNested) = (stated, tape, new Effect[tape.Nodes.Length], new bool[tape.Nodes.Length]);
        var held = free.Inputs(free.Start);
        Enclosure Bounds(double value, int column) =>
            free.Positions[column] is >= 0 and var j ? new(free.Lower[j], free.Upper[j]) : new(value, value);
        var reach = new Enclosure[tape.Nodes.Length];
        IntervalArithmetic.Run(tape, [.. held.Select(Bounds)], reach, Relaxed);
        var users = new int[effects.Length];
        foreach (var (row, root) in tape.Roots.Index())
        {
            effects[root] |= row > 0 && stated.Sides[row - 1].Relation == Relation.EqualTo ? Effect.Either : Effect.Raises;
            users[root] += 2;
        }

        var hasVariable = new bool[effects.Length];
        foreach (var (index, node) in tape.Nodes.Index())
        {
            hasVariable[index] = node.IsLeaf
                ? node.Operation == Operation.Supplied || (node.Operation == Operation.Column && free.Positions[node.A] >= 0)
                : hasVariable[node.A] || hasVariable[node.B];
        }

        for (var index = effects.Length - 1; index >= 0; index--)
        {
            if (tape.Nodes[index] is { IsLeaf: false } node && hasVariable[index])
            {
                var (way, (byA, byB)) = (WayOf(index), SlopeSigns(index, reach[node.A], reach[node.B]));
                foreach (var (operand, sign) in node.IsBinary ? [(node.A, byA), (node.B, byB)] : new[] { (node.A, byA) })
                {
                    effects[operand] |= sign > 0 ? effects[index] : sign < 0 ? Reversed(effects[index]) : Effect.Either;
                    isNested[operand] = ++users[operand] == 1 && way != 0 && sign > 0;
                }
            }
            else
            {
                effects[index] = Effect.Either;
            }
        }

        Corners = [.. Enumerable.Range(0, effects.Length).Where(index => WayOf(index) != 0 && !isNested[index])];
    }

    [Flags]
    private enum Effect
    {
        None = 0,
        Raises = 1,
        Lowers = 2,
        Either = Raises | Lowers,
    }

    /// <summary>The nodes that become variables.</summary>
    private int[] Corners { get; }

    /// <summary>For a problem of formulas alone; null if no corner can be restated.</summary>
    public static Epigraph? Of(CompiledProblem problem, FreeVariables free) =>
        problem.Responses is TapeFunction { HasKinks: true, Tape: var tape } && new Epigraph(problem, tape, free) is var form
        && form.Corners.Length > 0 ? form : null;

    /// <summary>The restated problem, starting at a design. The further variables and constraints come last.</summary>
    public (CompiledProblem Problem, FreeVariables Free) At(FreeVariables free, double[] design)
    {
        var (inputs, values, first) = (free.Inputs(design), new double[tape.Nodes.Length], stated.Variables.Count);
        tape.Run(inputs, values, withCurvature: false);
        var graph = new Graph(tape.Arrays);
        int? Shifted(GraphNode node) =>
            node.Operation == Operation.Column && node.A >= first ? graph.Column(node.A + Corners.Length) : null;
        var copies = graph.Copy(tape, (index, _) =>
            Array.BinarySearch(Corners, index) is >= 0 and var k ? graph.Column(first + k) : Shifted(tape.Nodes[index]));
        var limitTape = ((TapeFunction)stated.Limits).Tape;
        var limitCopies = graph.Copy(limitTape, (index, _) => Shifted(limitTape.Nodes[index]));
        List<int> added = [.. Corners.SelectMany(corner => Operands(corner, graph, copies).Select(operand => WayOf(corner) > 0
            ? graph.Apply(Operation.Subtract, operand, copies[corner])
            : graph.Apply(Operation.Subtract, copies[corner], operand)))];
        graph.Finish();

        var columnCount = inputs.Length + Corners.Length;
        var extras = Corners.Select((corner, k) => new Variable(
            Names.Element("(corner)", k + 1), values[corner], double.NegativeInfinity, double.PositiveInfinity, null,
            stated.Variables[0].Owner, first + k)).ToList();
        var problem = stated with
        {
            Variables = [.. stated.Variables, .. extras],
            Models = [],
            Fit = null,
            ConstraintNames = [.. stated.ConstraintNames, "a corner"],
            Sides = [.. stated.Sides, .. added.Select(_ => new Side(stated.ConstraintNames.Count, Relation.AtMost, null))],
            Responses = new TapeFunction(graph.Extract([.. tape.Roots.Select(root => copies[root]), .. added], columnCount)),
            Limits = new TapeFunction(graph.Extract(
                [.. limitTape.Roots.Select(root => limitCopies[root]), .. added.Select(_ => graph.Zero)], columnCount)),
        };
        return (problem, new(
            [.. inputs[..first], .. extras.Select(extra => extra.Start), .. inputs[first..]],
            [.. free.Columns, .. extras.Select(extra => extra.Index)],
            [.. free.Lower, .. extras.Select(extra => extra.Min)],
            [.. free.Upper, .. extras.Select(extra => extra.Max)]));
    }

    private static Effect Reversed(Effect effect) =>
        effect switch { Effect.Raises => Effect.Lowers, Effect.Lowers => Effect.Raises, _ => effect };

    /// <summary>A variable in place of a maximum may be any amount larger, and one in place of a minimum any smaller.</summary>
    private static Enclosure Relaxed(Operation operation, Enclosure found) => operation switch
    {
        Operation.Max => found with { High = double.PositiveInfinity },
        Operation.Min => found with { Low = double.NegativeInfinity },
        _ => found,
    };

    /// <summary>1 for a corner that anything above it may replace, -1 for one that anything below may, or else 0.</summary>
    private int WayOf(int index) => (tape.Nodes[index].Operation, effects[index]) switch
    {
        (Operation.Abs or Operation.Max, Effect.Raises) => 1,
        (Operation.Min, Effect.Lowers) => -1,
        _ => 0,
    };

    /// <summary>The sign of a node's slope by each operand, or 0 where it may have either.</summary>
    private (int A, int B) SlopeSigns(int index, Enclosure a, Enclosure b) => tape.Nodes[index].Operation switch
    {
        Operation.Add => (1, 1),
        Operation.Subtract => (1, -1),
        Operation.Negate => (-1, 0),
        Operation.Multiply => (b.Sign, a.Sign),
        Operation.Divide when b.Sign != 0 => (b.Sign, -a.Sign),
        Operation.Square => (a.Sign, 0),
        Operation.Power or Operation.FixedPower when a.Low >= 0 => (b.Sign, 0),

        // A corner that stays may later be divided into pieces, whose boundaries need the true values of its operands.
        Operation.Min or Operation.Max when WayOf(index) != 0 => (1, 1),
        Operation.Sqrt or Operation.Exp or Operation.Log or Operation.Log10 or Operation.Atan or Operation.Sinh
            or Operation.Tanh or Operation.Asinh or Operation.Erf => (1, 0),
        _ => (0, 0),
    };

    /// <summary>The formulas of which a corner is the greatest or the least, with those of the corners nested in it.</summary>
    private IEnumerable<int> Operands(int corner, Graph graph, int[] copies)
    {
        for (Stack<int> pending = new([corner]); pending.TryPop(out var index);)
        {
            var (operation, a, b) = tape.Nodes[index];
            if (index != corner && !(isNested[index] && WayOf(index) != 0))
            {
                yield return copies[index];
            }
            else if (operation == Operation.Abs)
            {
                yield return copies[a];
                yield return graph.Apply(Operation.Negate, copies[a]);
            }
            else
            {
                pending.Push(b);
                pending.Push(a);
            }
        }
    }
}
