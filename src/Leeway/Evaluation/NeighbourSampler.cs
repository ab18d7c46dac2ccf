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

    /// <summary>A model that seems broken is tried at one pair from each of these: at 0.01, 0.8 and 7 scales.</summary>
    private static readonly int[] SampledRounds = [0, 4, 6];

    private readonly SeededGenerator random = new(0);
    private readonly double[] scales = new Scales(problem, centre).Values;

    /// <summary>A design within this many scales of the centre in each variable, and inside the bounds.</summary>
    public double[] Within(double distance) => [.. centre.Select((value, j) =>
        random.Between(
            Math.Max(problem.Lower[j], value - (distance * scales[j])),
            Math.Min(problem.Upper[j], value + (distance * scales[j]))))];

    /// <summary>A point that does not fail, as near as one is found; null if none is.</summary>
    public Point? FindWorking() => IsBrokenNearAndFar() ? null : Find(point => !point.Failed);

    /// <summary>A point that passes a test, as near as one is found; null if none is.</summary>
    public Point? Find(Predicate<Point> isWanted) =>
        Looks().Select(round => Array.Find(problem.Evaluate(round), isWanted)).FirstOrDefault(found => found is not null);

    /// <summary>The designs of each round.</summary>
    private IEnumerable<double[][]> Looks()
    {
        for (var round = 0; round < Rounds && problem.Size > 0; round++)
        {
            var distance = FirstDistance * Math.Pow(Widening, round);
            yield return [.. Enumerable.Range(0, PairsInRound).Select(_ => Within(distance))
                .SelectMany(look => new[] { look, Vectors.Step(centre, -1, Vectors.Step(look, -1, centre)) })];
        }
    }

    /// <summary>Tries a few of the looks that <see cref="Find"/> would make, so that none is wasted if it follows.</summary>
    private bool IsBrokenNearAndFar() => problem.SeemsBroken
        && new NeighbourSampler(problem, centre).Looks().Where((_, round) => SampledRounds.Contains(round))
            .All(round => Array.TrueForAll(problem.Evaluate(round[..2]), point => point.Failed) && problem.SeemsBroken);
}
