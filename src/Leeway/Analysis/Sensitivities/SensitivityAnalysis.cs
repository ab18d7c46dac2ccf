using System.Collections.ObjectModel;
using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Optimality.Sensitivities;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Sensitivities;

/// <summary>How an optimum responds to what was held.</summary>
/// <param name="HeldPrices">The price of each held variable that has one, by its column.</param>
/// <param name="Parameters">The sensitivity to each parameter.</param>
internal sealed record ParametricResponse(
    IReadOnlyDictionary<int, double> HeldPrices, IReadOnlyDictionary<string, Sensitivity> Parameters)
{
    public static ParametricResponse None =>
        new(ReadOnlyDictionary<int, double>.Empty, ReadOnlyDictionary<string, Sensitivity>.Empty);
}

/// <summary>
/// How an optimum depends on what was held: the parameters, the held variables and the binding limits. The derivatives are
/// those of the KKT conditions (Fiacco, Mathematical Programming 10, 1976).
/// </summary>
internal sealed class SensitivityAnalysis(DesignSpace space, Optimum optimum, Labels labels, List<string> notes)
{
    /// <summary>More evaluations of a costly model than this are not spent on the design's derivatives.</summary>
    private const int MostCostlyEvaluations = 1000;

    /// <summary>A note names this many things at most.</summary>
    private const int MostNamed = 6;

    /// <summary>An estimate that leaves less than this share of a parameter's value has taken it to 0.</summary>
    private const double Cancelled = 1e-6;

    private const string OnlyObjective = "Only the objective's sensitivities are given: the design's";

    private readonly CompiledProblem problem = space.Evaluator.Problem;

    private BindingSet Binding => field ??= new(optimum);

    /// <summary>Prices come at every depth, and sensitivities from the first.</summary>
    public ParametricResponse Run(Depth depth, bool isCostly)
    {
        UntilStopped("Some remarks on the prices", CheckPrices);
        return new(HeldPrices(), depth == Depth.None ? ParametricResponse.None.Parameters : Parameters(isCostly));
    }

    private static string List(IEnumerable<string> names) => LeewayNotes.List([.. names.Distinct()], MostNamed);

    /// <summary>Says which prices hold to one side only, or could be shared out differently. It costs no evaluation.</summary>
    private void CheckPrices()
    {
        if (!optimum.IsActive.Contains(true))
        {
            return;
        }

        if (optimum.Derivatives.IsOnKink)
        {
            notes.Add("The design lies on a crease, so a price may hold for a change to one side only.");
        }
        else if (!space.IsLarge && Binding.Entangled() is { Length: > 1 } entangled)
        {
            notes.Add($"The prices of {List(entangled.Select(Name))} are not unique, because these limits depend on each other "
                + "here. Tightening one may cost more than its price, and relaxing it may gain less.");
        }
    }

    private Dictionary<int, double> HeldPrices()
    {
        var fed = space.Evaluator.Graph.NeededModels.SelectMany(model => model.Use.Inputs.JacobianSparsity.Columns).ToHashSet();
        var priced = Enumerable.Range(0, problem.Variables.Count).Except(problem.ListedColumns);
        var held = priced.Where(column => space.Free.Positions[column] < 0).ToLookup(
            column => !fed.Contains(column) || (HeldInputs.RoomOf(problem.Variables[column]) is var room && room.Min < room.Max));
        Remark(
            held[false].Select(column => problem.Variables[column].Name),
            names => $"No price is given for holding {names}, because no model is run outside a variable's bounds.");
        var (prices, columns) = (new Dictionary<int, double>(), held[true].ToArray());
        UntilStopped("The prices of held variables", () =>
        {
            if (columns.Length > 0 && Slopes(new(space, optimum, columns), "prices of held variables") is { } slopes)
            {
                prices = columns.Zip(Gains(slopes)).Where(entry => double.IsFinite(entry.Second)).ToDictionary();
            }
        });
        return prices;
    }

