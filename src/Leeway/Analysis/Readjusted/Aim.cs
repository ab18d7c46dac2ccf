using Leeway.Analysis.Ranges;
using Leeway.Evaluation;

namespace Leeway.Analysis.Readjusted;

/// <summary>The furthest acceptable design that was found for an aim, and what stops it.</summary>
internal sealed record Furthest(Point Point, Obstacle Obstacle);

/// <summary>
/// What is to be pushed as far as it will go while the rest readjusts: a variable, or the value of a constraint.
/// </summary>
internal sealed record Aim
{
    /// <summary>The variable; -1 if a row is pushed.</summary>
    public int Variable { get; init; } = -1;

    /// <summary>The row, whose own limit no longer holds; 0 if a variable is pushed.</summary>
    public int Row { get; init; }

    /// <summary>1 to push up, and -1 to push down.</summary>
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

    public double Progress(Point point) => Sign * ((Row > 0 ? point.Values[Row] : point.X[Variable]) - Origin);
}
