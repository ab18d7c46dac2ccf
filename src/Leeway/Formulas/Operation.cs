namespace Leeway.Formulas;

/// <summary>What a node computes. <see cref="Calculus"/> has the value and derivatives of each.</summary>
internal enum Operation : byte
{
    Constant,

    /// <summary>
    /// A coefficient that an <see cref="ElementCall"/> writes: A is the call, and B the position in its series.
    /// </summary>
    Supplied,
    Column,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,

    /// <summary>A power whose exponent is a constant, and so needs no logarithm of the base.</summary>
    FixedPower,
    Atan2,
    Min,
    Max,

    /// <summary>B where the condition A is 1, and 0 where it is 0, even if B is undefined there.</summary>
    Gate,

    /// <summary>The number of the interval in which A lies, on the axis whose number among the arrays is B.</summary>
    Locate,

    /// <summary>The same, for straight lines, which have a corner wherever the interval changes.</summary>
    LocateCorner,

    /// <summary>Element A of the array whose number is B.</summary>
    Fetch,
    Hypot,
    Negate,

    /// <summary>The distance from the present point: always 0, with a slope of 1.</summary>
    Offset,
    Square,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,

    /// <summary>1 from 0 upwards, and otherwise 0.</summary>
    NotNegative,
    Floor,
    Ceil,
    Round,
    Abs,
    Erf,

    /// <summary>The signed root of Huber's loss. Only a fit uses it.</summary>
    Huber,

    /// <summary>The same for Cauchy's.</summary>
    Cauchy,
}

/// <summary>One step of a computation. Its operands come before it.</summary>
/// <param name="Operation">What it computes.</param>
/// <param name="A">The first operand's index; for a column, the column; for a constant, its index among the constants.</param>
/// <param name="B">The second operand's index. With only one operand it repeats <paramref name="A"/>, with a slope of 0.</param>
internal readonly record struct GraphNode(Operation Operation, int A, int B)
{
    public bool IsLeaf => Operation <= Operation.Column;

    public bool IsBinary => Operation is >= Operation.Add and <= Operation.Hypot;
}
