using Leeway.Numerics;

namespace Leeway.Formulas;

/// <summary>A form that makes every local optimum a global one.</summary>
internal enum ConvexForm
{
    None,
    Linear,
    Convex,

    /// <summary>Convex in the logarithms of the variables and the values, as a geometric program is.</summary>
    Geometric,
}

/// <summary>
/// Shows from a tape's form that a problem is convex over a box, by the composition rules of disciplined convex and geometric
/// programming. It never claims too much, and many convex problems escape it.
/// </summary>
internal sealed class Convexity
{
    private readonly Tape tape;
    private readonly Enclosure[] ranges;
    private readonly Bend[] plain;
    private readonly Bend[] logarithmic;
    private readonly bool[] moves;

    private Convexity(Tape tape, Enclosure[] columns, Func<int, bool> isMoving)
    {
        var count = tape.Nodes.Length;
        (this.tape, ranges, plain, logarithmic, moves) =
            (tape, new Enclosure[count], new Bend[count], new Bend[count], new bool[count]);
        IntervalArithmetic.Run(tape, columns, ranges);
        foreach (var (index, node) in tape.Nodes.Index())
        {
            moves[index] = node.Operation switch
            {
                Operation.Constant => false,
                Operation.Column => isMoving(node.A),
                Operation.Supplied => true,
                _ => moves[node.A] || moves[node.B],
            };
            var isPlain = !moves[index] || node.Operation == Operation.Column;
            plain[index] = isPlain ? Bend.Affine : Plain(node);
            logarithmic[index] = !isPlain ? Logarithmic(node) : ranges[index].Low > 0 ? Bend.Affine : Bend.Unknown;
        }
    }

    [Flags]
    private enum Bend
    {
        Unknown = 0,
        Up = 1,
        Down = 2,
        Affine = Up | Down,
    }

    /// <param name="tape">Row 0 is to be made small, and the others kept at most 0.</param>
    /// <param name="isEquality">For each row, whether it must be 0.</param>
    /// <param name="columns">The box.</param>
    /// <param name="isMoving">Whether a column is a variable. Any other is a constant that may lie anywhere in the box.</param>
    public static ConvexForm Of(Tape tape, bool[] isEquality, Enclosure[] columns, Func<int, bool> isMoving)
    {
        var found = new Convexity(tape, columns, isMoving);
        bool All(Func<int, Bend> bend) =>
            tape.Roots.Index().All(root => bend(root.Item).HasFlag(isEquality[root.Index] ? Bend.Affine : Bend.Up));
        return tape.Roots.All(root => found.plain[root] == Bend.Affine) ? ConvexForm.Linear
            : All(root => found.plain[root]) ? ConvexForm.Convex
            : Enumerable.Range(0, columns.Length).All(column => !isMoving(column) || columns[column].Low > 0)
                && All(root =>
                    found.Comparison(root, isObjective: root == tape.Roots[0] && Array.LastIndexOf(tape.Roots, root) == 0))
                ? ConvexForm.Geometric
            : ConvexForm.None;
    }

    private static Bend Flipped(Bend bend) => bend switch { Bend.Up => Bend.Down, Bend.Down => Bend.Up, _ => bend };

    private static Bend Times(Bend bend, Enclosure factor) =>
        factor.Low >= 0 || bend == Bend.Affine ? bend : factor.High <= 0 ? Flipped(bend) : Bend.Unknown;

    /// <summary>A function that bends one way, of an operand, given the range of the function's slope.</summary>
    private static Bend Composed(Bend outer, Bend inner, Enclosure slope) => outer & Times(inner, slope);

    /// <summary>The bend of the logarithm of the ratio of a row's two sides, or of the objective's size.</summary>
    private Bend Comparison(int root, bool isObjective) => (tape.Nodes[root], isObjective) switch
    {
        _ when !moves[root] => Bend.Affine,
        ({ Operation: Operation.Subtract, A: var a, B: var b }, false) => logarithmic[a] & Flipped(logarithmic[b]),
        ({ Operation: Operation.Negate, A: var a }, true) => Flipped(logarithmic[a]),
        (_, true) => logarithmic[root],
        _ => Bend.Unknown,
    };

    private Bend Plain(GraphNode node)
    {
        var (a, b, range, rising) = (plain[node.A], plain[node.B], ranges[node.A], new Enclosure(0, 1));
        return node.Operation switch
        {
            Operation.Add => a & b,
            Operation.Subtract => a & Flipped(b),
            Operation.Negate => Flipped(a),
            Operation.Multiply or Operation.Divide when !moves[node.B] => Times(a, ranges[node.B]),
            Operation.Multiply when !moves[node.A] => Times(b, range),
            Operation.Multiply when node.A == node.B => Power(a, range, 2),
            Operation.Divide when !moves[node.A] => Times(Power(b, ranges[node.B], -1), range),
            Operation.Square or Operation.Abs or Operation.Cosh => Composed(Bend.Up, a, range),
            Operation.Power or Operation.FixedPower when !moves[node.B] && ranges[node.B].IsPoint =>
                Power(a, range, ranges[node.B].Low),
            Operation.Power when !moves[node.A] && range.Low > 0 => Composed(Bend.Up, b, range + new Enclosure(-1, -1)),
            Operation.Exp => Composed(Bend.Up, a, rising),
            Operation.Sqrt or Operation.Log or Operation.Log10 => Composed(Bend.Down, a, rising),
            Operation.Max => Bend.Up & a & b,
            Operation.Min => Bend.Down & a & b,
            Operation.Hypot => Composed(Bend.Up, a, range) & Composed(Bend.Up, b, ranges[node.B]),
            _ => Bend.Unknown,
        };
    }

    private static Bend Power(Bend inner, Enclosure range, double exponent) => exponent switch
    {
        1 => inner,
        > 0 when double.IsEvenInteger(exponent) => Composed(Bend.Up, inner, range),
        > 0 and < 1 => Composed(Bend.Down, inner, new(0, 1)),
        _ when range.Low >= 0 => Composed(Bend.Up, inner, new(exponent, exponent)),
        _ => Bend.Unknown,
    };

    /// <summary>Known only for a value that is positive throughout.</summary>
    private Bend Logarithmic(GraphNode node)
    {
        var (a, b) = (logarithmic[node.A], logarithmic[node.B]);
        return node.Operation switch
        {
            Operation.Multiply => a & b,
            Operation.Divide => a & Flipped(b),
            Operation.Square or Operation.Sqrt or Operation.Abs => a,
            Operation.Power or Operation.FixedPower when !moves[node.B] => Times(a, ranges[node.B]),
            Operation.Add or Operation.Max or Operation.Hypot or Operation.Exp => Bend.Up & a & b,
            Operation.Min => Bend.Down & a & b,
            _ => Bend.Unknown,
        };
    }
}
