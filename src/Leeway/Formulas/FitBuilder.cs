using System.Text.RegularExpressions;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Builds a fit's residuals, their sum of squares, and the values that its plots show.</summary>
/// <param name="graph">Receives the nodes.</param>
/// <param name="top">Where names are looked up.</param>
/// <param name="build">Gives the node of a formula or a function in a scope.</param>
internal sealed partial class FitBuilder(Graph graph, Part top, Func<Source, Scope, int> build)
{
    /// <summary>More points than this cannot be told apart in a plot, so only every so many are drawn.</summary>
    private const int MostDrawn = 2000;

    /// <summary>A curve of this many straight pieces looks smooth.</summary>
    private const int CurvePieces = 200;

    private readonly List<int> residuals = [];
    private readonly List<int> terms = [];
    private readonly List<(FitEntry Entry, PlotNodes? Plot)> entries = [];

    /// <summary>Returns the objective's node.</summary>
    /// <param name="fits">As stated.</param>
    /// <param name="spreads">For each, the standard deviation of its residuals, if that has been estimated.</param>
    public int Build(IReadOnlyList<StatedFit> fits, double[]? spreads)
    {
        foreach (var (k, fit) in fits.Index())
        {
            Add(fit, fit.Sigma is null ? spreads?[k] ?? double.PositiveInfinity : 1);
        }

        return SumOfSquares(0, terms.Count);
    }

    /// <param name="rows">Cuts a row function from the finished graph.</param>
    public CompiledFit Finish(Func<IReadOnlyList<int>, IRowFunction> rows)
    {
        var plain = rows(residuals);
        return new(
            [.. entries.Select(built => built.Entry with
            {
                Plot = built.Plot is { } plot ? new(plot.XLabel, plot.YLabel, rows(plot.Points), rows(plot.Curve)) : null,
            })],
            plain,
            terms.SequenceEqual(residuals) ? plain : rows(terms));
    }

    /// <summary>A name of two steps with a bare index, such as <c>data.t[i]</c>.</summary>
    [GeneratedRegex(@"(?<![\w.])(?<table>\w+)\.(?<column>\w+)\[\s*(?<index>\w+)\s*\]")]
    private static partial Regex Cell();

    private void Add(StatedFit fit, double spread)
    {
        var count = fit.Each?.Count ?? 1;
        var entry = new FitEntry(
            fit.Name, residuals.Count..(residuals.Count + count), fit.Each, fit.Sigma is not null, fit.Loss, spread, null);
        var (against, stride, points) = (fit.Against ?? Abscissa(fit), ((count - 1) / MostDrawn) + 1, new List<int>());
        for (var element = 0; element < count; element++)
        {
            var (model, measured) = (Node(fit.Model(element), fit, element), Node(fit.Measured(element), fit, element));
            var residual = graph.Apply(Operation.Subtract, measured, model);
            if (fit.Sigma?.Invoke(element) is { } sigma)
            {
                residual = graph.Apply(Operation.Divide, residual, Node(sigma, fit, element, mustBePositive: true));
            }

            residuals.Add(residual);
            terms.Add(Softened(residual, entry));
            if (element % stride == 0)
            {
                var number = fit.Each is { Indices.Count: 1 } each ? each.First + element : element + 1;
                points.AddRange(
                    against is null ? graph.Constant(number) : Node(against, fit, element), measured, model, residual);
            }
        }

        var measure = fit.Measured(0).Formula is { } text && text == fit.Measured(count - 1).Formula ? Label(text) : "value";
        entries.Add((entry, count == 1 ? null : new(
            against?.Formula is { } formula ? Label(formula) : null, measure, points, Curve(fit, against, points))));
    }

    private int Node(Source source, StatedFit fit, int element, bool mustBePositive = false)
    {
        var scope = new Scope(top, source.Place).At(fit.Each, element);
        var node = build(source, scope);
        return graph.ConstantAt(node) is { } value && (!double.IsFinite(value) || (mustBePositive && value <= 0))
            ? throw scope.FaultHere(0, double.IsFinite(value)
                ? Invariant($"a sigma must be above 0, not {value}")
                : $"the value is {(double.IsNaN(value) ? "undefined" : "infinite")}")
            : node;
    }

