using System.Collections.ObjectModel;
using Leeway.Studies;

namespace Leeway.Cli.Sweep;

/// <summary>What was found at one point of the grid.</summary>
internal sealed record SweepPoint(int Index, Status Status, string Message)
{
    /// <summary>As tables and messages count, from 1.</summary>
    public int Number => Index + 1;

    /// <summary>Null if there was no search.</summary>
    public StopReason? Stop { get; init; }

    /// <summary>The number of the point whose design the search began from; null for the study's own start.</summary>
    public int? StartedFrom { get; init; }

    /// <summary>The design, with its constraints and outputs. Empty if the study is wrong at this point.</summary>
    public Evaluated Design { get; init; } = new();

    public IReadOnlyDictionary<string, BoundResult> Bounds { get; init; } = ReadOnlyDictionary<string, BoundResult>.Empty;

    public int Evaluations { get; init; }

    public bool HasDesign => Status is Status.Optimal or Status.Feasible;

    /// <summary>Without an objective, any design that meets the constraints is an answer.</summary>
    public bool IsSolved => Status == Status.Optimal || (Status == Status.Feasible && Design.Objective is null);

    /// <summary>The limits that an optimum rests on. Equalities and held variables always bind, and are left out.</summary>
    public IEnumerable<string> Binding => Status != Status.Optimal ? []
        : Design.Constraints.Where(entry => entry.Value.Active && entry.Value.Min != entry.Value.Max).Select(WithSide).Concat(
            Bounds.Where(entry => entry.Value.Side != BoundSide.Held).Select(entry => AtSide(entry.Key, entry.Value.Side)));

    public IEnumerable<string> Broken =>
        Status != Status.Infeasible ? [] : Design.Constraints.Where(entry => !entry.Value.Met).Select(entry => entry.Key);

    public static SweepPoint Of(int index, Result result, int? startedFrom) => new(index, result.Status, result.Message)
    {
        Stop = result.Stop,
        StartedFrom = startedFrom,
        Design = new()
        {
            Objective = result.Objective,
            Variables = result.Variables,
            Choices = result.Choices,
            Outputs = result.Outputs,
            Constraints = result.Constraints,
            Notes = result.Notes,
        },
        Bounds = result.Bounds,
        Evaluations = result.Evaluations.Search + result.Evaluations.Analysis,
    };

    public static SweepPoint Of(int index, Evaluated design)
    {
        var status = design.Failure is not null ? Status.Failed
            : design.Constraints.Values.All(constraint => constraint.Met) ? Status.Feasible
            : Status.Infeasible;
        return new(index, status, design.Failure ?? "") { Design = design, Evaluations = 1 };
    }

    private static string AtSide(string name, BoundSide side) => $"{name} at {Words.Of(side)}";

    private static string WithSide(KeyValuePair<string, ConstraintResult> entry) =>
        entry.Value is { Min: { } min, Max: { } max, Value: var value }
            ? AtSide(entry.Key, value - min < max - value ? BoundSide.Min : BoundSide.Max)
            : entry.Key;
}
