using System.Diagnostics;
using System.Runtime.CompilerServices;
using Leeway.Problems;
using MathNet.Numerics;

namespace Leeway.Formulas;

/// <summary>Which second derivatives of an operation, by its operands a and b, can be other than 0.</summary>
[Flags]
internal enum SecondPartials
{
    None = 0,
    AA = 1,
    AB = 2,
    BB = 4,
}

/// <summary>The value v of each operation on its operands a and b, and its first and second derivatives by them.</summary>
internal static class Calculus
{
    private const double Log10OfE = 0.4342944819032518;
    private const double TwoOverRootPi = 1.1283791670955126;

    /// <summary>
    /// The product of the chain rule, in which 0 wins over infinity and NaN: a path that carries no weight must not
    /// spoil the derivatives that other paths give.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Chain(double a, double b)
    {
        var product = a * b;
        return double.IsNaN(product) && (a == 0 || b == 0) ? 0 : product;
    }

    public static bool HasKink(Operation operation) =>
        operation is Operation.Abs or Operation.Min or Operation.Max or Operation.Hypot or Operation.LocateCorner
        || HasJump(operation);

    public static bool HasJump(Operation operation) => operation is >= Operation.NotNegative and <= Operation.Round;

    public static SecondPartials BendsOf(Operation operation) => operation switch
    {
        Operation.Constant or Operation.Column or Operation.Add or Operation.Subtract or Operation.Negate
            or Operation.Offset or Operation.Abs or Operation.Min or Operation.Max => SecondPartials.None,
        (>= Operation.Gate and <= Operation.Fetch) or (>= Operation.NotNegative and <= Operation.Round) => SecondPartials.None,
        Operation.Multiply => SecondPartials.AB,
        Operation.Divide => SecondPartials.AB | SecondPartials.BB,
        Operation.Power or Operation.Atan2 or Operation.Hypot => SecondPartials.AA | SecondPartials.AB | SecondPartials.BB,
        _ => SecondPartials.AA,
    };

