namespace Leeway.Numerics;

/// <summary>
/// Branch and bound on a <see cref="MixedIntegerProgram"/>. It dives from the node of best bound, branches by pseudocosts, and
/// narrows whole columns by their reduced costs. Each solution is offered to the caller, who answers with the cutoff. One that
/// is still below the cutoff is branched around, so a caller can refuse solutions, or collect several.
/// </summary>
internal sealed class LinearBranchAndBound
{
    /// <summary>Small enough that a switch with a large coefficient lets nothing leak past it.</summary>
    private const double Whole = 1e-8;

    /// <summary>The share of the objective, or of a typical cost, that rounding may have changed.</summary>
    private const double Rounding = 1e-10;

    /// <summary>A tree of this many nodes is begun again with cuts, if those close this share of its gap at the root.</summary>
    private const int NodesBeforeCuts = 2000;
    private const double LeastClosed = 0.3;

    /// <summary>A dive ends after this many nodes for each decision, since along one without bounds it might never.</summary>
    private const int LongestDive = 20;

    /// <summary>Imposing one branch on the way to a node takes as long as this many multiplications in the tableau.</summary>
    private const int BranchWork = 50;

    private readonly List<(int Column, bool IsGroup, double Low, double High)> decisions;
    private readonly bool[] isWhole;
    private readonly double[] units;
    private readonly double costUnit;

    /// <summary>The objective of every solution is a multiple of this; 0 if there is no such number.</summary>
    private readonly double costStep;
    private readonly Pseudocosts pseudocosts;
    private readonly (double Low, double High)[] ranges;
    private readonly PriorityQueue<TreeBranch, (double, int)> open = new();
    private double unresolved = double.PositiveInfinity;
    private DualSimplex simplex;
    private double limit;
    private double imposed;

    public LinearBranchAndBound(MixedIntegerProgram program)
    {
        (decisions, isWhole, (simplex, units, costUnit)) = (program.Decisions, program.WholeColumns(), program.Relaxed());
        (pseudocosts, ranges, costStep) = (new(decisions.Count), new (double, double)[decisions.Count], CommonStep(program));
    }

    public int Nodes { get; private set; }

    /// <summary>The objective without whole numbers; null if that program has no optimum.</summary>
    public double? RootBound { get; private set; }

    /// <summary>No solution that has not been offered is below both this and the cutoff.</summary>
    public double Bound => Math.Min(unresolved, open.TryPeek(out var first, out _) ? first.Bound : double.PositiveInfinity);

    /// <param name="cutoff">Only solutions below this are sought.</param>
    /// <param name="offer">Given each decision's position, every column and the objective. Returns the new cutoff.</param>
    /// <param name="mayGoOn">Given the work so far, before each node.</param>
    public void Run(double cutoff, Func<double[], double[], double, double> offer, Func<double, bool> mayGoOn)
    {
        limit = LimitFor(cutoff);
        var root = new TreeBranch(null, -1, 0, 0, double.NegativeInfinity, 0, false);
        open.Enqueue(root, (root.Bound, 0));
        while (open.TryDequeue(out var node, out _))
        {
            for (var depth = 0; node is not null && node.Bound < limit; depth++)
            {
                if (depth > LongestDive * decisions.Count)
                {
                    open.Enqueue(node, (node.Bound, Nodes));
                    break;
                }

                if (!mayGoOn(simplex.Work + (BranchWork * imposed)))
                {
                    open.Enqueue(node, (node.Bound, 0));
                    return;
                }

                node = Visit(node, offer);
                node = Nodes == NodesBeforeCuts ? Restart(root, mayGoOn) ?? node : node;
            }
        }
    }

    private static double CommonStep(MixedIntegerProgram program)
    {
        var isWhole = program.WholeColumns();
        var (step, least) = (0.0, 1e-7 * program.Costs.Select(Math.Abs).DefaultIfEmpty().Max());
        foreach (var (column, cost) in program.Costs.Index().Where(entry => entry.Item != 0))
        {
            if (!isWhole[column])
            {
                return 0;
            }

            // Euclid's algorithm, in which a remainder of rounding is none.
            for (var other = Math.Abs(cost); other > least;)
            {
                (step, other) = (other, Math.Abs(Math.IEEERemainder(step, other)));
            }
        }

        return step > 0 && program.Costs.TrueForAll(cost => Math.Abs(Math.IEEERemainder(cost, step)) <= 1e-9 * step) ? step : 0;
    }

    /// <summary>The bound from which a node can hold nothing below a cutoff.</summary>
    private double LimitFor(double cutoff)
    {
        var limit = cutoff - (Rounding * costUnit);
        return !double.IsFinite(cutoff) ? cutoff
            : costStep > 0
                ? Math.Min(limit, costStep * (Math.Ceiling((cutoff / costStep) - 1e-6) - 0.99) + (Rounding * Math.Abs(cutoff)))
            : limit;
    }

    /// <summary>The root of a new tree, if cuts are worth the slower nodes that they bring.</summary>
    private TreeBranch? Restart(TreeBranch root, Func<double, bool> mayGoOn)
    {
        Impose(root);
        if (RootBound is not { } before || GomoryCuts.Tighten(simplex, isWhole, mayGoOn) is not { } tighter
            || tighter.Solve(double.PositiveInfinity) != SimplexOutcome.Optimal
            || (tighter.Objective * costUnit) - before < LeastClosed * ((double.IsFinite(limit) ? limit : Bound) - before))
        {
            return null;
        }

        simplex = tighter;
        open.Clear();
        return root with { Bound = tighter.Objective * costUnit };
    }

