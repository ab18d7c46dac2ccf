using Leeway.Evaluation;

namespace Leeway.Methods.VariableMetric;

/// <summary>
/// Logan's modified function F + Σ P G² (equation 14), in which an inequality counts only where it is broken. Each limit
/// may be shifted, so that the minimum can lie on the true limit with a finite P.
/// </summary>
/// <param name="IsEquality">For each row.</param>
/// <param name="Factors">Each row's P, in the user's units.</param>
/// <param name="Shifts">What is added to each row before it is squared.</param>
internal sealed record Penalty(bool[] IsEquality, double[] Factors, double[] Shifts)
{
    public double Epsilon(Point point, int row) =>
        row == 0 ? 0 : Math.Max(point.Values[row] + Shifts[row], IsEquality[row] ? double.NegativeInfinity : 0);

    public double Value(Point point) => point.Failed
        ? double.PositiveInfinity
        : point.Objective + Factors.Select((factor, row) => factor * Math.Pow(Epsilon(point, row), 2)).Sum();

    /// <summary>
    /// Each row's multiplier estimate (equation 15): 1 for the objective, and the price 2 P ε for a constraint.
    /// </summary>
    public double[] Multipliers(Point point) =>
        [.. Factors.Select((factor, row) => row == 0 ? 1 : 2 * factor * Epsilon(point, row))];

    /// <summary>How far a row is from where it should be: on its limit if it has a price, and otherwise within it.</summary>
    public double Miss(Point point, int row) => Math.Abs(Epsilon(point, row) - Shifts[row]);

    /// <summary>
    /// Multiplies the factors, and shifts each limit so that the price found here applies at the true limit.
    /// </summary>
    public Penalty Shifted(Point point, double raise) =>
        Raised(raise) with { Shifts = [.. Shifts.Select((_, row) => Epsilon(point, row) / raise)] };

    public Penalty Raised(double raise) => this with
    {
        Factors = Array.ConvertAll(Factors, factor => factor * raise),
        Shifts = Array.ConvertAll(Shifts, shift => shift / raise),
    };
}
