using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

// The statements of scatter. Their names are looked up when the problem is solved or evaluated.
public sealed partial class Problem
{
    /// <summary>
    /// Lets a variable or a parameter scatter about its nominal value. Scattered values may lie beyond a bound.
    /// </summary>
    /// <param name="name">Its name or path in results. An array's name stands for each element, independently.</param>
    /// <param name="spread">How it scatters.</param>
    public void Scatter(string name, Spread spread)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(spread);
        Whole.Spreads.Add((Part.Prefix + name, spread, Part.At("scatter", name)));
    }

    /// <summary>Correlates two values that have distributions, through the normal values of the same ranks.</summary>
    public void Correlate(string first, string second, double correlation)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        var place = Part.At("scatter", first, "correlation", second);
        Whole.Correlations.Add(Math.Abs(correlation) < 1
            ? (Part.Prefix + first, Part.Prefix + second, correlation, place)
            : throw new ProblemException(place, Invariant($"a correlation must lie between -1 and 1, not {correlation}")));
    }

    /// <summary>Requires an inequality to hold with at least a probability, under the distributions of the scatter.</summary>
    /// <param name="constraint">The name of one of this problem's own constraints. If it is repeated, each must hold so.</param>
    /// <param name="probability">From 0.5 to 1 - 1e-9.</param>
    public void Reliability(string constraint, double probability)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        var place = Part.At("constraints", constraint, "reliability");
        var fault = !Part.ConstraintNames.Contains(constraint) ? $"there is no constraint named '{constraint}'"
            : probability is >= 0.5 and <= 1 - CompiledScatter.LeastChance ? null
            : Invariant($"a reliability must lie from 0.5 to 1 - 1e-9, not {probability}")
                + (probability >= 1 ? "; for certainty, give the values tolerances with 'within'" : "");
        Whole.Reliabilities[Part.Prefix + constraint] = fault is null
            ? (probability, place)
            : throw new ProblemException(place, fault);
    }
}
