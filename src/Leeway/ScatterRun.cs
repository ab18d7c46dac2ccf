using Leeway.Analysis.Scatter;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

/// <summary>One run of a problem whose values scatter: the search, the survey of its design, and what the spreads cost.</summary>
internal sealed class ScatterRun
{
    /// <summary>In a result's stages: the earlier rounds, and the assessments.</summary>
    public const string StageName = "scatter";

    /// <summary>Each price, and each step towards a spread that would do, is a search of its own.</summary>
    private const int MostPriced = 30, Bisections = 6;

    /// <summary>Two searches for the same optimum differ by up to this share of it.</summary>
    private const double LeastChange = 1e-7;

    private const string OtherDesigns = "Only the reported design was assessed under the scatter. Any other, such as the end "
        + "of a range, is held to the worst cases and reliabilities as they were found on the way to it.";

    private static readonly string[] Methods = ["auto", "sqp", "interior-point"];

    private readonly Evaluator evaluator;
    private readonly CompiledScatter scatter;
    private readonly SolveOptions options;
    private readonly List<string> notes = [];
    private ScatterSearch search;

    /// <exception cref="ProblemException">The options do not suit the scatter.</exception>
    public ScatterRun(Evaluator evaluator, CompiledScatter scatter, SolveOptions options)
    {
        (this.evaluator, this.scatter) = (evaluator, scatter);
        this.options = options with
        {
            Depth = options.Depth ?? (evaluator.IsCostly ? Depth.None : Depth.Full),
            TightensConstraints = false,
        };
        var mean = options.Objective == ObjectiveValue.Mean ? MeanRule.SecondOrder(scatter) : MeanRule.Nominal;
        search = new(evaluator, scatter, mean, this.options);
        if (!Methods.Contains(options.Method))
        {
            throw new ProblemException(
                Place.Of("solve", "method"), $"with [scatter], the method must be one of {string.Join(", ", Methods)}");
        }

        if (!ScenarioCompiler.Suits(evaluator.Problem))
        {
            throw new ProblemException(Place.Of("scatter"), "an array of C# elements cannot scatter; use formulas or functions");
        }
    }

    private EvaluationBudget Budget => evaluator.Budget;

    /// <exception cref="ProblemException">There is no such value of this problem's objective.</exception>
    public static void CheckObjective(CompiledProblem problem, ObjectiveValue value)
    {
        var fault = (value, problem.Scatter) switch
        {
            (ObjectiveValue.Nominal, _) => null,
            _ when problem.Goal == Goal.None || problem.Fit is not null => "this needs something to minimize or maximize",
            (ObjectiveValue.Mean, not { Random.Length: > 0 }) => "a mean needs an 'sd' or a 'cov' in [scatter]",
            (ObjectiveValue.Worst, not { Tolerances.Length: > 0 }) => "a worst case needs a 'within' in [scatter]",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ProblemException(Place.Of("solve", "objective"), fault);
        }
    }

    public Result Finish()
    {
        search.Run();
        var isAveraged = options.Objective == ObjectiveValue.Mean && TryAverage();
        var (result, searched) = (Judged(search.Result), Budget.SearchCount);
        Budget.Stage = EvaluationBudget.Analysing;
        try
        {
            if (search.Assessment is { } assessment)
            {
                var found = new ScatterSurvey(evaluator.Problem, assessment, LimitsAt(result)).Run();
                result = SampledVerdict.OnChances(result with { Scatter = found });
                if (options.Objective == ObjectiveValue.Mean)
                {
                    result = SampledVerdict.OnMean(result, assessment.SampledMean(), isAveraged);
                }
            }

            result = result with { Scatter = WithCosts(result.Scatter) };
        }
        catch (RunStoppedException stopped)
        {
            notes.Add($"The analysis of the scatter is not complete, because {stopped.Message}.");
            result = result with { Stop = stopped.Reason };
        }

        var earlier = searched - result.Stages.Sum(stage => stage.Evaluations);
        return result with
        {
            Stages = earlier > 0 ? [new() { Method = StageName, Evaluations = earlier }, .. result.Stages] : result.Stages,
            Evaluations = new() { Search = searched, Analysis = Budget.Count - searched, Failed = Budget.Failures },
            Depth = options.Depth ?? result.Depth,
            Notes = [.. result.Notes, .. notes],
        };
    }

