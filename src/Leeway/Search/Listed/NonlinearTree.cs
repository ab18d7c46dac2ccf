using Leeway.Formulas;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// Branch and bound on formulas, with a local solve at each node, started from its parent's optimum. It dives from the node of
/// best bound and branches by pseudocosts. The bounds are rigorous only for a convex problem; for any other they are a guide.
/// </summary>
internal sealed class NonlinearTree(ListedSpace space, int? mostNodes) : ITreeSearch
{
    /// <summary>
    /// The usual limit on nodes times the problem's size, which is some seconds of work. A proof is worth more.
    /// </summary>
    private const double ConvexEffort = 400_000, GuideEffort = 100_000;

    /// <summary>Below this size a node's cost hardly falls, and with fewer nodes than this no dive would end.</summary>
    private const int LeastSize = 20, LeastNodes = 200;

    /// <summary>A dive ends within this many nodes for each variable, since along one without bounds it might never.</summary>
    private const int LongestDive = 50;

    private readonly Pseudocosts pseudocosts = new(space.Variables.Length);
    private readonly PriorityQueue<OpenNode, (double, int)> open = new();
    private readonly double usualNodes = mostNodes ?? UsualNodes(space);
    private OpenNode? present;
    private double unresolved;
    private int nodes;

    public double? Relaxed { get; private set; }

    /// <summary>Whether a design on the lists followed a relaxation whose objective falls without limit.</summary>
    public bool IsUnbounded { get; private set; }

    public TreeOutcome Outcome => new(
        open.UnorderedItems.Select(item => item.Element.Bound).Append(present?.Bound ?? unresolved).Append(unresolved).Min(),
        nodes, nodes / usualNodes);

    private bool IsConvex => space.Bounds.Form != ConvexForm.None;

    public void Search(Alternatives[] region, Func<double> cutoff, double share)
    {
        var start = space.Best is { IsFeasible: true } best && !ReferenceEquals(region, space.Everything)
            ? best.Snapshot.Columns
            : space.InputsOf(space.Start, []);
        open.Clear();
        (present, unresolved, nodes) = (new(region, start, double.NegativeInfinity, -1, 0, false), double.PositiveInfinity, 0);
        while (!IsUnbounded && (present is not null || open.TryDequeue(out present, out _)))
        {
            if (present.Bound < cutoff() && nodes >= Math.Max(1, share * usualNodes))
            {
                return;
            }

            present = present.Bound < cutoff() ? Visit(present, cutoff) : null;
            if (present is not null && nodes % (LongestDive * region.Length) == 0)
            {
                open.Enqueue(present, (present.Bound, nodes));
                present = null;
            }
        }
    }

    private static double UsualNodes(ListedSpace space)
    {
        var size = LeastSize + space.Stated.Columns.Length + space.AtStart.Rows;
        return Math.Max(LeastNodes, (space.Bounds.Form == ConvexForm.None ? GuideEffort : ConvexEffort) / size);
    }

    /// <summary>Solves a node, and returns the child to dive into.</summary>
    private OpenNode? Visit(OpenNode node, Func<double> cutoff)
    {
        nodes++;
        space.AtStart.ThrowIfCancelled();
        Array.ForEach(node.Region, space.Bounds.Narrow);
        var isRoot = ReferenceEquals(node.Region, space.Everything) && Relaxed is null;
        if (!isRoot && space.Bounds.Least() >= cutoff())
        {
            return null;
        }

        if (Array.TrueForAll(node.Region, each => each.Count == 1))
        {
            var design = Round(node.Region, node.Start);
            unresolved = design.IsConclusive ? unresolved : Math.Min(unresolved, node.Bound);
            return null;
        }

        var relaxation = space.Over(node.Region);
        HullCut[] cuts = [.. node.Region.Where(each => each.Rows is not null).SelectMany(
            each => HullCut.Of(each, relaxation.Free.Positions, space.Bounds.Form is ConvexForm.None or ConvexForm.Geometric))];
        var (verdict, isConclusive, stop) = space.Solver.Solve(
            relaxation, relaxation.Clamp(Array.ConvertAll(relaxation.Free.Columns, column => node.Start[column])),
            space.Bounds.Form, cuts);
        if (stop is not null)
        {
            throw stop;
        }

        if (verdict.Status == Status.Infeasible && (isConclusive || (!IsConvex && !isRoot)))
        {
            return null;
        }

        // Within its accuracy, an optimum that equals the cutoff holds nothing better.
        var (inputs, isSolved) =
            (relaxation.Free.Inputs(verdict.Point.X), isConclusive || (!IsConvex && verdict.Status == Status.Feasible));
        var bound = isSolved ? verdict.Point.Objective + (verdict.Optimum?.Accuracy ?? 0) : node.Bound;
        Relaxed = isRoot && isConclusive ? verdict.Point.Objective : Relaxed;
        if (node.Variable >= 0)
        {
            pseudocosts.Record(node.Variable, node.IsUp, node.Distance, bound - node.Bound);
        }

        var fractions = Array.ConvertAll(node.Region, each => each.Count > 1 ? each.Fraction(inputs) : 0);
        if (bound < cutoff() && (node.Variable < 0 || Vectors.Largest(fractions) == 0 || space.Continuous.Length == 0))
        {
            IsUnbounded = Round(node.Region, inputs).Objective < verdict.Point.Values.FirstOrDefault() / 2
                && verdict.Status == Status.Unbounded;
        }

        return bound < cutoff() ? Branch(node.Region, inputs, fractions, bound) : null;
    }

    private ListedDesign Round(Alternatives[] region, double[] inputs) =>
        space.Readjust([.. region.Select(each => each.NearestTo(inputs))], space.ContinuousOf(inputs));

    private OpenNode Branch(Alternatives[] region, double[] inputs, double[] fractions, double bound)
    {
        var variable = Enumerable.Range(0, region.Length).Where(k => region[k].Count > 1)
            .MaxBy(k => pseudocosts.Score(k, fractions[k], 1 - fractions[k]));
        OpenNode Child(Alternatives part, bool isUp) => new(
            [.. region[..variable], part, .. region[(variable + 1)..]], inputs, bound, variable,
            isUp ? 1 - fractions[variable] : fractions[variable], isUp);
        var (down, up) = region[variable].Split(inputs);
        var goesUp = up.Contains(region[variable].NearestTo(inputs));
        open.Enqueue(goesUp ? Child(down, false) : Child(up, true), (bound, -nodes));
        return goesUp ? Child(up, true) : Child(down, false);
    }

    /// <summary>A region, with its parent's optimum and bound, and the branch that made it.</summary>
    private sealed record OpenNode(Alternatives[] Region, double[] Start, double Bound, int Variable, double Distance, bool IsUp);
}
