namespace Leeway.Search.Listed;

/// <summary>
/// Goes through every combination, leaving out whole regions that interval arithmetic on the formulas shows to be infeasible or
/// no better (implicit enumeration). It needs no convexity, and can use whatever part of a problem is not in a model.
/// </summary>
internal sealed class Enumeration(ListedSpace space)
{
    /// <summary>In a result's stages.</summary>
    public const string Name = "enumeration";

    /// <summary>The usual limit on interval operations, which is a second or two of work.</summary>
    public const double UsualWork = 6e7;

    /// <summary>Dividing a region, and evaluating and keeping a design, cost about as much as this many operations.</summary>
    private const int Overhead = 10, DesignCost = 500;

    /// <summary>
    /// How many combinations are given to a model at once. It is fixed, so that the result does not depend on the jobs.
    /// </summary>
    private const int Batch = 16;

    /// <summary>Whether each combination that the latest search tried was also settled: see <see cref="ListedDesign"/>.</summary>
    public bool IsConclusive { get; private set; }

    /// <summary>The interval operations of the latest search.</summary>
    public double Work { get; private set; }

    /// <summary>Returns whether every combination was tried or ruled out.</summary>
    /// <param name="region">What is open to each listed variable.</param>
    /// <param name="cutoff">Only objectives below this are sought. It may fall as designs are found.</param>
    /// <param name="mostWork">The limit on interval operations.</param>
    /// <param name="mostTried">
    /// If more combinations than this would need a model's run or a local solve, none is tried. Null for no limit.
    /// </param>
    public bool Search(Alternatives[] region, Func<double> cutoff, double mostWork, int? mostTried)
    {
        (IsConclusive, Work) = (true, 0);
        if (!double.IsFinite(ListedSpace.CountOf(region)))
        {
            return false;
        }

        var isFree = space.AtStart.IsCheap && space.Continuous.Length == 0;
        var left = Untried(region, cutoff, mostWork);
        if (!isFree && mostTried is { } most && (left.Skip(most).Any() || Work > mostWork))
        {
            return false;
        }

        foreach (var batch in left.Chunk(space.AtStart.IsCheap || space.Continuous.Length > 0 ? 1 : Batch))
        {
            IsConclusive &= space.Continuous.Length == 0
                ? space.Evaluate(batch, []).Length > 0
                : space.Readjust(batch[0], space.Best?.Point.X ?? space.AtStart.Free.Start).IsConclusive;
        }

        return Work <= mostWork;
    }

    /// <summary>Depth first, and the half of lower bound first.</summary>
    private IEnumerable<double[]> Untried(Alternatives[] whole, Func<double> cutoff, double mostWork)
    {
        // Each entry sets one variable's part of the region. One without a bound only restores it, on the way back.
        var (region, pending) = ((Alternatives[])whole.Clone(), new Stack<(int Variable, Alternatives Part, double? Bound)>());
        Array.ForEach(region, space.Bounds.Narrow);
        pending.Push((0, region[0], space.Bounds.Least()));
        for (Work = 0; Work <= mostWork && pending.TryPop(out var next);)
        {
            space.AtStart.ThrowIfCancelled();
            space.Bounds.Narrow(region[next.Variable] = next.Part);
            if (!(next.Bound < cutoff()))
            {
                continue;
            }

            var widest = 0;
            for (var k = 1; k < region.Length; k++)
            {
                widest = region[k].Count > region[widest].Count ? k : widest;
            }

            if (region[widest].Count > 1)
            {
                var (down, up) = region[widest].Split(null);
                var (below, above) = (BoundOf(down), BoundOf(up));
                pending.Push((widest, region[widest], null));
                pending.Push(below <= above ? (widest, up, above) : (widest, down, below));
                pending.Push(below <= above ? (widest, down, below) : (widest, up, above));
            }
            else if (Array.ConvertAll(region, open => open.Only) is var positions
                && space.Known(positions) is { IsReadjusted: true } known)
            {
                IsConclusive &= known.IsConclusive;
            }
            else
            {
                Work += DesignCost;
                yield return positions;
            }
        }
    }

    private double BoundOf(Alternatives part)
    {
        Work += space.Bounds.Cost + (Overhead * (1 + (part.Rows?.Length ?? 0)));
        space.Bounds.Narrow(part);
        return space.Bounds.Least();
    }
}
