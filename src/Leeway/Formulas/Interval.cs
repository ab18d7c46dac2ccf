namespace Leeway.Formulas;

/// <summary>Limits that a value keeps, to rounding.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Any => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>1 if the value is never below 0, -1 if it is never above, and 0 if it may be either.</summary>
    public int Sign => Low >= 0 ? 1 : High <= 0 ? -1 : 0;

    /// <summary>The interval of an operation's value, as far as simple interval arithmetic tells.</summary>
    public static Interval Of(Operation operation, Interval a, Interval b)
    {
        var found = operation switch
        {
            Operation.Add => new(a.Low + b.Low, a.High + b.High),
            Operation.Subtract => new(a.Low - b.High, a.High - b.Low),
            Operation.Negate => new(-a.High, -a.Low),
            Operation.Multiply => Corners(Calculus.Chain, a, b),
            Operation.Divide when b.Low > 0 || b.High < 0 => Corners((x, y) => x / y, a, b),
            Operation.Divide when b.Low == 0 && a.Low >= 0 => Any with { Low = 0 },
            Operation.Min => Corners(Math.Min, a, b),
            Operation.Max => Corners(Math.Max, a, b),
            Operation.Power or Operation.FixedPower when a.Low >= 0 => Corners(Math.Pow, a, b),
            Operation.Abs or Operation.Square or Operation.Hypot or Operation.Cosh => Any with { Low = 0 },
            Operation.Sqrt => new(Math.Sqrt(Math.Max(0, a.Low)), Math.Sqrt(a.High)),
            Operation.Sin or Operation.Cos => new(-1, 1),
            _ when Rises(operation) || Calculus.HasJump(operation) =>
                new(Calculus.Value(operation, a.Low, a.Low), Calculus.Value(operation, a.High, a.High)),
            _ => Any,
        };
        return found.Low <= found.High ? found : Any;
    }

    /// <summary>Whether an operation of one operand is smooth and rises wherever it is defined.</summary>
    public static bool Rises(Operation operation) => operation is Operation.Sqrt or Operation.Exp or Operation.Log
        or Operation.Log10 or Operation.Atan or Operation.Sinh or Operation.Tanh or Operation.Asinh or Operation.Erf;

    /// <summary>The interval of each node.</summary>
    /// <param name="nodes">Operands come before their uses.</param>
    /// <param name="constants">What the constant nodes hold.</param>
    /// <param name="column">The interval of a column.</param>
    /// <param name="rule">The interval of an operation.</param>
    public static Interval[] OfAll(
        IReadOnlyList<GraphNode> nodes, IReadOnlyList<double> constants, Func<int, Interval> column,
        Func<Operation, Interval, Interval, Interval> rule)
    {
        var all = new Interval[nodes.Count];
        foreach (var (index, (operation, a, b)) in nodes.Index())
        {
            all[index] = operation switch
            {
                Operation.Constant => new(constants[a], constants[a]),
                Operation.Supplied => Any,
                Operation.Column => column(a),
                _ => rule(operation, all[a], all[b]),
            };
        }

        return all;
    }

    private static Interval Corners(Func<double, double, double> function, Interval a, Interval b)
    {
        var (p, q, r, s) = (function(a.Low, b.Low), function(a.Low, b.High), function(a.High, b.Low), function(a.High, b.High));
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }
}