    /// <summary>
    /// Where the samples of formulas contradict the second-order mean, searches on for the best sample average. Returns whether
    /// that design was taken. A model would pay a run for every scenario at every design.
    /// </summary>
    private bool TryAverage()
    {
        try
        {
            if (search is not { Holds: true, Stop: null, Assessment: { Rows.AreCheap: true } first, Result.Objective: { } stated }
                || !SampledVerdict.Contradicts(first.SampledMean(), stated))
            {
                return false;
            }

            var plain = options with { Depth = Depth.None, Pictures = null, Starts = 1 };
            var again = new ScatterSearch(evaluator, scatter, MeanRule.SampleAverage(first.Frame), plain, search).Run();
            var sign = evaluator.Problem.Goal == Goal.Maximize ? -1 : 1;
            var isBetter = again.Holds && sign * (again.Assessment!.SampledMean().Mean - first.SampledMean().Mean) <= 0;
            search = isBetter ? again : search;
            return isBetter;
        }
        catch (RunStoppedException)
        {
            // The survey meets the same stop, and reports it.
            return false;
        }
    }

    /// <summary>Adds the prices of the tolerances or, if the scatter is why there is no design, how far it must shrink.</summary>
    private ScatterResult? WithCosts(ScatterResult? found)
    {
        var isToBlame = search is { Holds: false, IsNominallyFeasible: true, Stop: null, Result.Stop: not StopReason.Budget };
        if (options.Depth == Depth.None)
        {
            notes.AddRange(isToBlame ? ["At depth predict, the result says how far the scatter must shrink."] : []);
            return found;
        }

        return isToBlame ? WithShrinkage(found ?? new())
            : search is { Holds: true, IsSettled: true } ? found! with { Prices = Prices() }
            : found;
    }

    /// <summary>The verdict on the last round's demands, lowered to what was shown of the scatter itself.</summary>
    private Result Judged(Result result)
    {
        var cause = search.Stop is { } stopped ? $" The search stopped because {stopped.Message}." : "";
        if (result.Status == Status.Infeasible && search.IsNominallyFeasible)
        {
            return result with { Message = $"The constraints could be met only at the nominal values. {result.Message}" };
        }

        if (result.Status is not (Status.Optimal or Status.Feasible) || !scatter.IsDemanding)
        {
            notes.AddRange(search.Stop is null ? [] : [$"The scatter was not assessed.{cause}"]);
            return result;
        }

        var stop = search.Stop?.Reason ?? (result.Stop == StopReason.Converged ? StopReason.Stalled : result.Stop);
        if (!search.Holds)
        {
            return Unmet(result with { Stop = stop }, cause);
        }

        notes.AddRange(result.Leeway.Alone.Count == 0 && result.Listed is null ? [] : [OtherDesigns]);
        return search.IsSettled ? Qualified(result) : result with
        {
            Status = Status.Feasible,
            Stop = stop,
            Message = "Every constraint holds under the scatter, but a design with less margin may too." + cause,
        };
    }

