using Leeway.Numerics;

namespace Leeway.Formulas;

/// <summary>
/// Bounds every node of a tape over a box of its columns. An operation that has no rule here may take any value.
/// </summary>
internal static class IntervalArithmetic
{
    /// <summary>An operand of a jump is widened by this share, since its last digit may decide the side.</summary>
    private const double Rounding = 1e-9;

    /// <param name="tape">What to bound.</param>
    /// <param name="columns">The box.</param>
    /// <param name="values">Receives the bounds of each node.</param>
    /// <param name="widen">Given an operation and its bounds, those to use in their place.</param>
    public static void Run(
        Tape tape, ReadOnlySpan<Enclosure> columns, Span<Enclosure> values, Func<Operation, Enclosure, Enclosure>? widen = null)
    {
        for (var index = 0; index < tape.Nodes.Length; index++)
        {
            var (operation, a, b) = tape.Nodes[index];
            var found = operation switch
            {
                Operation.Constant => Enclosure.Between(tape.Constants[a], tape.Constants[a]),
                Operation.Column => columns[a],
                Operation.Supplied => Enclosure.Everything,
                Operation.Locate or Operation.LocateCorner => Located(tape.Arrays[(int)values[b].Low], Widened(values[a])),
                Operation.Fetch => Fetched(tape.Arrays[(int)values[b].Low], values[a]),
                _ => Apply(operation, values[a], values[b]),
            };
            values[index] = widen?.Invoke(operation, found) ?? found;
        }
    }

    private static Enclosure Apply(Operation operation, Enclosure a, Enclosure b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a + -b,
        Operation.Multiply => a * b,
        Operation.Negate => -a,
        Operation.Divide when b.IsPoint && b.Low != 0 => Enclosure.Between(a.Low / b.Low, a.High / b.Low),
        Operation.Divide => a * b.Reciprocal,
        Operation.Square => a.Size * a.Size,
        Operation.Abs => a.Size,
        Operation.Min or Operation.Max => Monotone(operation, a, b),
        Operation.Hypot => Monotone(operation, a.Size, b.Size),
        Operation.Power or Operation.FixedPower => Power(a, b),
        Operation.Sqrt or Operation.Log or Operation.Log10 => Monotone(operation, a.Within(0, double.PositiveInfinity), b),
        Operation.Asin or Operation.Acos => Monotone(operation, a.Within(-1, 1), b),
        Operation.Exp or Operation.Atan or Operation.Sinh or Operation.Tanh or Operation.Erf => Monotone(operation, a, b),
        Operation.Asinh or Operation.Huber or Operation.Cauchy => Monotone(operation, a, b),
        Operation.Acosh => Monotone(operation, a.Within(1, double.PositiveInfinity), b),
        Operation.Atanh => Monotone(operation, a.Within(-1, 1), b),
        Operation.Gate => a.Low == 1 ? b : a.High == 0 ? a : new(Math.Min(0, b.Low), Math.Max(0, b.High)),
        Operation.NotNegative or Operation.Floor or Operation.Ceil or Operation.Round => Monotone(operation, Widened(a), b),
        Operation.Cosh => Monotone(operation, a.Size, b),
        Operation.Sin => Sine(a),
        Operation.Cos => Sine(a + new Enclosure(Math.PI / 2, Math.PI / 2)),
        Operation.Tan when Math.Round(a.Low / Math.PI) == Math.Round(a.High / Math.PI) => Monotone(operation, a, b),
        Operation.Atan2 => new(-Math.PI, Math.PI),
        _ => Enclosure.Everything,
    };

    private static Enclosure Widened(Enclosure a) =>
        Enclosure.Between(a.Low - (Rounding * (1 + Math.Abs(a.Low))), a.High + (Rounding * (1 + Math.Abs(a.High))));

    private static Enclosure Located(double[] axis, Enclosure a) =>
        new(Axis.Locate(axis, a.Low, endsWithTable: false), Axis.Locate(axis, a.High, endsWithTable: false));

    private static Enclosure Fetched(double[] array, Enclosure index)
    {
        var (first, last) = index.Within(0, array.Length - 1);
        var values = array[(int)first..((int)last + 1)];
        return Enclosure.Between(values.Min(), values.Max());
    }

    private static Enclosure Monotone(Operation operation, Enclosure a, Enclosure b) =>
        Enclosure.Between(Calculus.Value(operation, a.Low, b.Low), Calculus.Value(operation, a.High, b.High));

    private static Enclosure Power(Enclosure a, Enclosure b)
    {
        if (!b.IsPoint)
        {
            return a.Low < 0 ? Enclosure.Everything : Apply(Operation.Exp, b * Apply(Operation.Log, a, a), a);
        }

        var (exponent, size) = (b.Low, new Enclosure(Math.Abs(b.Low), Math.Abs(b.Low)));
        var rising = double.IsEvenInteger(exponent) ? a.Size
            : double.IsInteger(exponent) ? a
            : a.Within(0, double.PositiveInfinity);
        return exponent < 0 ? Monotone(Operation.Power, rising, size).Reciprocal : Monotone(Operation.Power, rising, size);
    }

    private static Enclosure Sine(Enclosure angle)
    {
        bool Passes(double phase) => Math.Ceiling((angle.Low - phase) / Math.Tau) <= (angle.High - phase) / Math.Tau;
        var ends = Monotone(Operation.Sin, angle, angle);
        return new(Passes(-Math.PI / 2) ? -1 : ends.Low, Passes(Math.PI / 2) ? 1 : ends.High);
    }
}
