using Leeway.Evaluation;

namespace Leeway.Methods.InteriorPoint;

/// <summary>A design with its gaps: all that the line search needs to judge it.</summary>
internal sealed class Position
{
    /// <summary>
    /// A gentle pull back on every gap, as a share of the barrier, so that none grows without end where the objective is level.
    /// </summary>
    public const double Damping = 1e-5;

    private readonly double objective;
    private readonly double barrier;

    /// <param name="point">The design, which did not fail.</param>
    /// <param name="values">Its gaps. A slack is widened if its constraint has more room than it says.</param>
    /// <param name="gaps">What they are.</param>
    /// <param name="units">What the rows are divided by.</param>
    public Position(Point point, double[] values, Gaps gaps, Units units)
    {
        (Point, Values, Misses) = (point, values, new double[point.Values.Length - 1]);
        for (var k = 0; k < Misses.Length; k++)
        {
            Misses[k] = point.Values[k + 1] / units.Rows[k + 1];
        }

        for (var (k, gap) = (0, gaps.Bounds.Length); k < gaps.Inequalities.Length; k++, gap++)
        {
            values[gap] = Math.Max(values[gap], -Misses[gaps.Inequalities[k]]);
            Misses[gaps.Inequalities[k]] += values[gap];
        }

        foreach (var value in values)
        {
            barrier += (Damping * value) - Math.Log(value);
        }

        foreach (var miss in Misses)
        {
            Violation += Math.Abs(miss);
        }

        objective = point.Objective / units.Rows[0];
    }

    public Point Point { get; }

    /// <summary>The gaps.</summary>
    public double[] Values { get; }

    /// <summary>Each constraint plus its slack, which should be 0.</summary>
    public double[] Misses { get; }

    /// <summary>The sum of the misses' sizes: θ.</summary>
    public double Violation { get; }

    /// <summary>The objective with the barrier at this weight: φ.</summary>
    public double Cost(double mu) => objective + (mu * barrier);
}
