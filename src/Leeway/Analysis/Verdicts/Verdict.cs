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

    /// <summary>How far from optimal the point may be, if that was measured.</summary>
    public Shortfall? Shortfall { get; private init; }

    /// <summary>A better feasible point that the checks came upon.</summary>
    public Point? Better { get; private init; }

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
            if (point.Failed
                || outcome.SparesCheck
                || problem.Differentiate(point, outcome.Scales, Effort.Quick) is not { } slopes)
            {
                return verdict;
            }

            // With every variable held there is one evaluation, whose round values are no evidence of noise.
            verdict = problem is DesignSpace { Size: 0 }
                ? verdict
                : Feasibility(problem, point, Evaluation.Tolerances.At(problem, point, slopes, outcome.Scales));
            return verdict.Status == Status.Infeasible ? verdict
                : outcome.RanAway ? verdict with { Status = Status.Unbounded }
                : Certificate.IsLarge(problem) && outcome.Multipliers is { } offered
                    ? verdict.With(new Certificate(problem, point, slopes, outcome.Scales, offered))
                : verdict.WithOptimality(
                    new Linearisation(problem, point, slopes, outcome.Scales), outcome.Witnesses, maySharpen: !problem.IsExact);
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

    private Verdict WithOptimality(Linearisation local, IReadOnlyList<Point> witnesses, bool maySharpen)
    {
        if (!local.Problem.HasObjective)
        {
            return this with { Optimum = Describe(new Balance(local, Tolerances), accuracy: 0) };
        }

        if (CreaseTest.Of(local, witnesses, Tolerances) is { } crease)
        {
            return With(crease.Balance, crease.Shortfall, crease.Better);
        }

        var balance = new Balance(local, Tolerances);
        var test = new OptimalityTest(balance, Tolerances);
        var isOnlyBlurred = test is { Better: null, Shortfall: { IsNegligible: false } found }
            && found.Gain <= found.Threshold + found.Blur;
        return maySharpen && isOnlyBlurred
            && local.Problem.Differentiate(Point, local.Scales, Effort.Careful) is { } sharper
            && !ReferenceEquals(sharper, local.Slopes)
            ? WithOptimality(new Linearisation(local.Problem, Point, sharper, local.Scales), [], maySharpen: false)
            : With(balance, test.Shortfall, test.Better);
    }

    private Verdict With(Certificate certificate) => !certificate.HasObjective ? this
        : certificate.Shortfall is { IsNegligible: true } shortfall
            ? this with
            {
                Status = Status.Optimal,
                Shortfall = shortfall,
                Optimum = certificate.Describe(Tolerances, shortfall.Threshold),
            }
            : this with { Shortfall = certificate.Shortfall };

    private Verdict With(Balance balance, Shortfall? shortfall, Point? better) =>
        better is null && shortfall is { IsNegligible: true }
            ? this with { Status = Status.Optimal, Shortfall = shortfall, Optimum = Describe(balance, shortfall.Threshold) }
            : this with { Shortfall = shortfall, Better = better };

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
            IsActive = [.. balance.Weights.Select((weight, row) =>
                row > 0 && (weight != 0 || Point.Values[row] >= -Tolerances[row]))],
            AtBound = [.. balance.BoundMultipliers.Select((push, j) =>
                push != 0 ? Math.Sign(push) : room.Lower[j] >= -Touching ? -1 : room.Upper[j] <= Touching ? 1 : 0)],
            Accuracy = accuracy,
        };
    }
}
