using Leeway.Problems;
using Leeway.Results;

namespace Leeway.Studies.Json;

/// <summary>The top level of a result: the verdict, the design, what the run cost, and what was asked.</summary>
internal static class RunJson
{
    public static Result Map(JsonFields json, Result? result)
    {
        var status = json.Word("status", result?.Status, Words.Of);
        json.Require("status", status is not null, "is not a known status");
        json.Require("variables", json.Has("variables", true), "is missing");
        var found = new Result
        {
            Status = status.GetValueOrDefault(),
            Stop = json.Word("stop", result?.Stop, Words.Of) ?? default,
            Message = json.Text("message", result?.Message) ?? "",
            Method = json.Text("method", result?.Method) ?? "",
            Iterations = json.Count("iterations", result?.Iterations),
            Depth = json.Word("depth", result?.Depth, depth => Words.Depths[depth]) ?? default,
            Objective = json.Number("objective", result?.Objective),
            Variables = json.Numbers("variables", result?.Variables),
            Choices = ListedJson.ChoicesIfAny(json, result?.Choices),
            Outputs = json.Numbers("outputs", result?.Outputs),
            Constraints = Constraints(json, result?.Constraints),
            Bounds = Bounds(json, result?.Bounds),
            Runaways = json.Has("runaways", status == Status.Unbounded)
                ? json.ByName("runaways", result?.Runaways, (json, name, sign) => Math.Sign(json.Number(name, sign) ?? 0))
                : Named.Of<int>([]),
            Conflict = json.Has("conflict", result?.Conflict is not null) ? Conflict(json, result?.Conflict) : null,
            Optima = json.Has("optima", result?.Optima.Count > 0) ? json.List("optima", result?.Optima, Optimum) : [],
            Evaluations = json.Object("evaluations", result?.Evaluations, Evaluations) ?? new(),
            Stages = json.List("stages", result?.Stages, Stage),
            Fit = json.Optional("fit", result?.Fit, FitJson.Fit),
            Scatter = json.Optional("scatter", result?.Scatter, ScatterJson.Scatter),
            Sensitivity = json.Objects("sensitivity", result?.Sensitivity, AnalysisJson.Sensitivity),
            PenaltyRounds = MethodsJson.PenaltyRounds(json, result?.PenaltyRounds),
            Multilevel = json.Optional("multilevel", result?.Multilevel, MethodsJson.Multilevel),
            Targeting = json.Optional("targeting", result?.Targeting, MethodsJson.Targeting),
            Leeway = json.Object("leeway", result?.Leeway, AnalysisJson.Leeway) ?? new(),
            Listed = json.Optional("listed", result?.Listed, ListedJson.Listed),
            SolverCost = json.Optional("solver_cost", result?.SolverCost, MethodsJson.SolverCost),
            OneShot = json.Optional("one_shot", result?.OneShot, (json, oneShot) =>
                MethodsJson.OneShot(json, oneShot, result?.SolverCost)),
            Notes = json.Texts("notes", result?.Notes),
            Statement = json.Optional("study", result?.Statement, Statement),
        };
        var isConflictKnown = found.Conflict?.Constraints.Keys.All(found.Constraints.ContainsKey) ?? true;
        json.Require("conflict", isConflictKnown, "names a constraint that the result does not have");
        return found with { PlotData = json.Optional("pictures", result?.PlotData, new PicturesJson(found.Variables).Pictures) };
    }

    public static IReadOnlyDictionary<string, ConstraintResult> Constraints(
        JsonFields json, IReadOnlyDictionary<string, ConstraintResult>? constraints) =>
        json.Objects("constraints", constraints, (json, constraint) => new()
        {
            Value = json.Number("value", constraint?.Value) ?? double.NaN,
            Min = json.Number("min", constraint?.Min),
            Max = json.Number("max", constraint?.Max),
            Met = json.Flag("met", constraint?.Met),
            Active = json.Flag("active", constraint?.Active),
            Price = json.Number("price", constraint?.Price),
        });

    public static IReadOnlyDictionary<string, BoundResult> Bounds(
        JsonFields json, IReadOnlyDictionary<string, BoundResult>? bounds) =>
        json.Objects("bounds", bounds, (json, bound) => new()
        {
            Side = json.Word("side", bound?.Side, Words.Of) ?? BoundSide.Held,
            Price = json.Number("price", bound?.Price),
        });

    /// <summary>A conflict has no object of its own: its four fields stand at the top level.</summary>
    private static Conflict Conflict(JsonFields json, Conflict? conflict)
    {
        var names = json.Texts("conflict", conflict?.Constraints.Keys);
        var gives = json.ByName("conflict_give", conflict?.Constraints, (json, name, give) => json.Number(name, give));
        return new()
        {
            Constraints = Named.Of(names.Distinct().Select(name => (name, gives.GetValueOrDefault(name)))),
            Bounds = json.Objects("conflict_bounds", conflict?.Bounds, (json, bound) => new()
            {
                Side = json.Word("side", bound?.Side, Words.Of) ?? BoundSide.Held,
                Value = json.Number("value", bound?.Value) ?? double.NaN,
                Give = json.Number("give", bound?.Give),
            }),
            Verified = json.Flag("conflict_verified", conflict?.Verified),
        };
    }

    private static LocalOptimum Optimum(JsonFields json, LocalOptimum? optimum) => new()
    {
        Objective = json.Number("objective", optimum?.Objective),
        Variables = json.Numbers("variables", optimum?.Variables),
        Starts = json.Count("starts", optimum?.Starts),
    };

    private static EvaluationCount Evaluations(JsonFields json, EvaluationCount? count) => new()
    {
        Search = json.Count("search", count?.Search),
        Analysis = json.Count("analysis", count?.Analysis),
        Failed = json.Count("failed", count?.Failed),
    };

    private static SearchStage Stage(JsonFields json, SearchStage? stage) => new()
    {
        Method = json.Text("method", stage?.Method) ?? "",
        Evaluations = json.Count("evaluations", stage?.Evaluations),
        Objective = json.Number("objective", stage?.Objective),
    };

    private static string? WordOf(Goal goal) =>
        goal switch { Goal.Minimize => "minimize", Goal.Maximize => "maximize", _ => null };

    private static Statement Statement(JsonFields json, Statement? study) => new(
        json.Text("title", study?.Title),
        json.Word("goal", study?.Goal, WordOf) ?? Goal.None,
        json.Text("objective", study?.Objective),
        json.Objects("variables", study?.Variables, (json, variable) => new(
            json.Number("start", variable?.Start) ?? double.NaN,
            json.Number("min", variable?.Min) ?? double.NegativeInfinity,
            json.Number("max", variable?.Max) ?? double.PositiveInfinity,
            json.Text("unit", variable?.Unit))),
        json.Numbers("parameters", study?.Parameters),
        json.ByName("mixtures", study?.Mixtures, (json, name, fractions) => json.Texts(name, fractions)));
}
