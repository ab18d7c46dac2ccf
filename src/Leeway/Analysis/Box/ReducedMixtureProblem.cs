using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Box;

/// <summary>
/// A problem with mixtures, over its independent variables alone. The sums and equality rules are gone, and the bounds of
/// the dependent fractions are constraints, in the last rows. A design that breaks one of those, or a rule, is never run: it
/// takes the values of the nearest mixture, extrapolated along the optimum's slopes.
/// </summary>
internal sealed class ReducedMixtureProblem : NumericProblem
{
    /// <summary>As for any constraint on a number of about 1.</summary>
    private const double BoundTolerance = 1e-6;

    /// <summary>A rule that no independent variable changes by this much is settled by the equalities.</summary>
    private const double Constant = 1e-12;

    private readonly Optimum whole;
    private readonly Elimination elimination;
    private readonly int[] kept;
    private readonly (int Variable, int Sign)[] edges;

    public ReducedMixtureProblem(Optimum whole, Domain domain, Elimination elimination)
    {
        (this.whole, this.elimination) = (whole, elimination);
        kept = [.. Enumerable.Range(0, Inner.Rows)
            .Except(domain.Rules.Where(rule => Vectors.Largest(Moves.Times(rule.Normal)) < Constant).Select(rule => rule.Row))];
        edges = [.. elimination.Dependent.Where(j => Vectors.Largest(SlopesOf(j)) > 0)
            .SelectMany(j => new[] { (j, -1), (j, 1) })];
        (Lower, Upper, IsEquality) = (Own(Inner.Lower), Own(Inner.Upper), ByRow(Inner.IsEquality, _ => false));
        var point = From(Own(whole.Point.X), whole.Point);
        Optimum = whole with
        {
            Problem = this,
            Point = point,
            Derivatives = Reduce(whole.Derivatives),
            Scales = Own(whole.Scales),
            Tolerances = ByRow(whole.Tolerances, _ => BoundTolerance),
            Multipliers = ByRow(whole.Multipliers, edge => IsOn(edge) ? Math.Abs(whole.BoundMultipliers[edge.Variable]) : 0),
            BoundMultipliers = Own(whole.BoundMultipliers),
            IsActive = ByRow(whole.IsActive, IsOn),
            AtBound = Own(whole.AtBound),
        };

        bool IsOn((int Variable, int Sign) edge) => whole.AtBound[edge.Variable] == edge.Sign;
    }

    /// <summary>The same optimum in these terms.</summary>
    public Optimum Optimum { get; }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality { get; }

    public override Traits Traits => Inner.Traits;

    public override bool HasObjective => Inner.HasObjective;

    private NumericProblem Inner => whole.Problem;

    private Matrix Moves => elimination.Moves;

    /// <summary>The entries that belong to the independent variables.</summary>
    public T[] Own<T>(IReadOnlyList<T> byVariable) => Array.ConvertAll(elimination.Independent, j => byVariable[j]);

    public Labels Own(Labels labels) => new(Own(labels.Variables), ByRow(labels.Rows, edge => labels.Variables[edge.Variable]));

    public Point Own(Point point) => From(Own(point.X), point);

    public Surrogate Own(Surrogate surrogate) => new(Optimum, ByRow(
        [.. Matrix.Identity(Inner.Rows).RowList().Select(weights => Reduce(surrogate.Hessian(whole.Point, weights)))],
        _ => new(Size, Size)));

    /// <summary>Every variable, with the dependent fractions as the rules make them.</summary>
    public double[] Whole(double[] design)
    {
        var x = Vectors.Step(whole.Point.X, 1, Moves.TransposedTimes(Vectors.Step(design, -1, Own(whole.Point.X))));
        foreach (var (k, j) in elimination.Independent.Index())
        {
            x[j] = design[k];
        }

        return x;
    }

    /// <summary>How one of the whole problem's variables changes with each of these.</summary>
    public double[] SlopesOf(int variable) => [.. Enumerable.Range(0, Moves.Rows).Select(k => Moves[k, variable])];

    public override void ThrowIfCancelled() => Inner.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        double[][] inside = [.. designs.Select(design => Clamp(design))];
        return [.. inside.Zip(Inner.Evaluate(Array.ConvertAll(inside, Whole)), From)];
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort) =>
        point.Source is { } source && Inner.Differentiate(source, whole.Scales, effort) is { } slopes ? Reduce(slopes) : null;

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var innerWeights = new double[Inner.Rows];
        foreach (var (row, innerRow) in kept.Index())
        {
            innerWeights[innerRow] = weights[row];
        }

        return SparseMatrix.FromDense(Reduce(Inner.Hessian(point.Source ?? whole.Point, innerWeights)), lowerTriangle: true);
    }

    private T[] ByRow<T>(IReadOnlyList<T> inner, Func<(int Variable, int Sign), T> byEdge) =>
        [.. kept.Select(row => inner[row]), .. edges.Select(byEdge)];

    private Point From(double[] design, Point source)
    {
        if (source.Failure is { } reason)
        {
            return Point.FailedAt(design, reason);
        }

        var x = Whole(design);
        var values = whole.Derivatives.Extrapolate(source, x);
        return new(design, ByRow(values, Excess), ByRow(source.Allowed, _ => BoundTolerance)) { Source = source };

        double Excess((int Variable, int Sign) edge) =>
            edge.Sign * (x[edge.Variable] - (edge.Sign > 0 ? Inner.Upper : Inner.Lower)[edge.Variable]);
    }

    private Matrix Reduce(SparseMatrix hessian) => hessian.ToDense(symmetric: true).Along(Moves);

    /// <summary>A row keeps an entry only for the variables that can change it.</summary>
    private Derivatives Reduce(Derivatives slopes)
    {
        var (jacobian, units) = (slopes.Jacobian, Matrix.Identity(Inner.Rows));
        var (starts, entries) = (new List<int> { 0 }, new List<(int Column, double Slope, double Error)>());
        foreach (var row in kept)
        {
            var used = jacobian.Columns[jacobian.RowStarts[row]..jacobian.RowStarts[row + 1]];
            var errors = slopes.ErrorOf(units.Row(row).ToArray());
            entries.AddRange(Enumerable.Range(0, Size).Where(k => used.Any(j => Moves[k, j] != 0))
                .Select(k => (k, jacobian.RowTimes(row, Moves.Row(k)), used.Sum(j => Math.Abs(Moves[k, j]) * errors[j]))));
            starts.Add(entries.Count);
        }

        foreach (var (variable, sign) in edges)
        {
            entries.AddRange(SlopesOf(variable).Select((slope, k) => (k, sign * slope, 0.0)));
            starts.Add(entries.Count);
        }

        return slopes with
        {
            Jacobian = new(
                Size, [.. starts], [.. entries.Select(entry => entry.Column)], [.. entries.Select(entry => entry.Slope)]),
            Noise = ByRow(slopes.Noise, _ => Vectors.Epsilon),
            Errors = slopes.Errors is null ? null : [.. entries.Select(entry => entry.Error)],
            Infinite = [.. Enumerable.Range(0, Size).Where(k => slopes.Infinite.Any(j => Moves[k, j] != 0))],
        };
    }
}
