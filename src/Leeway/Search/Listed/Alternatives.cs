using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>What a node of a tree leaves open to one listed variable: a range of positions, or a set of rows.</summary>
internal sealed record Alternatives(ListedVariable Variable, double Low, double High, int[]? Rows = null)
{
    /// <summary>A relaxed value this near to a listed one, as a share of the gap, is that one.</summary>
    private const double Near = 1e-6;

    public double Count => Rows?.Length ?? High - Low + 1;

    /// <summary>The only position, if there is just one.</summary>
    public double Only => Rows?[0] ?? Low;

    /// <summary>The range of each of the variable's columns.</summary>
    public Enclosure[] Ranges => Rows is null
        ? [new(Variable.Value(Low, 0), Variable.Value(High, 0))]
        : [.. Variable.Columns.Select((_, k) =>
            new Enclosure(Rows.Min(row => Variable.Value(row, k)), Rows.Max(row => Variable.Value(row, k))))];

    private double[][] Places => ((ListedRow)Variable).Places;

    /// <summary>Of rows that the problem cannot tell apart, one is kept: the start if it is among them.</summary>
    public static Alternatives All(ListedVariable variable, double start) => new(
        variable, variable.First, variable.Last,
        variable is ListedRow { Places: var places }
            ? [.. Enumerable.Range(0, places.Length).Prepend((int)start).DistinctBy(row => places[row], ExactVector.Comparer)
                .Order()]
            : null);

    public Alternatives Just(double position) => new(Variable, position, position, Rows is null ? null : [(int)position]);

    public bool Contains(double position) =>
        Rows is null ? position >= Low && position <= High : Array.BinarySearch(Rows, (int)position) >= 0;

    public double NearestTo(double[] inputs) =>
        Variable is ListedRow choice ? choice.Nearest(inputs, Rows!) : Math.Clamp(Variable.NearestTo(inputs), Low, High);

    /// <summary>
    /// How far relaxed values lie above an alternative, as a share of the gap: 0 on one, and a half between rows.
    /// </summary>
    public double Fraction(double[] inputs)
    {
        if (Variable is ListedNumber number)
        {
            var position = number.Values.PositionOf(inputs[number.Column]);
            return Math.Abs(position - Math.Round(position)) > Near ? position - Math.Floor(position) : 0;
        }

        var (row, ranges) = (NearestTo(inputs), Ranges);
        var isOnRow = Variable.Columns.Index().All(column =>
            Math.Abs(inputs[column.Item] - Variable.Value(row, column.Index)) <= Near
                * (ranges[column.Index].High - ranges[column.Index].Low));
        return isOnRow ? 0 : 0.5;
    }

    /// <summary>
    /// Two parts, divided at relaxed values or else in the middle. Rows are divided by their most varied property, and not too
    /// unevenly.
    /// </summary>
    public (Alternatives Down, Alternatives Up) Split(double[]? inputs)
    {
        if (Variable is ListedNumber number)
        {
            var position = inputs is null ? (Low + High) / 2 : number.Values.PositionOf(inputs[number.Column]) + Near;
            var last = Math.Clamp(Math.Floor(position), Low, High - 1);
            return (this with { High = last }, this with { Low = last + 1 });
        }

        var (rows, places) = (Rows!, Places);
        var property = Enumerable.Range(0, Variable.Columns.Length)
            .MaxBy(k => rows.Max(row => places[row][k]) - rows.Min(row => places[row][k]));
        int[] sorted = [.. rows.OrderBy(row => places[row][property])];
        var below = inputs is null
            ? rows.Length / 2
            : rows.Count(row => Variable.Value(row, property) <= inputs[Variable.Columns[property]]);
        var least = Math.Max(1, rows.Length / 4);
        below = Math.Clamp(below, least, rows.Length - least);
        return (this with { Rows = [.. sorted[..below].Order()] }, this with { Rows = [.. sorted[below..].Order()] });
    }
}
