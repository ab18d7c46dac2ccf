namespace Leeway.Methods.Targeting;

/// <summary>What one mode aims at, and the weighted length R_L of what is left (section 5.3).</summary>
/// <param name="targets">The equalities and windows, weighted for the mode.</param>
/// <param name="depth">How far inside its near limit a value outside a window is aimed. The report's middle is a half.</param>
/// <param name="objectiveWeight">The weight of the objective's residual.</param>
internal sealed class Residuals(Target[] targets, double depth, double objectiveWeight)
{
    public Target[] Targets => targets;

    public Barriers Barriers { get; } = new(targets.Length);

    /// <summary>How far each result is aimed off, against the objective's pull. All are 0 in select mode.</summary>
    public double[] Shifts { get; } = new double[targets.Length];

    public double Depth => depth;

    /// <summary>The root of the objective's weight, for each of its own units.</summary>
    public double ObjectiveStiffness => Math.Sqrt(objectiveWeight) / Lead;

    /// <summary>The objective's target stays this far ahead of the nominal design, so the user need not invent one.</summary>
    public double Lead { get; set; } = 1;

    public double?[] Places(double[] values) =>
        Array.ConvertAll(targets, target => target.IsEquality ? null : (double?)target.Place(values));

    /// <summary>The place that a target is aimed at; null for a free window with its value inside, which has no weight.</summary>
    public double? Aim(int k, double[] values) => targets[k].IsEquality ? 1
        : Barriers.Aim(k) ?? (targets[k].Excess(values) == 0 ? null : targets[k].Place(values) < 0.5 ? depth : 1 - depth);

    /// <summary>A target's residual from a place.</summary>
    public double Of(int k, double[] values, double aim) => targets[k].Residual(values, aim) + Shifts[k];

    /// <summary>R_L, less the part that the objective has at the nominal design, which would only swamp the rest.</summary>
    public double Length(double[] values, double nominalObjective)
    {
        var change = (values[0] - nominalObjective) / Lead;
        var length = objectiveWeight == 0 ? 0 : objectiveWeight * (change < -1 ? -1 : change * (2 + change));
        for (var k = 0; k < targets.Length; k++)
        {
            length += Aim(k, values) is { } aim ? Math.Pow(targets[k].Stiffness * Of(k, values, aim), 2) : 0;
        }

        return length;
    }

    /// <summary>What a small fall of the objective is worth in R_L.</summary>
    public double Worth(double fall) => 2 * objectiveWeight * fall / Lead;

    /// <summary>Half the slope of R_L by each row.</summary>
    public double[] HalfGradient(double[] values)
    {
        var pulls = new double[values.Length];
        pulls[0] = objectiveWeight / Lead;
        foreach (var (k, target) in targets.Index())
        {
            if (Aim(k, values) is { } aim)
            {
                var force = target.Stiffness * target.Stiffness * Of(k, values, aim);
                pulls[target.High] += force * target.Change(1, 0, aim);
                pulls[target.Low ?? 0] += force * target.Change(0, 1, aim);
            }
        }

        return pulls;
    }

    /// <summary>The weighted sum of the squared misses of the limits as stated. No barrier changes it.</summary>
    public double Miss(double[] values) => targets.Sum(target => Math.Pow(target.Stiffness * target.Excess(values), 2));
}
