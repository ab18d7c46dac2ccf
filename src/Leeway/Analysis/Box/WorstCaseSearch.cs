using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>A position in a box, and the design there.</summary>
internal sealed record BoxPoint(double[] Position, Point Point);

/// <summary>How much a worst-case search spends.</summary>
/// <param name="CornerVariables">Every corner is tried if no more variables than this have a width.</param>
/// <param name="Samples">How many seeded positions are tried: corners, points in faces, and points inside.</param>
/// <param name="Starts">
/// How many of the worst corners, and of the worst other points, each nearly broken criterion is maximised from.
/// </param>
/// <param name="Steps">The most steps in a climb.</param>
/// <param name="Restarts">
/// From how many random corners a criterion's quadratic model is maximised, which costs no evaluation.
/// </param>
internal sealed record WorstCaseEffort(int CornerVariables, int Samples, int Starts, int Steps, int Restarts)
{
    /// <summary>While the box is still changing.</summary>
    public static WorstCaseEffort Quick => new(0, 4, 1, 8, 60);

    /// <summary>Only the positions given.</summary>
    public static WorstCaseEffort GivenPoints => new(0, 0, 0, 0, 0);

    /// <summary>The final check of formulas.</summary>
    public static WorstCaseEffort Exact => new(10, 300, 4, 20, 1000);

    /// <summary>The final check of a costly model, where each step of a climb takes a gradient.</summary>
    public static WorstCaseEffort Costly(int size) => new(4, 4 + size, 1, 3, 200);
}

/// <summary>
/// One search for the worst points of a box. It samples the box, then maximises each criterion from the worst samples,
/// by Newton steps that stay in the box. The cost grows with the number of criteria, and not with the number of corners.
/// </summary>
internal sealed class WorstCaseSearch
{
    /// <summary>A failure is isolated if the model works this share of the box away from it.</summary>
    private const double Nudge = 1e-3;

    /// <summary>A climb ends when it predicts less than this share of the margin.</summary>
    private const double NegligibleRise = 0.01;

    private readonly BoxSpecification spec;
    private readonly NumericProblem problem;
    private readonly NumericProblem guide;
    private readonly WorstCaseEffort effort;
    private readonly int[] wide;
    private readonly SeededGenerator random;
    private readonly List<BoxPoint> points = [];
    private double[]? failed;

    /// <param name="spec">What is asked.</param>
    /// <param name="problem">What to evaluate.</param>
    /// <param name="guide">What to take second derivatives from.</param>
    /// <param name="box">Where.</param>
    /// <param name="known">Positions that were bad in earlier boxes.</param>
    /// <param name="effort">How hard to look.</param>
    public WorstCaseSearch(
        BoxSpecification spec, NumericProblem problem, NumericProblem guide, Hyperbox box, IReadOnlyList<double[]> known,
        WorstCaseEffort effort)
    {
        (this.spec, this.problem, this.guide, this.effort, Box) = (spec, problem, guide, effort, box);
        random = new((ulong)known.Count);
        wide = [.. Enumerable.Range(0, spec.Size).Where(j => box.High[j] > box.Low[j])];
        List<double[]> positions =
            [new double[spec.Size], .. known, .. Corners(), .. Enumerable.Range(0, effort.Samples).Select(Sample)];
        Lockstep.Run(problem, positions.Distinct(ExactVector.Comparer).Select(position => Visit(position, points.Add)));
        if (failed is null && effort.Steps > 0)
        {
            Lockstep.Run(problem,
                [.. Criteria.SelectMany(criterion => Starts(criterion).Select((start, k) => Climb(criterion, start, k == 0)))]);
        }

        TraceFailure();
    }

    public Hyperbox Box { get; }

    /// <summary>The designs that could be evaluated.</summary>
    public IReadOnlyList<BoxPoint> Points => points;

    /// <summary>A design in the box that fails, as do those beside it, with no criterion broken on the way to it.</summary>
    public double[]? Failure { get; private set; }

    /// <summary>How many designs failed although one beside them did not.</summary>
    public int IsolatedFailures { get; private set; }

    public int Climbs { get; private set; }

    public bool HasEveryCorner => wide.Length <= effort.CornerVariables;

    public bool IsClean => Failure is null && Criteria.All(criterion => Worst(criterion) <= 0);

    private IReadOnlyList<Criterion> Criteria => spec.Acceptance.Criteria;

    public double Worst(Criterion criterion) => points.Max(spot => criterion.Excess(spot.Point));

    /// <summary>By how much a criterion's excess was seen to vary over the box.</summary>
    public double Spread(Criterion criterion) => Worst(criterion) - points.Min(spot => criterion.Excess(spot.Point));

    /// <summary>The points, worst first.</summary>
    public IEnumerable<BoxPoint> Ranked(Criterion criterion) => points.OrderByDescending(spot => criterion.Excess(spot.Point));

