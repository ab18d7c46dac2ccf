using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Methods.VariableMetric;

/// <summary>
/// Logan's method (Princeton report 943-T, sections III and VII): Davidon's variable metric, with constraints by
/// penalty. Each round minimises the penalised objective; the limits are then shifted, and P raised if need be, until
/// the constraints hold. docs/methods/variable-metric.md lists the departures.
/// </summary>
internal sealed class VariableMetricMethod(VariableMetricOptions options) : IMethod
{
    /// <summary>The first P charges this many times the objective's size for a miss of one scale.</summary>
    private const double FirstFactor = 10;

    /// <summary>P is multiplied by this whenever a round fails to cut the miss to <see cref="WantedCut"/> of the last.</summary>
    private const double Raise = 10, WantedCut = 0.25;

    /// <summary>After this many raises the ridge is too sharp for any search.</summary>
    private const int MostRaises = 12;

    private const int MostRounds = 60, IterationsForEachVariable = 200, LeastIterations = 2000;

    /// <summary>A miss that has grown to this many scales shows a penalty too weak to hold the objective.</summary>
    private const double Escape = 100;

    /// <summary>
    /// A round that adds to the miss and ends this many scales outside is run again with a larger P (Logan's ε max).
    /// </summary>
    private const double MostMiss = 0.1;

    /// <summary>The search aims at this share of what the verdict allows.</summary>
    private const double Margin = 0.1;

    private readonly List<(Point Point, Penalty Penalty)> rounds = [];

    public string Name => "variable-metric";

    /// <exception cref="ProblemException">The problem is too large, or a constant is out of range.</exception>
    public static VariableMetricMethod For(SolveOptions options, DesignSpace space)
    {
        if (options.VariableMetric.Penalty is { } factor && !(double.IsFinite(factor) && factor > 0))
        {
            throw new ProblemException(
                Place.Of("solve", "variable-metric", "penalty"), "the penalty must be a finite number above 0");
        }

        return !space.IsLarge ? new(options.VariableMetric) : throw new ProblemException(
            Place.Of("solve", "method"),
            FormattableString.Invariant($"'variable-metric' keeps a dense matrix, and takes up to {NumericProblem.LargeSize} ")
            + "variables and constraints together; use 'interior-point'");
    }

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var sizes = new Scales(problem, start.X, scales);
        DavidonIteration? descent = null;
        SearchOutcome End(StopReason stop) =>
            new(descent?.Here.Point ?? start, stop, descent?.Iterations ?? 0, descent?.Here.Scales ?? sizes.Values);
        try
        {
            if (sizes.Differentiate(start, Effort.Careful) is not { } slopes)
            {
                return End(StopReason.ModelFailed) with { Cause = "the model fails wherever its slopes are measured" };
            }

            var first = new Linearisation(problem, start, slopes, sizes.Values);
            descent = new(problem, first, sizes, options.Update);
            return End(RunRounds(descent, first) ? StopReason.Converged : StopReason.Stalled);
        }
        catch (RunStoppedException stopped)
        {
            return End(stopped.Reason) with { Cause = stopped.Message };
        }
    }

    public PenaltyRound[] Rounds(DesignSpace space) =>
        space.Rows == 1 ? [] : [.. rounds.Select(round => Describe(space, round.Point, round.Penalty))];

    private static PenaltyRound Describe(DesignSpace space, Point point, Penalty penalty)
    {
        var problem = space.Evaluator.Problem;
        PenaltyTerm Term(int row)
        {
            var epsilon = (problem.Sides[row - 1].Relation == Relation.AtLeast ? -1 : 1) * penalty.Epsilon(point, row);
            var factor = penalty.Factors[row];
            return new() { Factor = factor, Epsilon = epsilon, Price = space.Stated(-2 * factor * epsilon) };
        }

        return new()
        {
            Variables = space.VariablesAt(point),
            Constraints = Named.Of(Enumerable.Range(1, space.Rows - 1).GroupBy(row => problem.Sides[row - 1].Constraint)
                .Where(rows => !problem.IsSum(rows.Key))
                .Select(rows =>
                    (problem.ConstraintNames[rows.Key], Term(rows.MaxBy(row => Math.Abs(penalty.Epsilon(point, row))))))),
        };
    }

    /// <summary>Whether the constraints are met, and what is left of their misses is worth nothing at their prices.</summary>
    private static bool IsSettled(Linearisation local, Penalty penalty, double size)
    {
        var (problem, point, multipliers) = (local.Problem, local.Point, penalty.Multipliers(local.Point));
        var tolerances = Tolerances.At(problem, point, local.Derivatives, local.Scales);
        var rows = Enumerable.Range(1, problem.Rows - 1);
        var negligible = Margin * Accuracy.Demanded(problem).Gain(point.Objective, local.Steepness > 0 ? local.Steepness : size);
        return rows.All(row => problem.Excess(point, row) <= Math.Max(Margin * tolerances[row], local.Derivatives.Noise[row]))
            && (!problem.HasObjective
                || rows.Sum(row => Math.Abs(multipliers[row] * point.Values[row]))
                    <= negligible + local.Derivatives.NoiseOf(multipliers));
    }

    private bool RunRounds(DavidonIteration descent, Linearisation first)
    {
        var (problem, size) = (first.Problem, DavidonIteration.SizeOf(first));
        var unboundedness = new Unboundedness(problem, first.Point, first.Derivatives, first.Scales);
        var limit = LeastIterations + (IterationsForEachVariable * problem.Size);
        double[] factors = [0, .. first.RowSizes.Select(row => options.Penalty ?? (FirstFactor * size / (row * row)))];
        var (penalty, lastMiss, raises) =
            (new Penalty(problem.IsEquality, factors, new double[problem.Rows]), double.PositiveInfinity, 0);
        double Violation(Linearisation local) => first.Violation(first.ValuesAt(local.Point));
        bool HasEscaped() => options.Penalty is null && Violation(descent.Here) > Escape * Math.Pow(Raise, raises / 2.0)
            && descent.Here.Violation(descent.Here.Values) > Margin;
        bool MustEnd() => descent.Iterations >= limit || unboundedness.HasDiverged(descent.Here.Point);
        for (var round = 0; round < MostRounds && raises <= MostRaises && !MustEnd(); round++)
        {
            var before = descent.Here;
            descent.Minimise(penalty, () => HasEscaped() || MustEnd());
            var isTooWeak = options.Penalty is null && Violation(descent.Here) > Math.Max(MostMiss, Violation(before))
                && descent.Here.Violation(descent.Here.Values) > MostMiss;
            if (isTooWeak || HasEscaped())
            {
                descent.ReturnTo(before);
                (penalty, raises) = (penalty.Raised(Raise), raises + 1);
                continue;
            }

            var point = descent.Here.Point;
            rounds.Add((point, penalty));
            if (IsSettled(descent.Here, penalty, size))
            {
                return descent.Iterations < limit;
            }

            var miss = first.RowSizes.Select((row, k) => penalty.Miss(point, k + 1) / row).Max();
            var raise = options.Penalty is null && miss > WantedCut * lastMiss ? Raise : 1;
            (penalty, lastMiss, raises) = (penalty.Shifted(point, raise), miss, raises + (raise > 1 ? 1 : 0));
        }

        return false;
    }
}