    private IReadOnlyDictionary<string, Sensitivity> Parameters(bool isCostly)
    {
        int[] smooth = [.. Enumerable.Range(0, problem.Parameters.Count).Where(p => !problem.Parameters[p].IsStructural)];
        var inputs = new HeldInputs(space, optimum, Array.ConvertAll(smooth, p => problem.Variables.Count + p));
        var (gains, drifts) = (Vectors.Filled(smooth.Length, double.NaN), new Drift?[smooth.Length]);
        UntilStopped("Some sensitivities", () =>
        {
            if (smooth.Length > 0 && Slopes(inputs, "sensitivities") is { } slopes && !HasCorner(inputs))
            {
                gains = Gains(slopes);
                drifts = Drifts(inputs, new(optimum, slopes.Jacobian), isCostly) ?? drifts;
            }
        });
        var found = Named.Of(smooth.Select((p, k) => (
            problem.Parameters[p].Name,
            Describe(problem.Parameters[p].Value, gains[k], double.IsFinite(gains[k]) ? drifts[k] : null))));
        Remark(
            found.Where(entry => entry.Value.OneSided).Select(entry => entry.Key),
            names => $"The sensitivities to {names} hold to one side at most, because the binding limits change at once.");
        Remark(
            found.Where(entry => entry.Value.Variables.Values.Any(double.IsNaN)).Select(entry => entry.Key),
            names => $"The sensitivities to {names} leave some variables open, because the best design is not unique.");
        Remark(
            problem.Parameters.Where(parameter => parameter.IsStructural).Select(parameter => parameter.Name),
            names => $"There is no sensitivity to {names}, which a size, an index, a bound or an interpolation uses.");
        return found;
    }

    private void Remark(IEnumerable<string> subjects, Func<string, string> remark)
    {
        if (List(subjects.Select(name => $"'{name}'")) is { Length: > 0 } names)
        {
            notes.Add(remark(names));
        }
    }

    private Derivatives? Slopes(HeldInputs inputs, string subject)
    {
        var slopes = optimum.Derivatives.IsOnKink ? null : inputs.Differentiate();
        if (slopes is null)
        {
            notes.Add($"No {subject} are given: " + (optimum.Derivatives.IsOnKink
                ? "the design lies on a crease, where slopes are one-sided."
                : "the model cannot be evaluated when those values are changed slightly."));
        }

        return slopes;
    }

    private bool HasCorner(HeldInputs inputs)
    {
        var hasCorner = space is { HasKinks: true, HasExactDerivatives: true }
            && inputs.ProjectHessian().HasCorner(j => j >= space.Size || optimum.AtBound[j] == 0);
        if (hasCorner)
        {
            notes.Add("No sensitivities are given: a formula has a corner at the design, where slopes are one-sided.");
        }

        return hasCorner;
    }

    private double[] Gains(Derivatives slopes) => [.. new OptimumSensitivity(optimum, slopes.Jacobian).Objective()
        .Select((gain, p) => slopes.Infinite.Contains(p) ? double.NaN : space.Stated(gain) ?? double.NaN)];

    private Drift?[]? Drifts(HeldInputs inputs, OptimumSensitivity sensitivity, bool isCostly)
    {
        var (sizes, remaining) = (inputs.Sizes, space.Evaluator.Budget.Remaining);
        if (space.Size + space.Rows + sizes.Length > NumericProblem.LargeSize)
        {
            notes.Add(
                Invariant(
                    $"{OnlyObjective} are found for up to {NumericProblem.LargeSize} variables, constraints and parameters."));
            return null;
        }

        var hessian = inputs.ProjectHessian();
        var cost = sensitivity.Cost(Binding, hessian);
        if (cost > remaining || (isCostly && cost > MostCostlyEvaluations))
        {
            var limit = cost > remaining
                ? Invariant($"the budget has {remaining} left")
                : Invariant($"the limit is {MostCostlyEvaluations}");
            notes.Add(Invariant($"{OnlyObjective} would take about {cost} evaluations, and {limit}."));
            return null;
        }

        var drifts = sensitivity.Design(Binding, hessian, sizes);
        if (drifts.Contains(null))
        {
            notes.Add("Some of the design's sensitivities are missing: "
                + "the model fails, or the bounds leave no room, where curvature must be measured.");
        }

        return drifts;
    }

    private Sensitivity Describe(double value, double gain, Drift? drift) => new()
    {
        Objective = double.IsFinite(gain) ? gain : null,
        Variables = Named.Of(drift is null ? [] : problem.Variables.Select((variable, column) =>
            (variable.Name, space.Free.Positions[column] is >= 0 and var j ? drift.Variables[j] : 0))),
        Low = Describe(value, drift?.Down),
        High = Describe(value, drift?.Up),
        OneSided = drift is { Jumps: true } or { Down.Distance: 0 } or { Up.Distance: 0 },
    };

    private BindingChange? Describe(double value, Switch? change) => change is null ? null : new()
    {
        Value = Math.Abs(value + change.Distance) > Cancelled * Math.Abs(value) ? value + change.Distance : 0,
        Name = (change.Limit.IsBound ? labels.Variables : labels.Rows)[change.Limit.Index],
        Bound = change.Limit.IsBound ? change.Limit.BoundSide < 0 ? BoundSide.Min : BoundSide.Max : null,
        Binds = change.Binds,
    };

    private string Name(Restraint limit) => limit.IsBound
        ? $"the {(limit.BoundSide < 0 ? "min" : "max")} of '{labels.Variables[limit.Index]}'"
        : $"'{labels.Rows[limit.Index]}'";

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