    private IEnumerable<double[]> Corners() => Enumerable.Range(0, HasEveryCorner ? 1 << wide.Length : 0)
        .Select(bits => Position(k => ((bits >> k) & 1) == 0 ? -1 : 1));

    /// <summary>By turns a point inside, a point in a face, and a corner.</summary>
    private double[] Sample(int index) => Position(_ => (index % (HasEveryCorner ? 2 : 3)) switch
    {
        0 => random.Between(-1, 1),
        1 => Math.Clamp(random.Between(-2, 2), -1, 1),
        _ => RandomEnd(),
    });

    private double RandomEnd() => Math.CopySign(1, random.Between(-1, 1));

    private double[] Position(Func<int, double> coordinate)
    {
        var position = new double[spec.Size];
        for (var k = 0; k < wide.Length; k++)
        {
            position[wide[k]] = coordinate(k);
        }

        return position;
    }

    private IEnumerable<Request> Visit(double[] position, Action<BoxPoint> keep)
    {
        var request = new Request(Box.At(position));
        yield return request;
        var first = request.Answer;
        for (var attempt = 1; attempt <= 3 && request.Answer.Failed && problem.MayBeNoisy && failed is null; attempt++)
        {
            position = Array.ConvertAll(position, t => t - Math.CopySign(Nudge, t));
            yield return request = new(Box.At(position));
        }

        if (request.Answer.Failed)
        {
            failed ??= position;
            yield break;
        }

        IsolatedFailures += first.Failed ? 1 : 0;
        keep(new(position, request.Answer));
    }

    /// <summary>
    /// A model often fails only where a criterion is broken. A design that shows this has values to size the box with.
    /// </summary>
    private void TraceFailure()
    {
        var (works, fails) = (0.0, 1.0);
        for (var k = 0; failed is not null && k < FailureExclusion.Halvings(problem); k++)
        {
            var share = (works + fails) / 2;
            var position = Array.ConvertAll(failed, t => share * t);
            var point = problem.Evaluate(Box.At(position));
            if (!point.Failed && Criteria.Any(criterion => criterion.Excess(point) > 0))
            {
                points.Add(new(position, point));
                return;
            }

            (works, fails) = point.Failed ? (works, share) : (share, fails);
        }

        Failure = failed is null ? null : Box.At(failed);
    }

    /// <summary>
    /// A criterion that is far from broken is maximised from one start if that is cheap, and otherwise from none.
    /// </summary>
    private IEnumerable<BoxPoint> Starts(Criterion criterion)
    {
        var isNear = Spread(criterion) > 0 && Worst(criterion) + (Spread(criterion) / 2) >= 0;
        if (!isNear || !problem.IsCheap)
        {
            return isNear || problem.IsCheap ? Ranked(criterion).Take(1) : [];
        }

        var ranked = Ranked(criterion).ToList();
        var inside = ranked.Where(spot => Array.Exists(wide, j => Math.Abs(spot.Position[j]) < 1));
        return ranked.Take(effort.Starts).Concat(inside.Take(effort.Starts)).Append(points[0]).Distinct();
    }

    private IEnumerable<Request> Climb(Criterion criterion, BoxPoint spot, bool restarts)
    {
        Climbs++;
        var enough = NegligibleRise * spec.Margin(criterion, Box);
        for (var step = 0; step < effort.Steps && ModelAt(criterion, spot) is { } model; step++)
        {
            var (top, rise) = Enumerable.Range(
                0, restarts && step <= 1 && model.IsCoupled ? Math.Min(effort.Restarts, wide.Length * wide.Length) : 0)
                .Select(_ => Position(_ => RandomEnd())).Prepend(spot.Position).Select(model.Maximise).MaxBy(found => found.Rise);
            var before = spot;
            for (var share = 1.0; rise * share > enough && spot == before && share > (problem.IsCheap ? 0.01 : 0.4); share /= 2)
            {
                var position = share == 1 ? top : Vectors.Step(before.Position, share, Vectors.Step(top, -1, before.Position));
                foreach (var request in Visit(
                    position, found => spot = criterion.Excess(found.Point) > criterion.Excess(spot.Point) ? found : spot))
                {
                    yield return request;
                }
            }

            if (spot == before)
            {
                yield break;
            }

            points.Add(spot);
        }
    }

    private BoxQuadraticModel? ModelAt(Criterion criterion, BoxPoint spot)
    {
        if (problem.Differentiate(spot.Point, spec.Optimum.Scales, Effort.Quick) is not { } slopes)
        {
            return null;
        }

        var weights = new double[problem.Rows];
        weights[criterion.Row] = criterion.Sign;
        return new(spot.Position, slopes.Jacobian.TransposedTimes(weights), guide.Hessian(spot.Point, weights), Box.HalfWidths);
    }
}
