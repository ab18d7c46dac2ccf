namespace Leeway.Studies.Json;

/// <summary>The blocks <c>leeway</c> and <c>sensitivity</c>. An end that was not verified is null.</summary>
internal static class AnalysisJson
{
    public static LeewayResult Leeway(JsonFields json, LeewayResult? leeway) => new()
    {
        Loss = json.Number("loss", leeway?.Loss),
        Alone = json.Objects("alone", leeway?.Alone, Range),
        Ridges = json.List("ridges", leeway?.Ridges, Ridge),
        Readjusted = json.Objects("readjusted", leeway?.Readjusted, Range),
        Box = json.Objects("box", leeway?.Box, BoxRange),
        BoxCheck = json.Object("box_check", leeway?.BoxCheck, BoxCheck),
        Tightening = json.Object("tightening", leeway?.Tightening, Tightening) ?? new(),
        NextDepthEvaluations = (int?)json.Number("next_depth_evaluations", leeway?.NextDepthEvaluations),
        Notes = json.Texts("notes", leeway?.Notes),
    };

    public static Sensitivity Sensitivity(JsonFields json, Sensitivity? sensitivity) => new()
    {
        Objective = json.Number("objective", sensitivity?.Objective),
        Variables = json.Numbers("variables", sensitivity?.Variables),
        Low = json.Object("low", sensitivity?.Low, BindingChange),
        High = json.Object("high", sensitivity?.High, BindingChange),
        OneSided = json.Flag("one_sided", sensitivity?.OneSided),
    };

    /// <summary>The limit is written as "constraint:NAME", "min:NAME" or "max:NAME".</summary>
    private static BindingChange BindingChange(JsonFields json, BindingChange? change)
    {
        var value = json.Number("value", change?.Value) ?? double.NaN;
        var kind = change?.Bound is { } side ? Words.Of(side) : "constraint";
        var parts = (json.Text("limit", $"{kind}:{change?.Name}") ?? "").Split(':', 2);
        var bound = JsonFields.ValueOf<BoundSide>(parts[0], Words.Of);
        return new() { Value = value, Name = parts[^1], Bound = bound, Binds = json.Flag("binds", change?.Binds) };
    }

    private static VariableRange Range(JsonFields json, VariableRange? range) => new()
    {
        Predicted = json.Number("predicted", range?.Predicted),
        Low = json.Object("low", range?.Low, End),
        High = json.Object("high", range?.High, End),
    };

    private static RangeEnd End(JsonFields json, RangeEnd? end) => (End(json, "value", "limit", end) ?? new()) with
    {
        At = json.Has("at", end?.At is not null) ? json.Numbers("at", end?.At) : null,
    };

    /// <summary>A limit that a later version adds is read as a constraint of that name, so that it is still shown.</summary>
    private static RangeEnd? End(JsonFields json, string valueKey, string limitKey, RangeEnd? end)
    {
        var (value, word) = (json.Number(valueKey, end?.Value), json.Text(limitKey, end is null ? null : Words.Of(end)));
        var limit = JsonFields.ValueOf<Limit>(word, Words.Of) ?? Limit.Constraint;
        var constraint = limit == Limit.Constraint ? word?.Split(':', 2)[^1] : null;
        return word is null ? null : new() { Value = value, Limit = limit, Constraint = constraint };
    }

    private static Ridge Ridge(JsonFields json, Ridge? ridge) => new()
    {
        Curvature = json.Number("curvature", ridge?.Curvature) ?? double.NaN,
        Flat = json.Flag("flat", ridge?.Flat),
        Step = json.Numbers("step", ridge?.Step),
        Forward = End(json, "forward", "forward_limit", ridge?.Forward),
        Backward = End(json, "backward", "backward_limit", ridge?.Backward),
    };

    private static BoxRange BoxRange(JsonFields json, BoxRange? range)
    {
        var found = new BoxRange
        {
            Low = json.Number("low", range?.Low) ?? double.NaN,
            High = json.Number("high", range?.High) ?? double.NaN,
            Fixed = json.Flag("fixed", range?.Fixed),
            LowUnlimited = json.Flag("low_unlimited", range?.LowUnlimited),
            HighUnlimited = json.Flag("high_unlimited", range?.HighUnlimited),
        };
        json.Require("low", found.LowUnlimited || !double.IsNaN(found.Low), "is missing");
        json.Require("high", found.HighUnlimited || !double.IsNaN(found.High), "is missing");
        return found;
    }

    private static BoxCheck BoxCheck(JsonFields json, BoxCheck? check) => new()
    {
        Designs = json.Count("designs", check?.Designs),
        EveryCorner = json.Flag("every_corner", check?.EveryCorner),
        Climbs = json.Count("climbs", check?.Climbs),
        Largest = json.Flag("largest", check?.Largest),
        Evaluations = json.Count("evaluations", check?.Evaluations),
    };

    /// <summary>A constraint may share a variable's name, so constraints and bounds are kept apart.</summary>
    private static TighteningResult Tightening(JsonFields json, TighteningResult? tightening) => new()
    {
        Constraints = json.Objects("constraints", tightening?.Constraints, LimitChange),
        Bounds = json.Objects("bounds", tightening?.Bounds, LimitChange),
    };

    private static LimitChange LimitChange(JsonFields json, LimitChange? change) => new()
    {
        Predicted = json.Number("predicted", change?.Predicted),
        Verified = json.Object("verified", change?.Verified, End),
    };
}
