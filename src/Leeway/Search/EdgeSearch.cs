using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Search.Edges;

namespace Leeway.Search;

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

    /// <summary>So many failures in a row are seldom stray ones.</summary>
    private const int Streak = 3;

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

    /// <summary>
    /// If one scale changes the objective by this many times its size, the last margin is worth 0.1 % of it, and the search is
    /// made once more in finer scales.
    /// </summary>
    private const double Steep = 30;

    /// <summary>
    /// An edge that is too ragged for the widest margin is followed once more, in scales this many times as long.
    /// </summary>
    private const double Coarser = 8;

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

    /// <summary>Scales that would suit the edge better, if the search has shown that these do not.</summary>
    private double[]? otherScales;

    private EdgeSearch(NumericProblem problem, Candidate stalled, double[] scales)
    {
        (this.problem, best, here, tolerances) = (problem, stalled, stalled.Verdict.Point, stalled.Verdict.Tolerances);
        iterations = stalled.Outcome.Iterations;
        box = new(problem, here.X, scales);
        probe = new(problem, box);
        map = new(probe, box);
    }

    /// <summary>The search from a candidate that an edge may have stopped; null if there is no sign of one.</summary>
    /// <param name="problem">What was solved.</param>
    /// <param name="start">Where that began.</param>
    /// <param name="candidate">The answer.</param>
    /// <param name="failures">The designs that failed on the way.</param>
    public static EdgeSearch? From(NumericProblem problem, double[] start, Candidate candidate, FailureStreaks failures)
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

        // A steep edge shortens the scales of a search that stalls on it, though the way along it is as long as ever.
        var plain = new Scales(problem, [.. start.Zip(candidate.Verdict.Point.X, Math.MaxMagnitude)]).Values;
        var search = new EdgeSearch(problem, candidate, [.. plain.Zip(candidate.Outcome.Scales, Math.Max)]);
        bool IsNear(double[] design) => Vectors.Largest(search.box.PointOf(design)) < Margins[0];
        var hasMetEdge = candidate.Verdict.Status == Status.Optimal
            ? failures.OfAtLeast(Streak).Any(IsNear)
            : failures.OfAtLeast(Streak).Any() || failures.OfAtLeast(1).Any(IsNear);
        return hasMetEdge || candidate.Outcome.Stop == StopReason.ModelFailed ? search : null;
    }

    /// <summary>The best candidate, which is never worse than the first.</summary>
    /// <param name="solve">Solves the problem itself from a design, for when the search has come clear of every edge.</param>
    public Candidate Run(Func<double[], Candidate> solve)
    {
        var found = Follow(solve);
        return otherScales is null || found.WasInterrupted || found.Verdict.Optimum is not null
            ? found
            : new EdgeSearch(problem, found, otherScales).Follow(solve);
    }

    private Candidate Follow(Func<double[], Candidate> solve)
    {
        try
        {
            List<Facet> active = [];
            foreach (var margin in Margins)
            {
                map.Margin = margin;
                var start = Outward(active, margin);
                var settled = Slide(Vectors.Step(box.PointOf(here.X), 1, start));
                active = map.ActiveAt(box.PointOf(here.X));
                if (settled is not null && active.Count == 0 && (settled.Optimum is not null || map.Facets.Count == 0))
                {
                    return Conclude(solve(here.X));
                }

                if (margin == Margins[0] && probe.IsRagged)
                {
                    otherScales = Array.ConvertAll(box.Scales, scale => Coarser * scale);
                }
            }

            otherScales ??= active.Count > 0 ? FinerScales() : null;
            CloseGap(active);
            Keep(problem.Best);
            return probe.FailureBeside(box.PointOf(best.Verdict.Point.X)) is { } failure
                ? Conclude(
                    StopReason.ModelFailed,
                    $"the design lies on the edge of the region where the model works. Beyond it, {failure}")
                : Conclude(best.Outcome.Stop, best.Outcome.Cause);
        }
        catch (RunStoppedException stopped)
        {
            return Conclude(stopped.Reason, stopped.Message);
        }
    }

    /// <summary>Solves and measures in turn at the present margin. Returns the last verdict, if the facets stand.</summary>
    private Verdict? Slide(double[] from)
    {
        // Each facet of a corner, and each direction in which one bends, may take a round that gains nothing.
        var (patience, record) = (problem.Size + SpareRounds, double.PositiveInfinity);
        for (var (round, idle) = (0, 0); idle < patience && round < MostPatiences * patience; round++, idle++)
        {
            if (map.Inside(from, map.Margin) is not { } start)
            {
                return null;
            }

            var inside = new InsideEdges(problem, map, probe, box, here);
            var solved = LocalSolve.Run(inside, box.DesignAt(start), box.Scales);
            if (inside.Interruption is { } stopped)
            {
                throw stopped;
            }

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
                return solved.Verdict;
            }
        }

        return null;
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

    /// <summary>
    /// Scales over which no variable changes the objective by more than its size; null if the present ones serve.
    /// </summary>
    private double[]? FinerScales()
    {
        var gradient = problem.Differentiate(here, box.Scales, Effort.Quick)?.Jacobian.DenseRow(0) ?? [];
        double[] excess = [.. gradient.Zip(box.Scales, (slope, scale) => Math.Abs(slope * scale / here.Objective))];
        return Array.Exists(excess, ratio => ratio > Steep)
            ? [.. box.Scales.Zip(excess, (scale, ratio) => ratio > 1 ? scale / Math.Min(ratio, 1 / Margins[^1]) : scale)]
            : null;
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
    private void Keep(Point? point)
    {
        if (point is null or { Failed: true })
        {
            return;
        }

        var verdict = Verdict.OfFeasibility(problem, point, point.Failed ? null : Tolerances.Strict(problem, point, tolerances));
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
        Keep(problem.Best);
        (stop, cause) = best.Verdict.Optimum is null ? (stop, cause) : (best.Outcome.Stop, best.Outcome.Cause);
        return best with { Outcome = best.Outcome with { Stop = stop, Cause = cause, Iterations = iterations } };
    }
}
