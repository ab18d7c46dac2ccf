using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Analysis.Fits;

/// <summary>
/// The slopes of a fit's residuals within the limits that bind, good enough for standard errors. A search can do with rougher
/// ones, so a noisy model's are taken again, each time more carefully, until two sets agree.
/// </summary>
internal static class FitSlopes
{
    /// <summary>
    /// Slopes are trusted if they put no singular value in doubt by more than this share. It is small because the estimate of
    /// a long step's error is only a guess.
    /// </summary>
    private const double Trusted = 1e-3;

    /// <summary>Two sets agree if their singular values do to this share, finer than any standard error is known.</summary>
    private const double Agreement = 0.03;

    /// <summary>Null if there are too many, or they could not be found.</summary>
    public static GaussNewtonModel? Find(DesignSpace space, Verdict verdict, double[] scales, List<string> notes)
    {
        if (space.Fit is null || space.IsLarge)
        {
            notes.Add(Invariant($"Standard errors are found for up to {FitResiduals.MostVariables} variables, ")
                + Invariant($"{FitResiduals.MostSlopes:N0} variables times residuals, ")
                + Invariant($"and {NumericProblem.LargeSize} variables and constraints together."));
            return null;
        }

        var (model, doubt) = (At(space, verdict, scales, Effort.Quick), 0.0);
        var isRough = !space.HasExactDerivatives && verdict.Gap is { IsPlateau: false }
            && model?.Resolved.Any(k => model.Errors[k] > Trusted * model.SingularValues[k]) == true;
        foreach (var effort in isRough ? [Effort.Careful, Effort.Close] : (Effort[])[])
        {
            if (At(space, verdict, scales, effort) is { } next && !next.Slopes.Entries.SequenceEqual(model!.Slopes.Entries))
            {
                // Shorter steps trade truncation for noise, and are no better if that is the greater error.
                doubt = Values(model).Zip(Values(next), (before, after) => Math.Abs((before / after) - 1)).DefaultIfEmpty().Max();
                var noise = next.Resolved.Select(k => next.Errors[k] / next.SingularValues[k]).DefaultIfEmpty().Max();
                var isBetter = effort == Effort.Careful || (next.Resolved.Length == model.Resolved.Length && noise < doubt);
                (model, doubt) = (isBetter ? next : model, Math.Min(doubt, effort == Effort.Close && isBetter ? noise : doubt));
                if (doubt <= Agreement)
                {
                    break;
                }
            }
        }

        if (doubt > Agreement)
        {
            notes.Add(Invariant($"The model's noise blurs its slopes, so the standard errors may be wrong by {100 * doubt:F0}%. ")
                + "Let it print more digits, or converge further.");
        }

        return model;
    }

    private static IEnumerable<double> Values(GaussNewtonModel model) =>
        model.Resolved.Select(k => model.SingularValues[k]).OrderDescending();

    private static GaussNewtonModel? At(DesignSpace space, Verdict verdict, double[] scales, Effort effort)
    {
        try
        {
            if (scales.Length != space.Size || space.Differentiate(verdict.Point, scales, effort) is not { } slopes)
            {
                return null;
            }

            var kkt =
                new KktEstimate(new(space, verdict.Point, slopes, scales), verdict.Optimum?.Tolerances ?? verdict.Tolerances);
            return new FitResiduals(space, space.Evaluator.Problem.Fit!.Residuals)
                .Linearise(verdict.Point, scales, kkt.NullSpace);
        }
        catch (RunStoppedException)
        {
            return null;
        }
    }
}