    private int Softened(int residual, FitEntry entry)
    {
        if (double.IsInfinity(entry.Threshold))
        {
            return residual;
        }

        var (threshold, root) =
            (graph.Constant(entry.Threshold), entry.Loss == RobustLoss.Huber ? Operation.Huber : Operation.Cauchy);
        return graph.Apply(Operation.Multiply, threshold, graph.Apply(root, graph.Apply(Operation.Divide, residual, threshold)));
    }

    /// <summary>By halves, so that rounding grows only with the logarithm of the count.</summary>
    private int SumOfSquares(int first, int count) => count == 1
        ? graph.Apply(Operation.Square, terms[first])
        : graph.Apply(Operation.Add, SumOfSquares(first, count / 2), SumOfSquares(first + (count / 2), count - (count / 2)));

    /// <summary>The one column that the model reads. If it reads none, the first of the measurements' table.</summary>
    private Source? Abscissa(StatedFit fit)
    {
        List<Match> CellsIn(Source source) =>
            [.. Cell().Matches(source.Formula ?? "").DistinctBy(cell => cell.Value).Where(cell =>
            top.Tables.ContainsKey(cell.Groups["table"].Value) && cell.Groups["index"].Value == fit.Each?.Index)];
        var (read, place) = (CellsIn(fit.Model(0)), fit.Model(0).Place);
        if (read.Count > 0 || CellsIn(fit.Measured(0)) is not [var measured])
        {
            return read is [var only] ? Source.Of(place, only.Value) : null;
        }

        var name = measured.Groups["table"].Value;
        var (table, first) = (top.Tables[name], top.Tables[name].Columns[0]);
        var isUsable = first.Heading.Name is [var initial, ..] && Names.CanStart(initial) && !first.Numbers.Any(double.IsNaN)
            && table.Find(first.Heading.Name).Length == 1 && !table.Find(measured.Groups["column"].Value).Contains(first);
        return isUsable ? Source.Of(place, $"{name}.{first.Heading.Name}[{fit.Each!.Index}]") : null;
    }

    /// <summary>A column is labelled by its heading, which may have a unit.</summary>
    private string Label(string formula) => Cell().Match(formula) is { Success: true } cell && cell.Value == formula.Trim()
        && top.Tables.GetValueOrDefault(cell.Groups["table"].Value)?.Find(cell.Groups["column"].Value) is [var column]
            ? column.Heading.Text
            : formula;

    /// <summary>The model between few points, if it is a formula that depends on the point only through one cell.</summary>
    private List<int> Curve(StatedFit fit, Source? against, List<int> points)
    {
        var positions = points.Chunk(4).Select(point => graph.ConstantAt(point[0]) ?? double.NaN).ToArray();
        if (fit.Model(0) is not { Formula: { } model, Place: var place } || against?.Formula?.Trim() is not { } cell
            || Cell().Match(cell).Value != cell || fit.Each is not { Count: < CurvePieces } each || positions.Any(double.IsNaN))
        {
            return [];
        }

        string At(double position) =>
            Cell().Replace(model, found => found.Value == cell ? Invariant($"({position:R})") : found.Value);
        var (low, high) = (positions.Min(), positions.Max());
        return Names.WordsIn(At(0)).Intersect(each.Indices).Any() ? [] :
        [
            .. Enumerable.Range(0, CurvePieces + 1).Select(k => Math.Min(high, double.Lerp(low, high, (double)k / CurvePieces)))
                .SelectMany(position =>
                    (int[])[graph.Constant(position), build(Source.Of(place, At(position)), new(top, place))]),
        ];
    }

    private sealed record PlotNodes(string? XLabel, string YLabel, List<int> Points, List<int> Curve);
}