    /// <summary>Solves a node, and returns the child to dive into.</summary>
    private TreeBranch? Visit(TreeBranch node, Func<double[], double[], double, double> offer)
    {
        Nodes++;
        Impose(node);
        var outcome = simplex.Solve(limit / costUnit);
        var bound = outcome == SimplexOutcome.Optimal ? simplex.Objective * costUnit : limit;
        if (node.Decision >= 0 && outcome != SimplexOutcome.Unresolved)
        {
            pseudocosts.Record(node.Decision, node.IsUp, node.Distance, bound - node.Bound);
        }

        if (outcome != SimplexOutcome.Optimal)
        {
            unresolved = outcome == SimplexOutcome.Unresolved ? Math.Min(unresolved, node.Bound) : unresolved;
            return null;
        }

        RootBound ??= bound;
        var (positions, decision, best) = (new double[decisions.Count], -1, -1.0);
        for (var k = 0; k < positions.Length; k++)
        {
            positions[k] = PositionOf(k);
            var fraction = positions[k] - Math.Floor(positions[k]);
            if (fraction > 0 && pseudocosts.Score(k, fraction, 1 - fraction) is var score && score > best)
            {
                (decision, best) = (k, score);
            }
        }

        if (decision < 0)
        {
            limit = LimitFor(offer(positions, [.. units.Select((unit, j) => unit * simplex.Values[j])], bound));
            decision = Array.FindIndex(ranges, range => range.Low < range.High);
        }

        return decision < 0 || bound >= limit
            ? null
            : Branch(Narrowed(node, bound, decision), decision, positions[decision], bound);
    }

    private TreeBranch Branch(TreeBranch parent, int decision, double position, double bound)
    {
        var ((low, high), fraction) = (ranges[decision], position - Math.Floor(position));
        var last = Math.Min(Math.Floor(position), high - 1);
        var down = new TreeBranch(parent, decision, low, last, bound, fraction, false);
        var up = new TreeBranch(parent, decision, last + 1, high, bound, fraction == 0 ? 0 : 1 - fraction, true);
        var (first, second) = position - last >= 0.5 ? (up, down) : (down, up);
        open.Enqueue(second, (bound, -Nodes));
        return first;
    }

    /// <summary>A column cannot leave its bound by more than the room below the cutoff, over its reduced cost.</summary>
    private TreeBranch Narrowed(TreeBranch node, double bound, int branched)
    {
        var costs = new double[simplex.Lower.Length];
        foreach (var (variable, cost) in simplex.ReducedCosts)
        {
            costs[variable] = cost * costUnit;
        }

        for (var k = 0; k < decisions.Count; k++)
        {
            var (cost, (low, high)) = (costs[decisions[k].Column], ranges[k]);
            if (!decisions[k].IsGroup && k != branched && Math.Floor((limit - bound) / Math.Abs(cost)) is var room
                && room < high - low
                && simplex.Values[decisions[k].Column] == (cost > 0 ? low : high))
            {
                node = new(node, k, cost > 0 ? low : high - room, cost > 0 ? low + room : high, bound, 0, false);
            }
        }

        return node;
    }

    /// <summary>A whole number if the decision is made, and otherwise where to divide its range.</summary>
    private double PositionOf(int decision)
    {
        var ((column, isGroup, _, _), (low, high)) = (decisions[decision], ranges[decision]);
        if (!isGroup)
        {
            var value = Math.Clamp(simplex.Values[column], low, high);
            return Math.Abs(value - Math.Round(value)) <= Whole ? Math.Round(value) + 0.0 : value;
        }

        var (mean, first, last) = (0.0, high, low);
        for (var k = low; k <= high; k++)
        {
            if (simplex.Values[column + (int)k] is > Whole and var share)
            {
                (mean, first, last) = (mean + (share * k), Math.Min(first, k), k);
            }
        }

        return first >= last ? last
            : Math.Clamp(Math.Floor(mean), first, last - 1) + Math.Clamp(mean - Math.Floor(mean), 0.01, 0.99);
    }

    private void Impose(TreeBranch node)
    {
        for (var k = 0; k < ranges.Length; k++)
        {
            ranges[k] = (decisions[k].Low, decisions[k].High);
        }

        for (var step = node; step.Parent is not null; step = step.Parent, imposed++)
        {
            ref var range = ref ranges[step.Decision];
            range = (Math.Max(range.Low, step.Low), Math.Min(range.High, step.High));
        }

        for (var k = 0; k < ranges.Length; k++)
        {
            var ((column, isGroup, _, most), (low, high)) = (decisions[k], ranges[k]);
            for (var member = 0; member <= (isGroup ? most : 0); member++)
            {
                (simplex.Lower[column + member], simplex.Upper[column + member]) =
                    isGroup ? (0, member >= low && member <= high ? 1 : 0) : (low, high);
            }
        }
    }

    /// <summary>Its parent with one decision's range narrowed, which moves that decision by a distance.</summary>
    private sealed record TreeBranch(
        TreeBranch? Parent, int Decision, double Low, double High, double Bound, double Distance, bool IsUp);
}
