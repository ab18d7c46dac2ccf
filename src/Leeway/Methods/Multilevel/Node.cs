using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// The top or a subsystem: its place in the hierarchy, and the way to its analysis. One thread uses it at a time.
/// </summary>
internal sealed class Node
{
    /// <summary>Rows are measured afresh only while none is missed by more than this share of its size.</summary>
    private const double SmallViolation = 0.02;

    private readonly Evaluator evaluator;

    /// <summary>For each variable of the piece, its place among the own and given values; -1 if it is held.</summary>
    private readonly int[] placeOf;

    private DesignSpace? wide;

    /// <param name="number">Its index among the nodes.</param>
    /// <param name="stated">How it was stated.</param>
    /// <param name="piece">Its own problem.</param>
    /// <param name="children">Its subsystems.</param>
    /// <param name="variables">All those of the breakdown.</param>
    /// <param name="budget">The run's.</param>
    public Node(int number, TreeNode stated, Piece piece, Node[] children, Variable[] variables, EvaluationBudget budget)
    {
        (Number, Stated, Piece, Children, evaluator) = (number, stated, piece, children, new(piece.Problem, budget));
        bool IsFree(int variable) => variables[variable].Min < variables[variable].Max;
        Own = Array.FindAll(piece.Owned, IsFree);
        Given = [.. piece.Variables.Where(IsFree).Union(children.SelectMany(child => child.Given)).Except(Own).Order()];
        var places = Own.Concat(Given).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        placeOf = Array.ConvertAll(piece.Variables, variable => places.GetValueOrDefault(variable, -1));
        Array.ForEach(children, child => child.Places = Array.ConvertAll(child.Given, variable => places[variable]));
    }

    public int Number { get; }

    public TreeNode Stated { get; }

    public Piece Piece { get; }

    public Node[] Children { get; }

    /// <summary>The variables that it chooses (Y), by their indices in the breakdown.</summary>
    public int[] Own { get; }

    /// <summary>The ancestors' variables that it or its descendants read (X), by their indices in the breakdown.</summary>
    public int[] Given { get; }

    /// <summary>Where each of <see cref="Given"/> is among its parent's own and given values.</summary>
    public int[] Places { get; private set; } = [];

    /// <summary>What each row of its piece is divided by: the change that a step of one scale can make in it.</summary>
    public double[]? Sizes { get; private set; }

    public bool HasModels => Piece.Models.Length > 0;

    /// <summary>
    /// Its piece over every variable that it reads. It lasts, and so learns a model's curvature from cycle to cycle.
    /// </summary>
    public DesignSpace Wide => wide ??= DesignSpace.Over(evaluator, FreeVariables.Of(Piece.Problem));

    public double[] GivenBy(double[] parentValues)
    {
        var given = new double[Places.Length];
        for (var k = 0; k < given.Length; k++)
        {
            given[k] = parentValues[Places[k]];
        }

        return given;
    }

    public string NameOfRow(int row) => Piece.Problem.ConstraintNames[Piece.Problem.Sides[row - 1].Constraint];

    /// <summary>Its piece over its own variables, with the others held at these own and given values.</summary>
    public DesignSpace Narrow(double[] values)
    {
        var all = Wide.Free;
        int[] own = [.. Enumerable.Range(0, all.Columns.Length).Where(j => placeOf[all.Columns[j]] < Own.Length)];
        return own.Length == all.Columns.Length ? Wide : DesignSpace.Over(evaluator, new FreeVariables(
            all.Inputs(Widen(values)), Array.ConvertAll(own, j => all.Columns[j]),
            Array.ConvertAll(own, j => all.Lower[j]), Array.ConvertAll(own, j => all.Upper[j])));
    }

    /// <summary>The point and slopes by every variable at these own and given values. Later sizes are taken from them.</summary>
    /// <exception cref="NodeFailedException">Its analysis fails there.</exception>
    public (Point Point, Derivatives Slopes) Analyse(double[] values, double[] scales)
    {
        var (point, wideScales) = (Wide.Evaluate(Widen(values)), Widen(scales));
        if ((point.Failed ? null : Wide.Differentiate(point, wideScales, Effort.Quick)) is not { } slopes)
        {
            throw new NodeFailedException(this, point.Failure ?? "a model fails on both sides of the design");
        }

        double[] sizes = [.. point.Values.Select((value, row) =>
            Math.Max(slopes.Variation(row, wideScales), Math.Abs(value)) is var size && double.IsNormal(size) ? size : 1)];

        // A violation that is measured anew in each cycle can stay the same however much better or worse it gets.
        var isViolated = Enumerable.Range(1, Wide.Rows - 1).Any(row => Wide.Excess(point, row) > SmallViolation * sizes[row]);
        Sizes = isViolated ? Sizes ?? sizes : sizes;
        return (point, slopes);
    }

    /// <summary>The tangent of each constraint at a point that has been analysed.</summary>
    public IEnumerable<Tangent> Tangents(Point point, Derivatives slopes, double[] scales, double[] sizes, bool isCurved)
    {
        var places = Array.ConvertAll(Wide.Free.Columns, column => placeOf[column]);
        for (var row = 1; row < Wide.Rows; row++)
        {
            var (slope, weights) = (new double[scales.Length], new double[Wide.Rows]);
            weights[row] = 1 / sizes[row];
            foreach (var (j, entry) in slopes.Jacobian.DenseRow(row).Index())
            {
                slope[places[j]] = entry * scales[places[j]] / sizes[row];
            }

            var bends =
                from bend in isCurved ? SparsePattern.EntriesOf(Wide.Hessian(point, weights)) : []
                let first = places[bend.Row]
                let second = places[bend.Column]
                where bend.Entry != 0
                select (first, second, bend.Entry * scales[first] * scales[second]);
            yield return new(point.Values[row] / sizes[row], slope, [.. bends])
            {
                Row = row,
                Size = sizes[row],
                IsEquality = Wide.IsEquality[row],
            };
        }
    }

    private double[] Widen(double[] values) => Array.ConvertAll(Wide.Free.Columns, column => values[placeOf[column]]);
}

/// <summary>A node's analysis fails at the values that it was given. It never leaves the method.</summary>
internal sealed class NodeFailedException(Node node, string reason)
    : Exception(
        $"{(node.Stated.Parent is null ? "the top level" : "subsystem " + node.Stated.Path)} could not be analysed: {reason}");
