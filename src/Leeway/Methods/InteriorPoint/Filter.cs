namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// Decides whether a trial is progress (Wächter and Biegler, section 2.3): it must lower the violation or the barrier cost,
/// and not be beaten in both by an earlier position. The constants are theirs, but for a tighter cap on the violation.
/// </summary>
internal sealed class Filter(double firstViolation)
{
    private const double ViolationMargin = 1e-5, CostMargin = 1e-8, Armijo = 1e-8;
    private const double CostPower = 2.3, ViolationPower = 1.1;

    private readonly List<(double Violation, double Cost)> corners = [];
    private readonly double smallViolation = 1e-4 * Math.Max(1, firstViolation);

    public double MostViolation { get; } = 10 * Math.Max(1, firstViolation);

    /// <summary>Costs at one μ say nothing of those at the next.</summary>
    public void Clear() => corners.Clear();

    public void Add(Position position, double mu) =>
        corners.Add((
            (1 - ViolationMargin) * position.Violation,
            position.BarrierObjective(mu) - (CostMargin * position.Violation)));

    public bool Allows(Position trial, double mu) =>
        trial.Violation <= MostViolation && double.IsFinite(trial.BarrierObjective(mu))
        && corners.TrueForAll(corner => trial.Violation < corner.Violation || trial.BarrierObjective(mu) < corner.Cost);

    /// <summary>Judges a trial, and if it is accepted for its violation alone, bars the way back.</summary>
    /// <param name="state">Where the step began.</param>
    /// <param name="trial">Where it ended.</param>
    /// <param name="slope">Of the cost along the whole direction.</param>
    /// <param name="length">The share of the direction that was taken.</param>
    public bool Accepts(BarrierState state, Position trial, double slope, double length)
    {
        var (from, mu) = (state.Position, state.Mu);
        var fall = from.BarrierObjective(mu) - trial.BarrierObjective(mu) + state.Noise;
        var isForCost = slope < 0 && length * Math.Pow(-slope, CostPower) > Math.Pow(from.Violation, ViolationPower);
        var isArmijo = fall >= -Armijo * length * slope;
        var isBetter = isForCost && from.Violation <= smallViolation
            ? isArmijo
            : trial.Violation < (1 - ViolationMargin) * from.Violation || fall >= CostMargin * from.Violation;
        var hasStrayed = trial.Violation > Math.Max(from.Violation, smallViolation);
        if (!isBetter || !Allows(trial, mu) || (hasStrayed && fall < PricedGrowth(state, trial) / 2))
        {
            return false;
        }

        if (!(isForCost && isArmijo) && from.Violation > 0)
        {
            Add(from, mu);
        }

        return true;
    }

    /// <summary>
    /// What the growth of the residuals is worth at their prices. A departure from the paper: a step must gain at least half of
    /// that, or the search can buy an ever lower cost with ever more violation.
    /// </summary>
    private static double PricedGrowth(BarrierState state, Position trial)
    {
        var growth = 0.0;
        for (var k = 0; k < trial.Residuals.Length; k++)
        {
            growth += Math.Abs(state.Multipliers[k]) * (Math.Abs(trial.Residuals[k]) - Math.Abs(state.Position.Residuals[k]));
        }

        return growth;
    }
}
