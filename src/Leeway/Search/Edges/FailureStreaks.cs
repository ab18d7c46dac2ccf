using Leeway.Evaluation;

namespace Leeway.Search.Edges;

/// <summary>
/// The designs that failed in a search. Steps towards an edge fail one after another, and stray failures do not.
/// </summary>
internal sealed class FailureStreaks
{
    private readonly List<(double[] Design, int InRow)> failures = [];
    private int inRow;

    public void Add(Point point)
    {
        inRow = point.Failed ? inRow + 1 : 0;
        if (point.Failed)
        {
            failures.Add((point.X, inRow));
        }
    }

    /// <summary>The designs by which at least this many had failed in a row.</summary>
    public IEnumerable<double[]> OfAtLeast(int count) =>
        failures.Where(failure => failure.InRow >= count).Select(failure => failure.Design);
}
