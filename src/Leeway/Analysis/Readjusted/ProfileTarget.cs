using Leeway.Evaluation;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// What is to be made as large or small as it can be while the rest readjusts: a variable, or the value of a constraint.
/// </summary>
internal sealed record ProfileTarget
{
    /// <summary>The variable; -1 if the target is a row.</summary>
    public int Variable { get; init; } = -1;

    /// <summary>The row, whose own limit no longer holds; 0 if the target is a variable.</summary>
    public int Row { get; init; }

    /// <summary>1 to maximise it, and -1 to minimise it.</summary>
    public required int Sign { get; init; }

    /// <summary>The value from which progress is counted.</summary>
    public double Origin { get; init; }

    /// <summary>The progress that is expected, roughly.</summary>
    public required double Unit { get; init; }

    /// <summary>The progress beyond which it is called endless.</summary>
    public required double Horizon { get; init; }

    /// <summary>The design that the quadratic model predicts at the end.</summary>
    public required double[] Guess { get; init; }

    /// <summary>An acceptable design to improve on.</summary>
    public required Point Known { get; init; }

    /// <summary>The same target, sought from an acceptable design.</summary>
    public ProfileTarget From(Point known) => this with { Guess = known.X, Known = known };

    public double Progress(Point point) => Sign * ((Row > 0 ? point.Values[Row] : point.X[Variable]) - Origin);
}
