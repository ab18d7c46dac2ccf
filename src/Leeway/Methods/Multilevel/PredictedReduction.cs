namespace Leeway.Methods.Multilevel;

/// <summary>
/// The reduction in merit that a step of the top should give, by the representations: the fall of the objective, and of each
/// violation at somewhat more than its price. The next sweep shows how much of that came true.
/// </summary>
internal sealed class PredictedReduction
{
    /// <summary>A violation is weighted by this many times its price, so that buying the objective with it never pays.</summary>
    private const double Markup = 2;

    /// <summary>Violations with no price are weighted by this share of the objective's variation, between them.</summary>
    private const double BaseShare = 0.1;

    private readonly Dictionary<Node, (double Rate, double Expected)> children = [];
    private readonly double gain;

    /// <param name="step">The top's optimum.</param>
    /// <param name="before">Its piece's point before the step.</param>
    /// <param name="violations">How far each child was from its constraints then.</param>
    /// <param name="variation">How much the objective changes when every variable moves by its scale.</param>
    public PredictedReduction(NodeOptimum step, Evaluation.Point before, Dictionary<Node, double> violations, double variation)
    {
        var (problem, after) = (step.Problem, step.Point.Source!);
        var (old, now, floor) = (problem.LimitsAt(before), problem.LimitsAt(after), BaseShare * variation / violations.Count);
        gain = before.Objective - after.Objective;
        children = violations.Keys.ToDictionary(child => child, _ => (floor, 0.0));
        foreach (var (k, limit) in problem.Formulation.Limits.Index())
        {
            var rate = Markup * Math.Abs(step.Multipliers[k + 1]);
            double Excess(double value) => limit.IsEquality ? Math.Abs(value) : Math.Max(0, value);
            if (limit.Facet is { Owner: var child })
            {
                children[child] = (children[child].Rate + rate, Math.Max(children[child].Expected, now[k]));
            }
            else
            {
                gain += (floor + rate) * (Excess(old[k]) - Excess(now[k]));
            }
        }

        gain += children.Sum(child => child.Value.Rate * (violations[child.Key] - child.Value.Expected));
    }

    /// <summary>The share of the gain that came true. A disappointment that is negligible is none.</summary>
    public double AchievedShare(Dictionary<Node, double> violations, double negligible) =>
        children.Sum(child => child.Value.Rate * (violations[child.Key] - child.Value.Expected)) is var loss && loss > negligible
            ? 1 - (loss / Math.Abs(gain))
            : 1;
}
