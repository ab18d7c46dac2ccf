using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>
/// A user's <see cref="Element"/> on a tape. It stands there as its own Taylor series about the present point, whose
/// coefficients are leaves that each run fills, so the plans for sparse derivatives need know nothing of it.
/// </summary>
/// <param name="Function">The user's code.</param>
/// <param name="Index">Which element.</param>
/// <param name="Arguments">Its variables.</param>
/// <param name="Columns">Where the tape has them.</param>
internal sealed record ElementCall(Element Function, int Index, Variable[] Arguments, int[] Columns)
{
    /// <summary>The second derivatives of an element are dense, so beyond this it is better split, or made a model.</summary>
    public const int MostArguments = 64;

    /// <summary>The cube root of the rounding, which is the best share for a central difference.</summary>
    private const double StepShare = 6e-6;

    /// <summary>
    /// A slope is wrong if it is off by this share. An infinite one is replaced by the largest that can be squared.
    /// </summary>
    private const double Disagreement = 1e-3, Steepest = 1e150;

    /// <summary>The value, the slopes, and the lower triangle of the second derivatives by rows.</summary>
    public int Length => (Columns.Length + 1) * (Columns.Length + 2) / 2;

    public static ElementCall Of(Element function, int index, Variable[][] arguments) =>
        new(function, index, arguments[index], Array.ConvertAll(arguments[index], argument => argument.Index));

    public ElementCall Renumbered(Dictionary<int, int> positions) =>
        this with { Columns = Array.ConvertAll(Columns, column => positions[column]) };

    /// <summary>Adds the series to a graph, and gives its node.</summary>
    public int Expand(Graph graph)
    {
        var next = graph.Supplied(this);
        var (sum, offsets) = (next++, Array.ConvertAll(Columns, column => graph.Apply(Operation.Offset, graph.Column(column))));
        var products = offsets.SelectMany((a, i) => offsets.Take(i + 1).Select(b => graph.Apply(Operation.Multiply, a, b)));
        foreach (var term in offsets.Concat(products))
        {
            sum = graph.Apply(Operation.Add, sum, graph.Apply(Operation.Multiply, next++, term));
        }

        return sum;
    }

    /// <summary>Writes the coefficients. Those of the second order are differences of the slopes, or 0 if not wanted.</summary>
    public void Fill(ReadOnlySpan<double> columns, Span<double> series, bool withCurvature)
    {
        var count = Columns.Length;
        Span<double> at = stackalloc double[count], below = stackalloc double[count], above = stackalloc double[count];
        for (var i = 0; i < count; i++)
        {
            at[i] = columns[Columns[i]];
        }

        series.Clear();
        series[0] = Function(Index, at, series.Slice(1, count));
        foreach (ref var slope in series.Slice(1, count))
        {
            slope = Math.Clamp(slope, -Steepest, Steepest);
        }

        for (var (i, next) = (0, 1 + count); i < count && withCurvature; i++)
        {
            var width = Beside(at, i, 1, above).Move - Beside(at, i, -1, below).Move;
            for (var j = 0; j <= i; j++)
            {
                series[next++] = (above[j] - below[j]) / width / (i == j ? 2 : 1) is var bend && double.IsFinite(bend) ? bend : 0;
            }
        }
    }

    /// <summary>A wrong slope would make a wrong design seem optimal, so each is compared with the values at the start.</summary>
    /// <exception cref="ProblemException">One disagrees with them on both sides.</exception>
    public void Check(Place place)
    {
        var at = Array.ConvertAll(Arguments, argument => argument.Start);
        var (slopes, other) = (new double[at.Length], new double[at.Length]);
        var value = Function(Index, at, slopes);
        for (var i = 0; i < at.Length; i++)
        {
            var (least, most, slack) = (double.PositiveInfinity, double.NegativeInfinity, 0.0);
            foreach (var sign in (ReadOnlySpan<int>)[-1, 1])
            {
                if (Beside(at, i, sign, other) is (not 0 and var move, var moved) && (moved - value) / move is var chord)
                {
                    (least, most) = (Math.Min(least, chord), Math.Max(most, chord));
                    slack += (Disagreement * Math.Abs(chord)) + Math.Abs(other[i] - slopes[i]) + (1e-12 * Math.Abs(value / move));
                }
            }

            if (least <= most && (slopes[i] < least - slack || slopes[i] > most + slack))
            {
                var claim = Invariant($"element {Index} gives a slope of {slopes[i]:G6} by {Arguments[i]} at the start");
                throw new ProblemException(place, Invariant($"{claim}, but its values show {most:G6}"));
            }
        }
    }

    private (double Move, double Value) Beside(Span<double> at, int i, int sign, Span<double> slopes)
    {
        var (value, variable) = (at[i], Arguments[i]);
        var typical = variable.Start != 0 ? Math.Abs(variable.Start) : Math.Min(1, variable.Max - variable.Min);
        var size = Math.Max(Math.Abs(value), typical);
        at[i] = Math.Clamp(value + (sign * StepShare * size), variable.Min, variable.Max);
        slopes.Clear();
        var found = (at[i] - value, Function(Index, at, slopes));
        at[i] = value;
        return found;
    }
}