    /// <summary>NaN in either operand gives NaN, even where IEEE 754 would hide it. Only a closed gate stops it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Value(Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power or Operation.FixedPower => Power(a, b),
        Operation.Atan2 => Math.Atan2(a, b),
        Operation.Min => Math.Min(a, b),
        Operation.Max => Math.Max(a, b),
        Operation.Hypot => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : double.Hypot(a, b),
        Operation.Negate => -a,
        Operation.Offset => 0,
        Operation.Square => a * a,
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        Operation.Log10 => Math.Log10(a),
        Operation.Sin => Math.Sin(a),
        Operation.Cos => Math.Cos(a),
        Operation.Tan => Math.Tan(a),
        Operation.Asin => Math.Asin(a),
        Operation.Acos => Math.Acos(a),
        Operation.Atan => Math.Atan(a),
        Operation.Sinh => Math.Sinh(a),
        Operation.Cosh => Math.Cosh(a),
        Operation.Tanh => Math.Tanh(a),
        Operation.Asinh => Math.Asinh(a),
        Operation.Acosh => Math.Acosh(a),
        Operation.Atanh => Math.Atanh(a),
        Operation.Gate => a == 1 ? b : a,
        Operation.NotNegative => a >= 0 ? 1 : a < 0 ? 0 : a,
        Operation.Floor => Math.Floor(a) + 0, // Adding 0 turns -0 into 0.
        Operation.Ceil => Math.Ceiling(a) + 0,
        Operation.Round => Math.Round(a, MidpointRounding.AwayFromZero) + 0,
        Operation.Abs => Math.Abs(a),
        Operation.Erf => Erf(a),
        Operation.Huber or Operation.Cauchy => Robust(operation, a).Value,
        _ => throw new UnreachableException(),
    };

    /// <summary>At a corner these are the mean of the slopes round it, which is a subgradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double A, double B) Slopes(Operation operation, double a, double b, double v) => operation switch
    {
        Operation.Add => (1, 1),
        Operation.Subtract => (1, -1),
        Operation.Multiply => (b, a),
        Operation.Divide => (1 / b, -v / b),
        Operation.Power => (Chain(b, Power(a, b - 1)), Chain(v, Math.Log(a))),
        Operation.FixedPower => (Chain(b, Power(a, b - 1)), 0),
        Operation.Atan2 => AngleSlopes(a, b),
        Operation.Min => (Step(b, a), Step(a, b)),
        Operation.Max => (Step(a, b), Step(b, a)),
        Operation.Hypot => v == 0 ? (0, 0) : (a / v, b / v),
        Operation.Negate => (-1, 0),
        Operation.Offset => (1, 0),
        Operation.Square => (2 * a, 0),
        Operation.Sqrt => (0.5 / Math.Abs(v), 0), // The root of -0 is -0.
        Operation.Exp => (v, 0),
        Operation.Log => (1 / a, 0),
        Operation.Log10 => (Log10OfE / a, 0),
        Operation.Sin => (Math.Cos(a), 0),
        Operation.Cos => (-Math.Sin(a), 0),
        Operation.Tan => (1 + v * v, 0),
        Operation.Asin => (1 / Math.Sqrt((1 - a) * (1 + a)), 0),
        Operation.Acos => (-1 / Math.Sqrt((1 - a) * (1 + a)), 0),
        Operation.Atan => (1 / (1 + a * a), 0),
        Operation.Sinh => (Math.Cosh(a), 0),
        Operation.Cosh => (Math.Sinh(a), 0),
        Operation.Tanh => (Power(1 / Math.Cosh(a), 2), 0), // 1 - v² would lose every digit in the tails.
        Operation.Asinh => (1 / double.Hypot(a, 1), 0),
        Operation.Acosh => (1 / (Math.Sqrt(a - 1) * Math.Sqrt(a + 1)), 0),
        Operation.Atanh => (1 / ((1 - a) * (1 + a)), 0),
        Operation.Gate => (0, a),
        (>= Operation.Locate and <= Operation.Fetch) or (>= Operation.NotNegative and <= Operation.Round) => (0, 0),
        Operation.Abs => (2 * Step(a, 0) - 1, 0),
        Operation.Erf => (TwoOverRootPi * Math.Exp(-a * a), 0),
        Operation.Huber or Operation.Cauchy => (Robust(operation, a).Slope, 0),
        _ => throw new UnreachableException(),
    };

    /// <summary>The second derivatives, given the first ones, da and db.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double AA, double AB, double BB) Curvatures(
        Operation operation, double a, double b, double v, double da, double db) => operation switch
        {
            Operation.Multiply => (0, 1, 0),
            Operation.Divide => (0, -da * da, -2 * da * db),
            Operation.Power => (PowerCurvature(a, b), Chain(Power(a, b - 1), 1 + b * Math.Log(a)), Chain(db, Math.Log(a))),
            Operation.FixedPower => (PowerCurvature(a, b), 0, 0),
            Operation.Atan2 => (2 * da * db, (db - da) * (db + da), -2 * da * db),
            Operation.Hypot => v == 0 ? (0, 0, 0) : (db * db / v, -da * db / v, da * da / v),
            Operation.Square => (2, 0, 0),
            Operation.Sqrt => (-2 * da * da * da, 0, 0),
            Operation.Exp or Operation.Sinh or Operation.Cosh => (v, 0, 0),
            Operation.Log or Operation.Log10 => (-da / a, 0, 0),
            Operation.Sin or Operation.Cos => (-v, 0, 0),
            Operation.Tan => (2 * v * da, 0, 0),
            Operation.Asin or Operation.Acos => (a * da * da * da, 0, 0),
            Operation.Atan => (Chain(-2 * a, da) * da, 0, 0),
            Operation.Tanh => (-2 * v * da, 0, 0),
            Operation.Asinh or Operation.Acosh => (-a * da * da * da, 0, 0),
            Operation.Atanh => (2 * a * da * da, 0, 0),
            Operation.Erf => (Chain(-2 * a, da), 0, 0),
            Operation.Huber or Operation.Cauchy => (Robust(operation, a).Curvature, 0, 0),
            _ => (0, 0, 0),
        };

    /// <summary>
    /// Small whole powers are the common ones, and multiplying is several times quicker than the library's power.
    /// </summary>
    private static double Power(double a, double b) => b switch
    {
        0 when !double.IsNaN(a) => 1,
        1 => a,
        2 => a * a,
        3 => a * a * a,
        4 => a * a * (a * a),
        _ => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Math.Pow(a, b),
    };

    /// <summary>Not inlined, so that only a formula with erf waits for the library to load.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double Erf(double a) => SpecialFunctions.Erf(a);

    private static RobustResidual Robust(Operation operation, double a) =>
        RobustResidual.Of(operation == Operation.Huber ? RobustLoss.Huber : RobustLoss.Cauchy, a);

    private static double PowerCurvature(double a, double b) => Chain(b * (b - 1), Power(a, b - 2));

    private static (double A, double B) AngleSlopes(double a, double b)
    {
        var radius = double.Hypot(a, b);
        return (b / radius / radius, -a / radius / radius);
    }

    private static double Step(double a, double b) => a > b ? 1 : a < b ? 0 : a == b ? 0.5 : double.NaN;
}
