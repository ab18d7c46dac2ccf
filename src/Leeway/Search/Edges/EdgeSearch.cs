using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Search.Edges;

/// <summary>
/// The strategy for a search that has run into the edge of the region where the model works (a hidden constraint).
/// <list type="number">
/// <item>Solve with the facets known so far as constraints, a margin inside them (<see cref="InsideEdges"/>).</item>
/// <item>If a design fails, measure the edge there. If none does, check the facets that hold the answer.</item>
/// <item>When they stand, narrow the margin and go on. Last, close the gap that is left by bisection.</item>
/// </list>
/// </summary>
internal sealed class EdgeSearch
{
    /// <summary>In a result's stages.</summary>
    public const string Name = "edge";

    /// <summary>A normal costs some ten evaluations for each variable, and a curved edge about one normal for each.</summary>
    private const int MostVariables = 50;

    /// <summary>This many failures in a row, close by, are a sign of an edge. It takes one more to doubt an optimum.</summary>
    private const int Streak = 2;

    /// <summary>An optimum stands unless it is beaten by its own accuracy, or by this share of the objective.</summary>
    private const double MostDoubt = 1e-3;

    /// <summary>A margin is given up after as many idle rounds as there are variables, and these more.</summary>
    private const int SpareRounds = 6;

    /// <summary>
    /// Or after this many times as many rounds in all, or this many failures at which no edge could be measured.
    /// </summary>
    private const int MostPatiences = 5, MostLost = 3;

    /// <summary>A round that gains less than this share of the objective is idle.</summary>
    private const double NotableGain = 1e-6;

    /// <summary>An objective with a square root in it gains until the gap is 1e-12 scales.</summary>
    private const int MostBisections = 26;

    /// <summary>
    /// In scales. A wide margin keeps steps and differences clear of a facet that is still rough. The last is as narrow as a
    /// normal's error allows.
    /// </summary>
    private static readonly double[] Margins = [3e-2, 1e-3, 3e-5];

    private readonly NumericProblem problem;
    private readonly ScaledBox box;
    private readonly EdgeProbe probe;
    private readonly EdgeMap map;
    private Candidate best;
    private Point here;
    private double[] tolerances;
    private int iterations;

    private EdgeSearch(NumericProblem problem, Candidate stalled)
    {
        (this.problem, best, here, tolerances) = (problem, stalled, stalled.Verdict.Point, stalled.Verdict.Tolerances);
        iterations = stalled.Outcome.Iterations;
        box = new(problem, here.X, stalled.Outcome.Scales);
        probe = new(problem, box);
        map = new(probe, box);
    }

    /// <summary>The search from a candidate that an edge may have stopped; null if there is no sign of one.</summary>
    /// <param name="problem">What was solved.</param>
    /// <param name="candidate">The answer.</param>
    /// <param name="failures">The designs that failed on the way.</param>
    public static EdgeSearch? From(NumericProblem problem, Candidate candidate, FailureStreaks failures)
    {
        // Differences across a steep edge pass for noise, which can excuse a design that is far from optimal.
        var isShort = candidate.Verdict.Status switch
        {
            Status.Infeasible => true,
            Status.Feasible => problem.HasObjective,
            Status.Optimal => !problem.HasExactDerivatives,
            _ => false,
        };
        if (!isShort || problem.Size is 0 or > MostVariables || problem.IsLarge || candidate.Outcome.Scales.Length == 0)
        {
            return null;
        }

        var search = new EdgeSearch(problem, candidate);
        var isNear = failures.OfAtLeast(candidate.Verdict.Status == Status.Optimal ? Streak + 1 : Streak)
            .Any(design => Vectors.Largest(search.box.PointOf(design)) < Margins[0]);
        return isNear || candidate.Outcome.Stop == StopReason.ModelFailed ? search : null;
    }

    /// <summary>The best candidate, which is never worse than the first.</summary>
    /// <param name="solve">Solves the problem itself from a design, for when the search has come clear of every edge.</param>
    public Candidate Run(Func<double[], Candidate> solve)
    {
        try
        {
            List<Facet> active = [];
            foreach (var margin in Margins)
            {
                map.Margin = margin;
                var start = Outward(active, margin);
                var isSettled = Slide(Vectors.Step(box.PointOf(here.X), 1, start));
                active = map.ActiveAt(box.PointOf(here.X));
                if (isSettled && active.Count == 0)
                {
                    return Conclude(solve(here.X));
                }
            }

            var near = map.Facets.Where(facet => facet.Value(box.PointOf(here.X)) > -2 * Margins[1]).ToList();
            if (near.MaxBy(facet => facet.Value(box.PointOf(here.X))) is not { } nearest)
            {
                return Conclude(best.Outcome.Stop, best.Outcome.Cause);
            }

            CloseGap(active.Count > 0 ? active : near);
            return Conclude(
                StopReason.ModelFailed,
                $"the design lies on the edge of the region where the model works. Beyond it, {nearest.Failure}");
        }
        catch (RunStoppedException stopped)
        {
            return Conclude(stopped.Reason, stopped.Message);
        }
    }

