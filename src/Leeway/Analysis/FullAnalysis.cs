using Leeway.Analysis.Box;
using Leeway.Analysis.Ranges;
using Leeway.Analysis.Readjusted;
using Leeway.Analysis.Tightening;
using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using static System.FormattableString;

namespace Leeway.Analysis;

/// <summary>The parts of the leeway in which several variables move: readjusted ranges, tightened limits and the box.</summary>
internal sealed class FullAnalysis(ReadjustedRanges ranges, RangeReporter reporter, LeewayNotes notes, SolveOptions options)
{
    /// <summary>Each of the 2 n ends is a dense optimisation, so the time grows as n⁴ and reaches seconds here.</summary>
    private const int MostExactVariables = 60;

    /// <summary>The ends of a model take about 4 n² evaluations, which passes 6,000 here.</summary>
    private const int MostCostlyVariables = 40;

    /// <summary>Every step of every end goes through all the constraints.</summary>
    private const int MostRows = 500;

    /// <summary>Searches on a costly model itself may take this many times the expected cost, between them.</summary>
    private const int DirectShare = 5;

    private readonly BindingLimits limits = new(ranges, options.TightensConstraints);
    private (IReadOnlyDictionary<string, BoxRange> Box, BoxCheck Check)? box;

    private NumericProblem Problem => ranges.Context.Optimum.Problem;

    private EvaluationBudget? Budget => reporter.Space?.Evaluator.Budget;

    private int MostVariables => Problem.IsCheap ? MostExactVariables : MostCostlyVariables;

    private bool Fits => Problem.Size <= MostVariables && Problem.Rows - 1 <= MostRows;

    /// <summary>Whether an equality rules out a box. Those of mixtures do not.</summary>
    private bool IsTied =>
        Enumerable.Range(0, Problem.Rows).Except(Problem.Domain.Rows).Any(row => Problem.IsEquality[row]);

    /// <summary>About how many evaluations of a costly model <see cref="Run"/> takes; null if it would not run.</summary>
    public int? Cost(int ends) => !Fits ? null
        : CostEstimates.OfSurrogate(Problem.Size) + CostEstimates.OfEnds(Problem.Size, ends + limits.Targets.Count)
            + (IsTied || !options.WantsBox ? 0 : CostEstimates.OfBox(Problem.Size, limits.Targets.Count));

    /// <param name="targets">The readjusted ends that need a search.</param>
    /// <param name="curvature">The curvature at the optimum, if it has been found.</param>
    public void Run(List<ProfileTarget> targets, Curvature? curvature)
    {
        if (!Fits)
        {
            notes.Add(
                Invariant($"Readjusted ranges, tightened limits and the box are verified for up to {MostVariables} variables ") +
                Invariant($"and {MostRows} constraints, and this problem has {Problem.Size} and {Problem.Rows - 1}."));
            return;
        }

        var (cost, remaining) = (Problem.IsCheap ? null : Cost(targets.Count), Budget?.Remaining);
        if (cost > remaining)
        {
            notes.Add(
                Invariant($"Depth full was expected to take about {cost} evaluations, and the budget had {remaining} left."));
            if (remaining < CostEstimates.OfSurrogate(Problem.Size) + CostEstimates.OfEnds(Problem.Size, 1))
            {
                notes.Add("That is too few for one readjusted end, so none were spent on it.");
                return;
            }
        }

        var optimum = ranges.Context.Optimum;
        var surrogate = Problem.HasExactDerivatives
            ? null
            : new Surrogate(optimum, RowCurvatures.Of(optimum, curvature as MeasuredCurvature));
        ProfileTarget[] all = [.. targets, .. limits.Targets];
        ranges.Searches.Run(all, surrogate, together: !(2 * cost > remaining));
        if (surrogate is not null)
        {
            var allowance = Budget?.Count + (DirectShare * cost);
            ranges.Searches.SettleDirectly(all, () => !(Budget?.Count > allowance || Budget?.Remaining < cost));
        }

        if (ranges.Searches.UnsettledCount is > 0 and var open)
        {
            notes.Add(Invariant($"The search did not settle for {open} of the readjusted ends and tightened limits. ") +
                "Each is an acceptable design, and the true end may lie further.");
        }

        if (!options.WantsBox)
        {
            return;
        }

        var before = Budget?.Count ?? 0;
        var known = new KnownRanges(ranges.Context, ranges.AloneUnits, ranges.End, ranges.Alone);
        box = Problem.Domain is { IsRestricted: true } domain
            ? new MixtureBox(known, domain, options, reporter.Labels, notes).Find(surrogate)
            : new ToleranceBox(known, options, reporter, notes).Find(surrogate);
        box = box is var (sides, check) ? (sides, check with { Evaluations = (Budget?.Count ?? 0) - before }) : null;
    }

    public LeewayResult AddTo(LeewayResult result) => result with
    {
        Readjusted = reporter.ByName(j => new VariableRange
        {
            Predicted = ranges.Predicted[j],
            Low = reporter.End(ranges.End(j, -1), point => point.X[j]),
            High = reporter.End(ranges.End(j, 1), point => point.X[j]),
        }),
        Tightening = new() { Constraints = limits.OfConstraints(reporter), Bounds = limits.OfBounds(reporter) },
        Box = box?.Box ?? result.Box,
        BoxCheck = box?.Check,
    };
}
