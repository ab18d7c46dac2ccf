using Leeway.Evaluation;

namespace Leeway.Optimality;

/// <summary>A feasible point with what the verdict learned about it. Every analysis starts from here.</summary>
internal sealed record Optimum
{
    public required NumericProblem Problem { get; init; }

    public required Point Point { get; init; }

    public required Derivatives Derivatives { get; init; }

    /// <summary>A typical size for each variable. It changes with the variable's unit, as the variable does.</summary>
    public required double[] Scales { get; init; }

    /// <summary>For each constraint row, the band within which it is at its limit: its tolerance, or its noise.</summary>
    public required double[] Tolerances { get; init; }

    /// <summary>Each row's weight in the Lagrangian: 1 for row 0, at least 0 for an inequality, 0 if inactive.</summary>
    public required double[] Multipliers { get; init; }

    /// <summary>The Lagrangian's slope in each variable that rests on a bound; 0 for the others.</summary>
    public required double[] BoundMultipliers { get; init; }

    /// <summary>Which rows are at their limit, whether or not they have a price. False for row 0.</summary>
    public required bool[] IsActive { get; init; }

    /// <summary>For each variable, -1 on its lower bound, 1 on its upper bound, and otherwise 0.</summary>
    public required int[] AtBound { get; init; }

    /// <summary>
    /// How much better than this point the true optimum may be. An objective smaller than this is as good as 0.
    /// </summary>
    public required double Accuracy { get; init; }

    /// <summary>The same optimum of a restatement that is smooth there, if it was found that way.</summary>
    public Optimum? Smooth { get; private init; }

    public Optimum RestatedAs(Optimum restated) => this with { Smooth = restated.Smooth ?? restated };

    /// <summary>This optimum of a restatement, for the problem whose variables and rows are the first of its own.</summary>
    /// <param name="stated">That problem.</param>
    /// <param name="point">The design there.</param>
    /// <param name="isOnKink">Whether the further rows stand for a kink that holds the design.</param>
    /// <param name="slopes">Those of that problem, which are needed if the restatement has further variables.</param>
    public Optimum CarriedTo(NumericProblem stated, Point point, bool isOnKink, Derivatives? slopes = null)
    {
        var (size, rows) = (stated.Size, stated.Rows);
        return new()
        {
            Problem = stated,
            Point = point,
            Derivatives = (slopes ?? Derivatives.FirstRows(rows)) with { IsOnKink = isOnKink || Derivatives.IsOnKink },
            Scales = Scales[..size],
            Tolerances = Tolerances[..rows],
            Multipliers = Multipliers[..rows],
            BoundMultipliers = BoundMultipliers[..size],
            IsActive = IsActive[..rows],
            AtBound = AtBound[..size],
            Accuracy = Accuracy,
        };
    }

    /// <summary>
    /// The most that another point may gain by being further beyond the limits. Near a limit, any row may have a price.
    /// </summary>
    public double Borrowed(Point other) => Enumerable.Range(1, Problem.Rows - 1)
        .Where(row => Problem.Excess(other, row) > Problem.Excess(Point, row))
        .Sum(row => 2 * (Problem.Excess(other, row) - Problem.Excess(Point, row))
            * (Math.Abs(Multipliers[row])
                + (Derivatives.Variation(0, Scales) / Math.Max(Derivatives.Variation(row, Scales), Tolerances[row]))));
}
