using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

/// <summary>Lowers a verdict to what the samples about the final design bear out.</summary>
internal static class SampledVerdict
{
    /// <summary>A mean is contradicted by samples that differ by this many standard errors, and this share of it more.</summary>
    private const double Errors = 3, MeanShare = 1e-3;

    /// <summary>A reliability is shown if its chance, with one standard error, is within this factor of that allowed.</summary>
    private const double ChanceFactor = 1.1;

    public static Result OnChances(Result result) => result.Status is Status.Optimal or Status.Feasible
        && result.Scatter!.Constraints.FirstOrDefault(pair =>
            pair.Value.Failure + pair.Value.Error > ChanceFactor * (1 - pair.Value.Reliability)) is (var name, { } range)
        ? Lowered(result, Invariant($"The reliability of '{name}' is not confirmed: the model's runs put its chance of failure ")
            + Invariant($"only at {range.Failure:G3} +/- {range.Error:G2}, where {1 - range.Reliability:G3} is allowed."))
        : result;

    public static bool Contradicts((double Mean, double Error) sampled, double searched) =>
        Math.Abs(sampled.Mean - searched) > (Errors * sampled.Error) + (MeanShare * Math.Abs(sampled.Mean));

    /// <summary>
    /// A step, a corner or a wide spread can defeat the second-order mean, and the best sample average only nears the best mean.
    /// </summary>
    public static Result OnMean(Result result, (double Mean, double Error) sampled, bool isAveraged)
    {
        var (mean, error) = sampled;
        if (result is not { Status: Status.Optimal or Status.Feasible, Objective: { } searched })
        {
            return result;
        }

        var found = Invariant($"The mean of the objective's samples is {mean:G4} +/- {error:G2}.");
        if (!isAveraged && !Contradicts(sampled, searched))
        {
            return result with { Message = $"{result.Message} The objective is its mean to the second order. {found}" };
        }

        var used = isAveraged
            ? Invariant($"used the average of {MeanRule.SampleSize} scenarios")
            : Invariant($"took it for {searched:G4}");
        var message =
            $"{found} The search {used}, as the objective is far from quadratic within the scatter. A better design may exist.";
        return Lowered(result, message) with
        {
            Objective = mean,
            Constraints = Named.Of(result.Constraints.Select(pair => (pair.Key, pair.Value with { Price = null }))),
            Leeway = new(),
            Sensitivity = Named.Of<Sensitivity>([]),
        };
    }

    private static Result Lowered(Result result, string message) => result with
    {
        Status = Status.Feasible,
        Stop = result.Stop == StopReason.Converged ? StopReason.Stalled : result.Stop,
        Message = message,
    };
}
