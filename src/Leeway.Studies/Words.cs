using System.Diagnostics;
using Leeway.Studies.Text;

namespace Leeway.Studies;

/// <summary>The permanent words of study files and results, which renaming a C# member must not change.</summary>
internal static class Words
{
    public static Vocabulary<Depth> Depths =>
        new("depth", (Depth.None, "none"), (Depth.Predict, "predict"), (Depth.Verify, "verify"), (Depth.Full, "full"));

    public static Vocabulary<Axes> AxesKinds => new("kind of axes", (Axes.Normalized, "normalized"), (Axes.Raw, "raw"));

    public static Vocabulary<RobustLoss> RobustLosses =>
        new("robust loss", (RobustLoss.None, "none"), (RobustLoss.Huber, "huber"), (RobustLoss.Cauchy, "cauchy"));

    public static Vocabulary<Distribution> Distributions => new(
        "distribution", (Distribution.Normal, "normal"), (Distribution.Lognormal, "lognormal"), (Distribution.Uniform, "uniform"),
        (Distribution.Gumbel, "gumbel"), (Distribution.Weibull, "weibull"));

    public static Vocabulary<ObjectiveValue> ObjectiveValues => new(
        "value of the objective", (ObjectiveValue.Nominal, "nominal"), (ObjectiveValue.Mean, "mean"),
        (ObjectiveValue.Worst, "worst"));

    public static string Of(Status status) => status switch
    {
        Status.Optimal => "optimal",
        Status.Feasible => "feasible",
        Status.Infeasible => "infeasible",
        Status.Unbounded => "unbounded",
        Status.Failed => "failed",
        _ => throw new UnreachableException(),
    };

    public static string Of(StopReason stop) => stop switch
    {
        StopReason.Converged => "converged",
        StopReason.Stalled => "stalled",
        StopReason.Budget => "budget",
        StopReason.Cancelled => "cancelled",
        StopReason.ModelFailed => "model-failed",
        _ => throw new UnreachableException(),
    };

    public static string Of(BoundSide side) => side switch
    {
        BoundSide.Min => "min",
        BoundSide.Max => "max",
        BoundSide.Held => "held",
        _ => throw new UnreachableException(),
    };

    /// <summary>What ends a range.</summary>
    public static string Of(RangeEnd end) => Of(end.Limit) + (end.Limit == Limit.Constraint ? $":{end.Constraint}" : "");

    public static string Of(Limit limit) => limit switch
    {
        Limit.None => "none",
        Limit.Loss => "loss",
        Limit.Bound => "bound",
        Limit.Constraint => "constraint",
        Limit.Failure => "failure",
        Limit.Unknown => "unknown",
        _ => throw new UnreachableException(),
    };
}
