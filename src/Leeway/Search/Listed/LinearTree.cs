using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>
/// Branch and bound on linear formulas, with the dual simplex method. Evenly spaced values become a whole column. Any other list,
/// and a table, becomes a group with a column for each alternative, so its relaxation is their convex hull.
/// </summary>
internal sealed class LinearTree : ITreeSearch
{
    /// <summary>A dense tableau of this size takes 32 MB, and a pivot some milliseconds.</summary>
    private const long MostEntries = 4_000_000;

    /// <summary>The usual limits: some tens of seconds of pivots, and as many nodes as fit in a few hundred megabytes.</summary>
    private const double UsualWork = 3e10, UsualNodes = 500_000;

    /// <summary>
    /// A solution's true objective may exceed the simplex's by this share before the difference counts as unresolved.
    /// </summary>
    private const double Agreement = 1e-7;

    private readonly ListedSpace space;
    private readonly int? mostNodes;
    private readonly double[] origin;
    private readonly double[] values;
    private readonly SparseMatrix slopes;
    private LinearBranchAndBound? tree;
    private double offset;
    private double unresolved;
    private double spent;

    private LinearTree(ListedSpace space, int? mostNodes)
    {
        (this.space, this.mostNodes, origin) = (space, mostNodes, space.InputsOf(space.Start, []));
        double[] columns = [.. origin, .. new double[space.Problem.ColumnCount - origin.Length]];
        space.Problem.Responses.Evaluate(columns, values = new double[space.AtStart.Rows]);
        slopes = space.Stated.SlopesOf(space.Problem.Responses, columns, Vectors.Filled(space.Stated.Columns.Length, 1)).Jacobian;
    }

    public double? Relaxed { get; private set; }

    public TreeOutcome Outcome =>
        new(Math.Min(unresolved, offset + tree?.Bound ?? double.NegativeInfinity), tree?.Nodes ?? 0, spent);

    /// <summary>Null if the problem is too large for a dense tableau, or its relaxation has no lower bound.</summary>
    public static LinearTree? For(ListedSpace space, int? mostNodes)
    {
        var linear = new LinearTree(space, mostNodes);
        var columns = space.Continuous.Length + space.Everything.Sum(open => IsEven(open) ? 1 : open.Count);
        if (columns * (space.AtStart.Rows + space.Everything.Count(open => !IsEven(open))) > MostEntries
            || !Vectors.AreFinite(linear.values))
        {
            return null;
        }

        linear.Search(space.Everything, () => double.PositiveInfinity, 0);
        return double.IsNegativeInfinity(linear.Outcome.Bound) ? null : linear;
    }

    public void Search(Alternatives[] region, Func<double> cutoff, double share)
    {
        (tree, unresolved) = (new(Program(region)), double.PositiveInfinity);
        var cancellation = space.Evaluator.Budget.Cancellation;
        tree.Run(cutoff() - offset, Offer, work =>
        {
            spent = mostNodes is { } most ? (double)tree.Nodes / most : Math.Max(work / UsualWork, tree.Nodes / UsualNodes);
            return tree.Nodes == 0 || (spent < share && !cancellation.IsCancellationRequested);
        });
        Relaxed ??= ReferenceEquals(region, space.Everything) ? offset + tree.RootBound : null;
        space.AtStart.ThrowIfCancelled();

        double Offer(double[] decisions, double[] columns, double objective)
        {
            // Until the design has been evaluated, which the end of the run may prevent, nothing is known of this node.
            var before = unresolved;
            unresolved = Math.Min(before, offset + objective);
            double[] positions = [.. region.Zip(decisions, (open, k) => IsEven(open) ? k : open.Rows?[(int)k] ?? open.Low + k)];
            var design = space.Known(positions) is { IsReadjusted: true } known
                ? known
                : space.Evaluate([positions], columns[..space.Continuous.Length])[0];
            var reached = offset + objective + (Agreement * (Math.Abs(offset) + Math.Abs(objective) + Math.Abs(values[0])));
            design = design.Objective <= reached ? design : space.Readjust(positions, design.Point.X);
            unresolved = design.Objective <= reached || design.IsConclusive ? before : unresolved;
            return cutoff() - offset;
        }
    }

    private static bool IsEven(Alternatives open) => open.Variable is ListedNumber { Values.Increment: not null };

    private MixedIntegerProgram Program(Alternatives[] region)
    {
        // Each variable is a constant plus some of the program's columns, each times a factor.
        var (program, terms) =
            (new MixedIntegerProgram(), new Dictionary<int, (double Constant, (int Column, double Factor)[] Terms)>());
        foreach (var (j, column) in space.Continuous.Index())
        {
            terms[column] = (0, [(program.AddColumn(space.AtStart.Lower[j], space.AtStart.Upper[j]), 1)]);
        }

        foreach (var open in region)
        {
            if (open.Variable is ListedNumber { Values: { Increment: { } increment } list } number)
            {
                terms[number.Column] = (list.Origin, [(program.AddInteger(open.Low, open.High), increment)]);
                continue;
            }

            var first = program.AddGroup((int)open.Count);
            foreach (var (property, column) in open.Variable.Columns.Index())
            {
                terms[column] = (0, [.. Enumerable.Range(0, (int)open.Count)
                    .Select(k => (first + k, open.Variable.Value(open.Rows?[k] ?? open.Low + k, property)))]);
            }
        }

        for (var row = 0; row < values.Length; row++)
        {
            var (constant, entries, isListed) = (values[row], new Dictionary<int, double>(), true);
            for (var k = slopes.RowStarts[row]; k < slopes.RowStarts[row + 1]; k++)
            {
                if (terms.TryGetValue(slopes.Columns[k], out var variable))
                {
                    constant += slopes.Entries[k] * (variable.Constant - origin[slopes.Columns[k]]);
                    isListed &= space.Problem.ListedColumns.Contains(slopes.Columns[k]);
                    Array.ForEach(variable.Terms, term =>
                        entries[term.Column] = entries.GetValueOrDefault(term.Column) + (slopes.Entries[k] * term.Factor));
                }
            }

            if (row == 0)
            {
                offset = constant;
                entries.ToList().ForEach(entry => program.Costs[entry.Key] = entry.Value);
                continue;
            }

            // Listed values cannot be adjusted to meet a limit exactly, so they are given the tolerance that was stated.
            var allowed = isListed ? space.Problem.Sides[row - 1].Tolerance ?? 0 : 0;
            program.AddRow(
                [.. entries.Select(entry => (entry.Key, entry.Value))],
                space.AtStart.IsEquality[row] ? -constant - allowed : double.NegativeInfinity, allowed - constant);
        }

        return program;
    }
}
