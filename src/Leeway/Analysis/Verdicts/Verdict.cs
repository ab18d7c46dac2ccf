using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Numerics;

namespace Leeway.Analysis.Verdicts;

/// <summary>What a point is, as checked at that point. Every method's answer goes through <see cref="Of"/>.</summary>
internal sealed record Verdict(Status Status, Point Point)
{
    /// <summary>For each constraint row, by how much it may be missed.</summary>
    public double[] Tolerances { get; private init; } = Point.Allowed;

    /// <summary>The prices and more, for a point that is optimal or has no objective.</summary>
    public Optimum? Optimum { get; private init; }

    /// <summary>The test of optimality, if it was made.</summary>
    public OptimalityTest? Test { get; private init; }

    /// <summary>The row that is missed by the most tolerances, if the point is infeasible.</summary>
    public int? Missed { get; private init; }

    /// <summary>What cut the checks short, if anything did.</summary>
    public RunStoppedException? Interruption { get; private init; }

    public static Verdict Of(NumericProblem problem, SearchOutcome outcome)
    {
        var point = outcome.Point;
        var verdict = point.Failed ? new(Status.Failed, point) : Feasibility(problem, point, point.Allowed);
        try
        {
            if (point.Failed || problem.Differentiate(point, outcome.Scales, Effort.Quick) is not { } slopes)
            {
                return verdict;
            }

            verdict = Feasibility(problem, point, Evaluation.Tolerances.At(problem, point, slopes, outcome.Scales));
            return verdict.Status == Status.Infeasible ? verdict
                : outcome.RanAway ? verdict with { Status = Status.Unbounded }
                : verdict.WithOptimality(new Linearisation(problem, point, slopes, outcome.Scales));
        }
        catch (RunStoppedException stopped)
        {
            return verdict with { Interruption = stopped };
        }
    }

    private static Verdict Feasibility(NumericProblem problem, Point point, double[] tolerances)
    {
        var missed = Evaluation.Tolerances.Worst(problem, point, tolerances);
        return new(missed is null ? Status.Feasible : Status.Infeasible, point) { Tolerances = tolerances, Missed = missed };
    }

    private Verdict WithOptimality(Linearisation local)
    {
        var balance = new Balance(local, Tolerances);
        if (!local.Problem.HasObjective)
        {
            return this with { Optimum = Describe(balance, accuracy: 0) };
        }

        var test = new OptimalityTest(balance, Tolerances);
        return test.Holds
            ? this with { Status = Status.Optimal, Test = test, Optimum = Describe(balance, Math.Max(2 * test.Gain, test.Threshold)) }
            : this with { Test = test };
    }

    private Optimum Describe(Balance balance, double accuracy)
    {
        var local = balance.Local;
        var (problem, room) = (local.Problem, local.Region(local.Values, double.PositiveInfinity));
        const double Touching = 1e3 * Vectors.Epsilon;
        return new()
        {
            Problem = problem,
            Point = Point,
            Slopes = local.Slopes,
            Scales = local.Scales,
            Tolerances = Tolerances,
            Multipliers = balance.Weights,
            BoundMultipliers = [.. balance.BoundMultipliers.Select((push, j) => 0 - (push / local.Scales[j]))],
            IsActive = [.. balance.Weights.Select((weight, row) => row > 0 && (weight != 0 || Point.Values[row] >= -Tolerances[row]))],
            AtBound = [.. balance.BoundMultipliers.Select((push, j) =>
                push != 0 ? Math.Sign(push) : room.Lower[j] >= -Touching ? -1 : room.Upper[j] <= Touching ? 1 : 0)],
            Accuracy = accuracy,
        };
    }
}
