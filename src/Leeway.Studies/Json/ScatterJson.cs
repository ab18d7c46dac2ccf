namespace Leeway.Studies.Json;

/// <summary>The block <c>scatter</c>.</summary>
internal static class ScatterJson
{
    public static ScatterResult Scatter(JsonFields json, ScatterResult? scatter) => new()
    {
        Yield = json.Number("yield", scatter?.Yield),
        YieldError = json.Number("yield_error", scatter?.YieldError),
        Objective = json.Object("objective", scatter?.Objective, Range),
        Constraints = json.Objects("constraints", scatter?.Constraints, Range),
        Prices = json.Numbers("prices", scatter?.Prices),
        ShrinkAll = json.Number("shrink_all", scatter?.ShrinkAll),
        Shrink = json.Numbers("shrink", scatter?.Shrink),
        Check = json.Text("check", scatter?.Check) ?? "",
    };

    private static ScatterRange Range(JsonFields json, ScatterRange? range) => new()
    {
        Low = json.Number("low", range?.Low) ?? double.NaN,
        High = json.Number("high", range?.High) ?? double.NaN,
        Failure = json.Number("failure", range?.Failure),
        Error = json.Number("error", range?.Error),
        Reliability = json.Number("reliability", range?.Reliability),
        WorstAt = json.Numbers("worst_at", range?.WorstAt),
        Contributors = json.Numbers("contributors", range?.Contributors),
    };
}
