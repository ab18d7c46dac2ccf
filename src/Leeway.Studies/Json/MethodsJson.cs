using System.Diagnostics;
using Leeway.Studies.Readers;

namespace Leeway.Studies.Json;

/// <summary>The blocks in which a method reports its own course, and what iterative models cost under any method.</summary>
internal static class MethodsJson
{
    public static IReadOnlyList<PenaltyRound> PenaltyRounds(JsonFields json, IReadOnlyList<PenaltyRound>? rounds) =>
        json.Optional("variable_metric", rounds?.Count > 0 ? rounds : null, (json, _) => json.List("rounds", rounds, Round))
            ?? [];

    public static MultilevelResult Multilevel(JsonFields json, MultilevelResult? multilevel) => new()
    {
        Limiting = json.Text("limiting", multilevel?.Limiting),
        Cycles = json.List("cycles", multilevel?.Cycles, (json, cycle) => new(
            json.Number("objective", cycle.Objective),
            json.Number("violation", cycle.Violation) ?? double.NaN,
            json.Number("move_limit", cycle.MoveLimit) ?? double.NaN)),
        Subsystems = json.Objects("subsystems", multilevel?.Subsystems, Subsystem),
    };

    public static TargetingResult Targeting(JsonFields json, TargetingResult? targeting) => new()
    {
        Misses = json.Numbers("misses", targeting?.Misses),
        History = json.List("history", targeting?.History, TargetingStep),
    };

    public static SolverCost SolverCost(JsonFields json, SolverCost? cost) => new()
    {
        Iterations = (long)(json.Number("iterations", cost?.Iterations) ?? 0),
        IterationsPerAnalysis = json.Number("iterations_per_analysis", cost?.IterationsPerAnalysis),
        IsEstimate = json.Flag("estimated", cost?.IsEstimate),
        Search = json.Number("search", cost?.Search),
        Analysis = json.Number("analysis", cost?.Analysis),
    };

    public static OneShotResult OneShot(JsonFields json, OneShotResult? oneShot, SolverCost? total)
    {
        var course = new OneShotResult
        {
            Rotation = json.Word("rotation", oneShot?.Rotation, rotation => OneShotReader.Rotations[rotation]) ?? default,
            Solutions = json.Count("solutions", oneShot?.Solutions),
            Updates = json.Count("updates", oneShot?.Updates),
            Interval = json.Count("interval", oneShot?.Interval),
            Recoveries = json.Count("recoveries", oneShot?.Recoveries),
            WasChecked = json.Flag("checked", oneShot?.WasChecked),
            WasFinishedBySqp = json.Flag("finished_by_sqp", oneShot?.WasFinishedBySqp),
        };
        course = json.Object("iterations", oneShot, (json, _) => course with
        {
            MarchIterations = (long?)json.Number("march", oneShot?.MarchIterations),
            SettlingIterations = (long?)json.Number("settling", oneShot?.SettlingIterations),
            CheckIterations = (long?)json.Number("check", oneShot?.CheckIterations),
        }) ?? course;
        var withCost = json.Object("cost", oneShot, (json, _) =>
        {
            // This repeats solver_cost.search, which is the one that is read back.
            json.Number("analyses", total?.Search);
            return course with
            {
                MarchCost = json.Number("march", oneShot?.MarchCost),
                SettlingCost = json.Number("settling", oneShot?.SettlingCost),
                CheckCost = json.Number("check", oneShot?.CheckCost),
            };
        });
        return (withCost ?? course) with { History = json.List("history", oneShot?.History, OneShotStep) };
    }

    private static PenaltyRound Round(JsonFields json, PenaltyRound? round) => new()
    {
        Variables = json.Numbers("variables", round?.Variables),
        Constraints = json.Objects("constraints", round?.Constraints, (json, term) => new()
        {
            Factor = json.Number("penalty", term?.Factor) ?? double.NaN,
            Epsilon = json.Number("epsilon", term?.Epsilon) ?? double.NaN,
            Price = json.Number("price", term?.Price),
        }),
    };

    private static SubsystemResult Subsystem(JsonFields json, SubsystemResult? subsystem) => new()
    {
        Price = json.Number("price", subsystem?.Price) ?? double.NaN,
        Binding = json.Texts("binding", subsystem?.Binding),
        Asks = json.Numbers("asks", subsystem?.Asks),
        History = json.List("history", subsystem?.History, (json, cycle) => new(
            json.Number("cumulative", cycle.Cumulative) ?? double.NaN,
            json.Flag("reached", cycle.Reached),
            json.Flag("late", cycle.Late))),
    };

    private static TargetingStep TargetingStep(JsonFields json, TargetingStep? step) => new()
    {
        Mode = json.Word("mode", step?.Mode, WordOf) ?? default,
        Guess = json.Count("guess", step?.Guess),
        Iteration = json.Count("iteration", step?.Iteration),
        Evaluations = json.Count("evaluations", step?.Evaluations),
        Lambda = json.Number("lambda", step?.Lambda),
        Objective = json.Number("objective", step?.Objective),
        Variables = json.Numbers("variables", step?.Variables),
        Values = json.Numbers("values", step?.Values),
        Moving = json.ByName("moving", step?.Moving, Side),
        Locked = json.ByName("locked", step?.Locked, Side),
        Unlocking = json.ByName("unlocking", step?.Unlocking, Side),
    };

    private static BoundSide Side(JsonFields json, string constraint, BoundSide side) =>
        json.Word<BoundSide>(constraint, side, Words.Of) ?? BoundSide.Held;

    private static string WordOf(TargetingMode mode) => mode switch
    {
        TargetingMode.Select => "select",
        TargetingMode.Optimize => "optimize",
        TargetingMode.Refine => "refine",
        _ => throw new UnreachableException(),
    };

    private static OneShotStep OneShotStep(JsonFields json, OneShotStep? step) => new()
    {
        Iteration = (long)(json.Number("iteration", step?.Iteration) ?? 0),
        Residual = json.Number("residual", step?.Residual) ?? double.NaN,
        Objective = json.Number("objective", step?.Objective),
        Variables = json.Numbers("variables", step?.Variables),
        Outputs = json.Numbers("outputs", step?.Outputs),
    };
}
