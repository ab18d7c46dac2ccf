using Leeway.Evaluation;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Sensitivities;

/// <summary>How an optimum depends on what was held: the parameters, the held variables and the binding limits.</summary>
internal sealed class SensitivityAnalysis(DesignSpace space, Optimum optimum, Labels labels, List<string> notes)
{
    /// <summary>More evaluations of a costly model than this are not spent on the design's derivatives.</summary>
    private const int MostCostlyEvaluations = 1000;

    /// <summary>A note names this many things at most.</summary>
    private const int MostNamed = 6;

    private readonly CompiledProblem problem = space.Evaluator.Problem;
    private BindingSet? binding;

    private BindingSet Binding => binding ??= new(optimum);

    /// <summary>Says which prices hold to one side only, or could be shared out differently. It costs no evaluation.</summary>
    public void CheckPrices()
    {
        var touching = optimum.IsActive.Count(active => active);
        if (touching > 0 && optimum.Slopes.IsOnCrease)
        {
            notes.Add("The design lies on a crease, so a price may hold for a change to one side only.");
        }
        else if (touching > 0 && BindingSet.Fits(optimum) && Binding.Entangled() is { Length: > 0 } entangled)
        {
            notes.Add($"The prices of {List(entangled.Select(Name))} are not unique, because these limits depend on each other here. "
                + "Tightening one may cost more than its price, and relaxing it may gain less.");
        }
    }

    /// <summary>The price of each held variable, by its column. A model is run for it only if that is allowed.</summary>
    public Dictionary<int, double> HeldPrices(bool mayRunModels)
    {
        var mayStep = space.IsExact || space.Blend is null;
        int[] held = [.. Enumerable.Range(0, problem.Variables.Count)
            .Where(column => space.Freedom.Positions[column] < 0 && ((mayRunModels && mayStep) || !FeedsModel(column)))];
        var prices = new Dictionary<int, double>();
        UntilStopped("The prices of held variables", () =>
        {
            var inputs = new HeldInputs(space, optimum, held);
            if (held.Length > 0 && !optimum.Slopes.IsOnCrease && inputs.Differentiate() is { } slopes)
            {
                prices = held.Zip(Gains(slopes)).Where(entry => double.IsFinite(entry.Second)).ToDictionary();
            }
        });
        return prices;
    }

    public IReadOnlyDictionary<string, Sensitivity> Parameters()
    {
        var inputs = new HeldInputs(space, optimum, [.. Enumerable.Range(problem.Variables.Count, problem.Parameters.Count)]);
        var (gains, drifts) = (Numerics.Vectors.Filled(problem.Parameters.Count, double.NaN), new Drift?[problem.Parameters.Count]);
        UntilStopped("Some sensitivities", () =>
        {
            if (gains.Length > 0 && Slopes(inputs) is { } slopes)
            {
                gains = Gains(slopes);
                drifts = Drifts(inputs, new(optimum, slopes.Jacobian));
            }
        });
        var found = Named.Of(problem.Parameters.Select((parameter, p) =>
            (parameter.Name, Describe(parameter.Value, gains[p], double.IsFinite(gains[p]) ? drifts[p] : null))));
        Remark(found.Where(entry => entry.Value.OneSided), "hold to one side at most, because the binding limits change at once");
        Remark(
            found.Where(entry => entry.Value.Variables.Values.Any(double.IsNaN)),
            "leave some variables open, because the best design is not unique to second order");
        return found;
    }

    private static string List(IEnumerable<string> names) => names.Distinct().ToList() is var all && all.Count > MostNamed
        ? Invariant($"{string.Join(", ", all.Take(MostNamed))} and {all.Count - MostNamed} more")
        : string.Join(", ", all);

    private void Remark(IEnumerable<KeyValuePair<string, Sensitivity>> entries, string remark)
    {
        if (List(entries.Select(entry => $"'{entry.Key}'")) is { Length: > 0 } names)
        {
            notes.Add($"The sensitivities to {names} {remark}.");
        }
    }

