using Leeway.Evaluation;
using Leeway.Optimality;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Fits;

/// <summary>The statistics of a fit, from the slopes of its residuals within the limits that bind.</summary>
internal sealed class FitAnalysis
{
    /// <summary>A design short of an optimum has its statistics if it is within a tenth of a standard error of one.</summary>
    private const double NearShare = 0.01;

    /// <summary>A misfit is remarked on if chance would give it less often than this.</summary>
    private const double Unlikely = 1e-3;

    private readonly DesignSpace space;
    private readonly CompiledFit fit;
    private readonly Verdict verdict;
    private readonly double[] residuals;
    private readonly List<string> notes = [];

    private FitAnalysis(DesignSpace space, CompiledFit fit, Verdict verdict)
    {
        (this.space, this.fit, this.verdict) = (space, fit, verdict);
        residuals = new FitResiduals(space, fit.Residuals).At(verdict.Point);
    }

    public FitResult Result { get; private set; } = new();

    /// <summary>The loss at the confidence level; null if the user gave another, or the data allow none.</summary>
    public Loss? Loss { get; private set; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Null if the problem is no fit, or the design is not feasible.</summary>
    public static FitAnalysis? Run(DesignSpace space, Verdict verdict, double[] scales, SolveOptions options)
    {
        if (space.Evaluator.Problem.Fit is not { } fit || verdict.Status is not (Status.Optimal or Status.Feasible))
        {
            return null;
        }

        var analysis = new FitAnalysis(space, fit, verdict);
        analysis.Analyse(verdict.Optimum?.Scales ?? scales, options);
        return analysis;
    }

    private void Analyse(double[] scales, SolveOptions options)
    {
        var model = FitSlopes.Find(space, verdict, scales, notes);
        var variance = model is null ? null : new ResidualVariance(fit, residuals, residuals.Length - model.Resolved.Length);
        var columns = space.SnapshotAt(verdict.Point).Columns;
        var isExact = verdict.Point.Objective <= verdict.Optimum?.Accuracy;
        var freeShare = isExact || model is null ? 0 : 1 - ((double)model.Resolved.Length / residuals.Length);
        Result = new()
        {
            DegreesOfFreedom = residuals.Length - model?.Resolved.Length,
            StandardDeviation = variance?.Estimate is { } estimate ? Math.Sqrt(estimate) : null,
            Entries = Named.Of(
                from entry in fit.Entries
                let own = residuals[entry.Rows]
                select (entry.Name,
                    FitEntries.Describe(entry, own, columns, freeShare * own.Length, options.Pictures is not null))),
        };
        if (model is not null && variance is not null)
        {
            AddErrors(model, variance, scales);
            var rise = options.HasLoss || (isExact && !variance.IsGiven) ? null : variance.Rise(options.Confidence);
            Loss = rise > 0 && verdict.Optimum is not null ? Loss.Absolute(rise.Value) : null;
            Result = Result with { Confidence = Loss is null ? null : options.Confidence };
            CheckSigmas(variance);
        }
    }

    private void AddErrors(GaussNewtonModel model, ResidualVariance variance, double[] scales)
    {
        var (covariance, names) = (new Covariance(model), space.Labels.Variables);
        var moving = Enumerable.Range(0, space.Size).Where(j => !covariance.IsFixed(j)).ToLookup(covariance.IsUndetermined);
        Result = Result with { Undetermined = [.. moving[true].Select(j => names[j])] };
        if (variance.Factor is not { } factor)
        {
            notes.Add("The data are too few to show their own scatter, so there are no standard errors. Give each a sigma.");
        }
        else if (verdict.Optimum is null && !(verdict.Gap is { IsPlateau: false } && Result.Undetermined.Count == 0
            && model.Gain + model.HiddenGain <= NearShare * factor))
        {
            notes.Add("There are no standard errors, since this was not shown to be the best fit.");
        }
        else
        {
            double Correlation(int a, int b) =>
                a == b ? 1 : Math.Clamp(covariance[a, b] / Math.Sqrt(covariance[a, a]) / Math.Sqrt(covariance[b, b]), -1, 1);
            Result = Result with
            {
                StandardErrors =
                    Named.Of(moving[false].Select(j => (names[j], scales[j] * Math.Sqrt(factor * covariance[j, j])))),
                Correlations =
                    Named.Of(moving[false].Select(a =>
                        (names[a], Named.Of(moving[false].Select(b => (names[b], Correlation(a, b))))))),
            };
            if (model.Axes.Rows < space.Size)
            {
                notes.Add("The standard errors take the bounds and constraints that bind as exact, so they leave out any "
                    + "variable that those fix. The readjusted ranges allow for leaving a limit.");
            }
        }
    }

    private void CheckSigmas(ResidualVariance variance)
    {
        if (variance.ChanceOfMisfit < Unlikely)
        {
            notes.Add(Invariant($"The residuals are {Result.StandardDeviation:G3} times their sigmas, too much to be chance. ")
                + "The model misses something or the sigmas are too small, and so are the standard errors and ranges.");
        }

        if (fit.Entries.FirstOrDefault(entry => !entry.HasSigma) is { } bare && fit.Entries.Any(entry => entry.HasSigma))
        {
            notes.Add($"The fit '{bare.Name}' has no sigma, so its residuals count as if that were 1, and the other sigmas "
                + "serve only as weights.");
        }
    }
}
