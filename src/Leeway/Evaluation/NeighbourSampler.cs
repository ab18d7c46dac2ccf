using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>Seeded designs around a start that has led nowhere.</summary>
internal sealed class NeighbourSampler(NumericProblem problem, double[] centre)
{
    /// <summary>
    /// Looks begin this many scales out, in case the start is only just bad, and widen by this factor each round.
    /// </summary>
    private const double FirstDistance = 0.01, Widening = 3;

    /// <summary>Looks come in opposite pairs, so that one of each leads away from a flat edge.</summary>
    private const int Rounds = 8, PairsInRound = 2;

    private readonly SeededGenerator random = new(0);
    private readonly double[] scales = new Scales(problem, centre).Values;

    /// <summary>A design within this many scales of the centre in each variable, and inside the bounds.</summary>
    public double[] Within(double distance) => [.. centre.Select((value, j) =>
        random.Between(
            Math.Max(problem.Lower[j], value - (distance * scales[j])),
            Math.Min(problem.Upper[j], value + (distance * scales[j]))))];

    /// <summary>A point that does not fail, as near as one is found; null if none is.</summary>
    public Point? FindWorking() => Find(point => !point.Failed);

    /// <summary>A point that passes a test, as near as one is found; null if none is.</summary>
    public Point? Find(Predicate<Point> isWanted)
    {
        for (var round = 0; round < Rounds && problem.Size > 0; round++)
        {
            var distance = FirstDistance * Math.Pow(Widening, round);
            var points = problem.Evaluate([.. Enumerable.Range(0, PairsInRound).Select(_ => Within(distance))
                .SelectMany(look => new[] { look, Vectors.Step(centre, -1, Vectors.Step(look, -1, centre)) })]);
            if (Array.Find(points, isWanted) is { } found)
            {
                return found;
            }
        }

        return null;
    }
}
