using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>A position in a box, and the design there.</summary>
internal sealed record Spot(double[] Position, Point Point);

/// <summary>How hard an inspection looks.</summary>
/// <param name="CornerVariables">Every corner is tried if no more variables than this have a width.</param>
/// <param name="Samples">How many seeded positions are tried: corners, points in faces, and points inside.</param>
/// <param name="Starts">How many of the worst corners, and of the worst other spots, each near wall is climbed from.</param>
/// <param name="Steps">The most steps in a climb.</param>
/// <param name="Restarts">From how many random corners a wall's quadratic model is climbed, which costs no evaluation.</param>
internal sealed record Rigour(int CornerVariables, int Samples, int Starts, int Steps, int Restarts)
{
    /// <summary>While the box is still changing.</summary>
    public static Rigour Quick => new(0, 4, 1, 8, 60);

    /// <summary>Only the positions given.</summary>
    public static Rigour Glance => new(0, 0, 0, 0, 0);

    /// <summary>The last word on formulas.</summary>
    public static Rigour Exact => new(10, 300, 4, 20, 1000);

    /// <summary>The last word on a costly model, where each step of a climb takes a gradient.</summary>
    public static Rigour Costly(int size) => new(4, 4 + size, 1, 3, 200);
}

/// <summary>
/// One search for the worst points of a box. It samples the box, then climbs towards each wall from the worst samples,
/// by Newton steps that stay in the box. The cost grows with the number of walls, and not with the number of corners.
/// </summary>
internal sealed class Inspection
{
    /// <summary>A failure is a fluke if the model works this share of the box away from it.</summary>
    private const double Nudge = 1e-3;

    /// <summary>A climb ends when it promises less than this share of the margin.</summary>
    private const double Trifle = 0.01;

    private readonly Brief brief;
    private readonly NumericProblem problem;
    private readonly NumericProblem guide;
    private readonly Rigour rigour;
    private readonly int[] wide;
    private readonly SeededGenerator random;
    private readonly List<Spot> spots = [];
    private double[]? failed;

    /// <param name="brief">What is asked.</param>
    /// <param name="problem">What to evaluate.</param>
    /// <param name="guide">What to take second derivatives from.</param>
    /// <param name="box">Where.</param>
    /// <param name="known">Positions that were bad in earlier boxes.</param>
    /// <param name="rigour">How hard to look.</param>
    public Inspection(
        Brief brief, NumericProblem problem, NumericProblem guide, Extent box, IReadOnlyList<double[]> known, Rigour rigour)
    {
        (this.brief, this.problem, this.guide, this.rigour, Box) = (brief, problem, guide, rigour, box);
        random = new((ulong)known.Count);
        wide = [.. Enumerable.Range(0, brief.Size).Where(j => box.High[j] > box.Low[j])];
        List<double[]> positions =
            [new double[brief.Size], .. known, .. Corners(), .. Enumerable.Range(0, rigour.Samples).Select(Sample)];
        Lockstep.Run(problem, positions.Distinct(ExactVector.Comparer).Select(position => Visit(position, spots.Add)));
        if (failed is null && rigour.Steps > 0)
        {
            Lockstep.Run(problem, [.. Walls.SelectMany(wall => Starts(wall).Select((start, k) => Climb(wall, start, k == 0)))]);
        }

        TraceFailure();
    }

    public Extent Box { get; }

    /// <summary>The designs that could be evaluated.</summary>
    public IReadOnlyList<Spot> Spots => spots;

    /// <summary>A design in the box that fails, as do those beside it, with no wall crossed on the way to it.</summary>
    public double[]? Failure { get; private set; }

    /// <summary>How many designs failed although one beside them did not.</summary>
    public int Flukes { get; private set; }

    public int Climbs { get; private set; }

    public bool HasEveryCorner => wide.Length <= rigour.CornerVariables;

    public bool IsClean => Failure is null && Walls.All(wall => Worst(wall) <= 0);

    private IReadOnlyList<Wall> Walls => brief.Acceptance.Walls;