    /// <summary>A design that met the demands so far, and was not shown to hold under the scatter.</summary>
    private Result Unmet(Result result, string cause)
    {
        var (names, broken) = (evaluator.Problem.ConstraintNames, search.Assessment?.Broken ?? []);
        var why = search.Assessment?.WorstCases.Failure is var (_, reason) ? $"within the tolerances {reason}"
            : broken.Count > 0 ? $"'{names[broken.GetAt(0).Key]}' {broken.GetAt(0).Value}"
            : "it could not be assessed";
        var unmet = broken.Keys.Select(constraint => names[constraint]).ToHashSet();
        return result with
        {
            Status = Status.Infeasible,
            Message = "The search stopped before a design held under the scatter, which does not show that none does. "
                + $"This one meets every constraint at its nominal values, but {why.TrimEnd('.')}.{cause}",
            Constraints = Named.Of(result.Constraints.Select(pair =>
                (pair.Key, pair.Value with { Met = pair.Value.Met && !unmet.Contains(pair.Key), Price = null }))),
            Leeway = new(),
            Sensitivity = Named.Of<Sensitivity>([]),
        };
    }

    /// <summary>A quantile's model holds only near its design, so nothing is proved of the designs that it ruled out.</summary>
    private Result Qualified(Result result) => !search.HasQuantiles || result.Objective is null ? result : result with
    {
        Message = (result.Listed is null ? result.Message : "No design near this one on the lists is better.")
            + " The reliabilities were sampled, so a chance of failure that binds is within a few percent of the one allowed.",
        Listed = result.Listed is { Proof: ListedProof.Proved or ListedProof.EveryCombination } listed
            ? listed with { Proof = ListedProof.NoBetterNeighbour }
            : result.Listed,
    };

    private double[] LimitsAt(Result result) => [.. evaluator.Problem.Sides.Select(side =>
        result.Constraints.GetValueOrDefault(evaluator.Problem.ConstraintNames[side.Constraint]) is { } stated
            ? (side.Relation == Relation.AtLeast ? stated.Min : stated.Max) ?? double.NaN
            : double.NaN)];

    /// <summary>The search again with some spreads changed. Null if it finds no design that holds.</summary>
    private Result? With(Func<int, bool> isChosen, double factor)
    {
        var plain = options with { Depth = Depth.None, Pictures = null, Starts = 1, SeeksConflict = false };
        var again = new ScatterSearch(evaluator, scatter.Scaled(isChosen, factor), search.Mean, plain, search).Run();
        return again.Stop is { } stopped ? throw stopped
            : again.Result.Stop == StopReason.Cancelled ? throw EvaluationBudget.Cancelled()
            : again.Holds ? again.Result
            : null;
    }

    private IReadOnlyDictionary<string, double> Prices()
    {
        if (scatter.Tolerances.Length > MostPriced)
        {
            notes.Add(Invariant($"Tolerances are priced if there are up to {MostPriced}."));
        }

        var isMoot = search.Result.Objective is null || scatter.Tolerances.Length > MostPriced;
        return Named.Of(
            from k in isMoot ? [] : scatter.Tolerances
            let change = With(value => value == k, 0.5)?.Objective - search.Result.Objective
            where change is not null
            let isSeen = Math.Abs(change.Value) > LeastChange * Math.Abs(search.Result.Objective!.Value)
            select (scatter.Values[k].Name, isSeen ? change.Value : 0));
    }

    private ScatterResult WithShrinkage(ScatterResult found) => found with
    {
        ShrinkAll = Share(_ => true),
        Shrink = Named.Of(
            from k in Enumerable.Range(0, scatter.Values.Length is > 1 and <= MostPriced ? scatter.Values.Length : 0)
            let share = Share(value => value == k)
            where share is not null
            select (scatter.Values[k].Name, share.Value)),
    };

    /// <summary>
    /// The largest share of some spreads for which a design was found; null if there is none even without them.
    /// </summary>
    private double? Share(Func<int, bool> isChosen)
    {
        if (With(isChosen, 0) is null)
        {
            return null;
        }

        var (low, high) = (0.0, 1.0);
        for (var count = 0; count < Bisections; count++)
        {
            (low, high) = With(isChosen, (low + high) / 2) is null ? (low, (low + high) / 2) : ((low + high) / 2, high);
        }

        return low;
    }
}