    private bool FeedsModel(int column) =>
        space.Evaluator.Graph.NeededModels.Any(model => model.Use.Inputs.JacobianSparsity.Columns.Contains(column));

    private Slopes? Slopes(HeldInputs inputs)
    {
        var size = optimum.Problem.Size;
        if (optimum.Slopes.IsOnCrease || (space is { HasKinks: true, IsExact: true } && inputs.Bend().HasCorner(j => j >= size || optimum.AtBound[j] == 0)))
        {
            notes.Add("No sensitivities are given: the design lies on a crease, where slopes are one-sided. Change a parameter and run again.");
            return null;
        }

        var slopes = inputs.Differentiate();
        if (slopes is null)
        {
            notes.Add("No sensitivities are given: the model fails when the parameters are changed slightly.");
        }

        return slopes;
    }

    private double[] Gains(Slopes slopes) => [.. new OptimumSensitivity(optimum, slopes.Jacobian).Objective()
        .Select((gain, p) => slopes.Steep.Contains(p) ? double.NaN : space.Stated(gain) ?? double.NaN)];

    private Drift?[] Drifts(HeldInputs inputs, OptimumSensitivity sensitivity)
    {
        var (count, remaining) = (problem.Parameters.Count, space.Evaluator.Ledger.Remaining);
        if (optimum.Problem.Size + count > BindingSet.MostVariables)
        {
            notes.Add(Invariant($"Only the objective's sensitivities are given: the design's are found for up to {BindingSet.MostVariables} variables and parameters."));
            return new Drift?[count];
        }

        var bending = inputs.Bend();
        var (cost, isCostly) = (sensitivity.Cost(Binding, bending), space.Evaluator.Graph.NeededModels.Any(model => model.Use.Model.IsCostly));
        if (cost > remaining || (isCostly && cost > MostCostlyEvaluations))
        {
            var limit = cost > remaining ? Invariant($"the budget has {remaining} left") : Invariant($"the limit is {MostCostlyEvaluations}");
            notes.Add(Invariant($"Only the objective's sensitivities are given: the design's would take about {cost} evaluations, and {limit}."));
            return new Drift?[count];
        }

        var drifts = sensitivity.Design(Binding, bending, inputs.Sizes);
        if (drifts.Contains(null))
        {
            notes.Add("Some of the design's sensitivities are missing: the model fails, or the bounds leave no room, where curvature must be measured.");
        }

        return drifts;
    }

    private Sensitivity Describe(double value, double gain, Drift? drift) => new()
    {
        Objective = double.IsFinite(gain) ? gain : null,
        Variables = Named.Of(drift is null ? [] : problem.Variables.Select((variable, column) =>
            (variable.Name, space.Freedom.Positions[column] is >= 0 and var j ? drift.Variables[j] : 0))),
        Low = Describe(value, drift?.Down),
        High = Describe(value, drift?.Up),
        OneSided = drift is { Jumps: true } or { Down.Distance: 0 } or { Up.Distance: 0 },
    };

    private BindingChange? Describe(double value, Switch? change) => change is null ? null : new()
    {
        Value = value + change.Distance,
        Name = (change.Limit.IsBound ? labels.Variables : labels.Rows)[change.Limit.Index],
        Bound = change.Limit.IsBound ? change.Limit.BoundSide < 0 ? BoundSide.Min : BoundSide.Max : null,
        Binds = change.Binds,
    };

    private string Name(Restraint limit) =>
        limit.IsBound ? $"the {(limit.BoundSide < 0 ? "min" : "max")} of '{labels.Variables[limit.Index]}'" : $"'{labels.Rows[limit.Index]}'";

    private void UntilStopped(string subject, Action work)
    {
        try
        {
            work();
        }
        catch (RunStoppedException stopped)
        {
            notes.Add($"{subject} are missing, because {stopped.Message}.");
        }
    }
}
