using Leeway.Evaluation;

namespace Leeway.Methods.InteriorPoint;

/// <summary>A design with its slacks: all that the line search needs to judge it.</summary>
internal sealed class Position
{
    /// <summary>
    /// A gentle pull back on every slack, as a share of the barrier, so that none grows without end where the objective is level.
    /// </summary>
    public const double Damping = 1e-5;

    private readonly double objective;
    private readonly double barrier;

    /// <param name="point">The design, which did not fail.</param>
    /// <param name="values">Its slacks. An inequality's is widened if its constraint has more room than it says.</param>
    /// <param name="slacks">What they are.</param>
    /// <param name="units">What the rows are divided by.</param>
    public Position(Point point, double[] values, Slacks slacks, Units units)
    {
        (Point, Slacks, Residuals) = (point, values, new double[point.Values.Length - 1]);
        for (var k = 0; k < Residuals.Length; k++)
        {
            Residuals[k] = point.Values[k + 1] / units.Rows[k + 1];
        }

        for (var (k, slack) = (0, slacks.Bounds.Length); k < slacks.Inequalities.Length; k++, slack++)
        {
            values[slack] = Math.Max(values[slack], -Residuals[slacks.Inequalities[k]]);
            Residuals[slacks.Inequalities[k]] += values[slack];
        }

        foreach (var value in values)
        {
            barrier += (Damping * value) - Math.Log(value);
        }

        foreach (var residual in Residuals)
        {
            Violation += Math.Abs(residual);
        }

        objective = point.Objective / units.Rows[0];
    }

    public Point Point { get; }

    /// <summary>The slacks.</summary>
    public double[] Slacks { get; }

    /// <summary>Each constraint plus its slack, which should be 0.</summary>
    public double[] Residuals { get; }

    /// <summary>The sum of the residuals' sizes: θ.</summary>
    public double Violation { get; }

    /// <summary>The objective with the barrier at this μ: φ.</summary>
    public double BarrierObjective(double mu) => objective + (mu * barrier);
}
