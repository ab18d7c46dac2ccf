using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

// The statements of a fit. Those that read a range are in Arrays.
public sealed partial class Problem
{
    /// <summary>A median of fewer residuals says nothing of their spread.</summary>
    private const int LeastRobustPoints = 5;

    /// <summary>
    /// Fits a function to measurements: the objective becomes the sum of the squared residuals. Several fits add up.
    /// </summary>
    /// <param name="name">Any text that no other fit has.</param>
    /// <param name="model">The value that should match the measurement at a position, which counts from 0.</param>
    /// <param name="measured">The measurements.</param>
    /// <param name="sigma">The standard deviation of each, if known. It divides the residual.</param>
    /// <param name="robust">How outliers are counted.</param>
    public void Fit(
        string name, Func<Design, int, double> model, IReadOnlyList<double> measured, IReadOnlyList<double>? sigma = null,
        RobustLoss robust = RobustLoss.None)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(measured);
        Func<int, Source> Numbers(string key, double[] values)
        {
            var place = Part.At("fit", name, key);
            Array.ForEach(values, value => Checks.Finite(value, place, "each value"));
            return values.Length == measured.Count
                ? k => Source.Of(place, Invariant($"{values[k]:R}"))
                : throw new ProblemException(place, Invariant($"there are {values.Length} for {measured.Count} measurements"));
        }

        AddFit(new(
            name, Each.Element(measured.Count), k => Source.Of(Part.At("fit", name, "model"), design => model(design, k)),
            Numbers("measured", [.. measured]), sigma is null ? null : Numbers("sigma", [.. sigma]), null, robust));
    }

    internal void AddFit(StatedFit fit)
    {
        var (place, count, others) = (Part.At("fit", fit.Name), fit.Each?.Count ?? 1, Objective?.Fits);
        var fault = string.IsNullOrWhiteSpace(fit.Name) ? "a fit needs a name"
            : others?.Exists(other => other.Name == fit.Name) == true ? $"there is already a fit named '{fit.Name}'"
            : count == 0 ? "there are no measurements to fit"
            : fit is { Loss: not RobustLoss.None, Sigma: null } && count < LeastRobustPoints
                ? Invariant($"a robust loss needs a sigma, or at least {LeastRobustPoints} measurements to estimate one from")
            : null;
        if (fault is not null)
        {
            throw new ProblemException(place, fault);
        }

        Whole.CheckRoom(count, place);
        if (others is null)
        {
            Aim(Goal.Minimize, new(place, null, null) { Fits = others = [] });
        }

        Whole.Reserve(count, place);
        others.Add(fit);
    }
}