    /// <summary>Solves and measures in turn at the present margin. Returns whether the facets stand.</summary>
    private bool Slide(double[] from)
    {
        // Each facet of a corner, and each direction in which one bends, may take a round that gains nothing.
        var (patience, record) = (problem.Size + SpareRounds, double.PositiveInfinity);
        for (var (round, idle) = (0, 0); idle < patience && round < MostPatiences * patience; round++, idle++)
        {
            if (map.Inside(from, map.Margin) is not { } start)
            {
                return false;
            }

            var inside = new InsideEdges(problem, map, probe, box, here);
            var solved = inside.Solve(box.DesignAt(start));
            iterations += solved.Outcome.Iterations;
            if (solved.Verdict.Point.Source is { } reached)
            {
                (here, tolerances) = (reached, solved.Verdict.Tolerances[..problem.Rows]);
                Keep(here);
            }

            if (solved.Verdict.Status is Status.Optimal or Status.Feasible
                && here.Objective + (NotableGain * Math.Abs(here.Objective)) < record)
            {
                (record, idle) = (here.Objective, 0);
            }

            from = box.PointOf(here.X);
            if (inside.Breach is { } failed)
            {
                idle += map.Discover(from, box.PointOf(failed)) ? 0 : patience / MostLost;
            }
            else if (!map.Correct(from))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The shortest move to a depth inside some facets, along the bounds and constraints that bind.</summary>
    private double[] Outward(List<Facet> facets, double depth)
    {
        if (facets.Count == 0 || problem.Differentiate(here, box.Scales, Effort.Quick) is not { } slopes)
        {
            return new double[problem.Size];
        }

        var (point, local) = (box.PointOf(here.X), new Linearisation(problem, here, slopes, box.Scales));
        var binding = local.NormalsOf(
            Vectors.Where(problem.Size, j => box.IsNearBound(point, j, 0)),
            Vectors.Where(local.Values.Length, k => local.IsEquality[k] || local.Values[k] > -map.Margin));
        var rows = Matrix.FromRows([.. binding.RowList(), .. facets.Select(facet => facet.Gradient(point))], problem.Size);
        return new RowSpace(rows, EdgeMap.LeastCrossing)
            .ShortestStep([.. new double[binding.Rows], .. facets.Select(facet => -depth - facet.Value(point))]);
    }

    /// <summary>Bisects the way out to the edge itself, for as long as that gains.</summary>
    private void CloseGap(List<Facet> facets)
    {
        var (point, move) = (box.PointOf(here.X), Outward(facets, 0));
        for (var (low, high, count) = (0.0, 2.0, 0); count < MostBisections; count++)
        {
            var tried = problem.Evaluate(box.DesignAt(Vectors.Step(point, (low + high) / 2, move)));
            (low, high) = tried.Failed ? (low, (low + high) / 2) : ((low + high) / 2, high);
            if (!tried.Failed)
            {
                var gain = here.Objective - tried.Objective;
                Keep(here = tried);
                if (gain <= NotableGain / 10 * Math.Abs(tried.Objective))
                {
                    break;
                }
            }
        }
    }

    /// <summary>Makes a point the answer if it is feasible and the best so far.</summary>
    private void Keep(Point point)
    {
        var verdict = Verdict.OfFeasibility(problem, point, tolerances.Zip(point.Allowed, Math.Max).ToArray());
        var doubt = Math.Min(best.Verdict.Optimum?.Accuracy ?? 0, MostDoubt * Math.Abs(point.Objective));
        if (verdict.Status == Status.Feasible
            && (best.Verdict.Status == Status.Infeasible || point.Objective < best.Verdict.Point.Objective - doubt))
        {
            best = new(best.Outcome with { Point = point, Evidence = default }, verdict);
        }
    }

    private Candidate Conclude(Candidate clear)
    {
        var (verdict, old, last) = (clear.Verdict, best.Verdict, clear.WasInterrupted ? clear.Outcome : best.Outcome);
        iterations += clear.Outcome.Iterations;
        var isAsGood = verdict.Status is not (Status.Failed or Status.Infeasible)
            && (old.Status == Status.Infeasible
                || verdict.Point.Objective - (verdict.Optimum?.Accuracy ?? 0) <= old.Point.Objective);
        return isAsGood
            ? clear with { Outcome = clear.Outcome with { Iterations = iterations } }
            : Conclude(last.Stop, last.Cause);
    }

    private Candidate Conclude(StopReason stop, string? cause)
    {
        if (problem.Best is { } seen)
        {
            Keep(seen);
        }

        (stop, cause) = best.Verdict.Optimum is null ? (stop, cause) : (best.Outcome.Stop, best.Outcome.Cause);
        return best with { Outcome = best.Outcome with { Stop = stop, Cause = cause, Iterations = iterations } };
    }
}