    public double Worst(Wall wall) => spots.Max(spot => wall.Overshoot(spot.Point));

    /// <summary>By how much a wall's overshoot was seen to vary over the box.</summary>
    public double Spread(Wall wall) => Worst(wall) - spots.Min(spot => wall.Overshoot(spot.Point));

    /// <summary>The spots, worst first.</summary>
    public IEnumerable<Spot> Ranked(Wall wall) => spots.OrderByDescending(spot => wall.Overshoot(spot.Point));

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
        var position = new double[brief.Size];
        for (var k = 0; k < wide.Length; k++)
        {
            position[wide[k]] = coordinate(k);
        }

        return position;
    }

    private IEnumerable<Request> Visit(double[] position, Action<Spot> keep)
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

        Flukes += first.Failed ? 1 : 0;
        keep(new(position, request.Answer));
    }

    /// <summary>A model often fails only beyond a wall. A design between the two is far more use than the failure is.</summary>
    private void TraceFailure()
    {
        var (works, fails) = (0.0, 1.0);
        for (var k = 0; failed is not null && k < FailureFence.Halvings(problem); k++)
        {
            var share = (works + fails) / 2;
            var position = Array.ConvertAll(failed, t => share * t);
            var point = problem.Evaluate(Box.At(position));
            if (!point.Failed && Walls.Any(wall => wall.Overshoot(point) > 0))
            {
                spots.Add(new(position, point));
                return;
            }

            (works, fails) = point.Failed ? (works, share) : (share, fails);
        }

        Failure = failed is null ? null : Box.At(failed);
    }

    /// <summary>A wall that the samples come nowhere near gets one climb if that is cheap, and otherwise none.</summary>
    private IEnumerable<Spot> Starts(Wall wall)
    {
        var isNear = Spread(wall) > 0 && Worst(wall) + (Spread(wall) / 2) >= 0;
        if (!isNear || !problem.IsCheap)
        {
            return isNear || problem.IsCheap ? Ranked(wall).Take(1) : [];
        }

        var ranked = Ranked(wall).ToList();
        var inside = ranked.Where(spot => Array.Exists(wide, j => Math.Abs(spot.Position[j]) < 1));
        return ranked.Take(rigour.Starts).Concat(inside.Take(rigour.Starts)).Append(spots[0]).Distinct();
    }

    private IEnumerable<Request> Climb(Wall wall, Spot spot, bool restarts)
    {
        Climbs++;
        var enough = Trifle * brief.Margin(wall, Box);
        for (var step = 0; step < rigour.Steps && HillAt(wall, spot) is { } hill; step++)
        {
            var (top, rise) = Enumerable.Range(
                0, restarts && step <= 1 && hill.IsCoupled ? Math.Min(rigour.Restarts, wide.Length * wide.Length) : 0)
                .Select(_ => Position(_ => RandomEnd())).Prepend(spot.Position).Select(hill.Top).MaxBy(found => found.Rise);
            var before = spot;
            for (var share = 1.0; rise * share > enough && spot == before && share > (problem.IsCheap ? 0.01 : 0.4); share /= 2)
            {
                var position = share == 1 ? top : Vectors.Step(before.Position, share, Vectors.Step(top, -1, before.Position));
                foreach (var request in Visit(
                    position, found => spot = wall.Overshoot(found.Point) > wall.Overshoot(spot.Point) ? found : spot))
                {
                    yield return request;
                }
            }

            if (spot == before)
            {
                yield break;
            }

            spots.Add(spot);
        }
    }

    private Hill? HillAt(Wall wall, Spot spot)
    {
        if (problem.Differentiate(spot.Point, brief.Optimum.Scales, Effort.Quick) is not { } slopes)
        {
            return null;
        }

        var weights = new double[problem.Rows];
        weights[wall.Row] = wall.Sign;
        return new(spot.Position, slopes.Jacobian.TransposedTimes(weights), guide.Hessian(spot.Point, weights), Box.HalfWidths);
    }
}
