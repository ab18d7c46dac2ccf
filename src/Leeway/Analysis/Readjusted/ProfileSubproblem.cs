using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Readjusted;

/// <summary>Where a <see cref="ProfileSubproblem"/> ended.</summary>
/// <param name="Point">The last design, acceptable or not; null if none could be evaluated.</param>
/// <param name="Obstacle">What stops it; <see cref="Limit.Unknown"/> unless it was shown to be the furthest in its
/// region.</param>
/// <param name="IsOnRegionEdge">Whether it rests on an edge of the region that is not a bound.</param>
internal sealed record ProfileSolution(Point? Point, Obstacle Obstacle, bool IsOnRegionEdge);

/// <summary>
/// Moves a target as far as it goes within a region, with the loss as one more constraint, in the last row. One solve replaces
/// the root search over re-optimisations that a profile would need. Variables count units from the optimum.
/// </summary>
internal sealed class ProfileSubproblem : AuxiliaryProblem
{
    /// <summary>An end takes about ten points; one that takes this many is degenerate, and more would gain little.</summary>
    private const int Allowance = 80;

    /// <summary>A limit whose scaled multiplier is less than this is not what ends the range.</summary>
    private const double Slight = 1e-5;

    private readonly ProfileContext context;
    private readonly ProfileTarget target;
    private readonly (double[] Low, double[] High) region;
    private readonly double[] origin;
    private readonly double[] units;

    public ProfileSubproblem(
        ProfileContext context, NumericProblem inner, ProfileTarget target, (double[] Low, double[] High) region)
        : base(inner, Allowance, context.MaySpend)
    {
        (this.context, this.target, this.region, origin, units) =
            (context, target, region, context.Optimum.Point.X, context.Units);
        (Lower, Upper) = (InUnits(region.Low), InUnits(region.High));
        IsEquality = [.. inner.IsEquality.Select((isEquality, row) => isEquality && row != target.Row), false];
    }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality { get; }

    /// <summary>For each row of the inner problem, how far inside its limit to stay; null for not at all.</summary>
    public double[]? Margins { get; init; }

    /// <summary>The furthest acceptable design that the search passed through.</summary>
    public Point? FurthestSeen { get; private set; }

    private int LossRow => Rows - 1;

    public ProfileSolution Solve(double[] start)
    {
        var candidate = Search(Clamp(InUnits(start)), Vectors.Filled(Size, 1));
        var (point, found) = (candidate.Outcome.Point.Source, candidate.Verdict.Optimum);
        var isOnRegionEdge = point is not null && point.X.Where((x, j) =>
            (x <= region.Low[j] && x > Inner.Lower[j]) || (x >= region.High[j] && x < Inner.Upper[j])).Any();
        if (point is not null && IsOnOwnBound(point) && context.Accepts(point, target))
        {
            return new(point, new(Limit.Bound), false);
        }

        return found is null || point is null
            ? new(point, new(LastFailure is null ? Limit.Unknown : Limit.Failure), isOnRegionEdge)
            : new(point, ObstacleOf(found),
                isOnRegionEdge && found.BoundMultipliers.Where((_, j) => IsOffBounds(point, j)).Any(Holds));

        static bool Holds(double multiplier) => Math.Abs(multiplier) > Vectors.Epsilon;
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (point.Source is not { } source || DifferentiateInner(source, context.Optimum.Scales, effort) is not { } slopes)
        {
            return null;
        }

        var jacobian = new JacobianBuilder(slopes);
        for (var row = 0; row < Rows; row++)
        {
            var (from, factor) = SourceOf(row);
            var isVariable = row == 0 && target.Row == 0;
            if (isVariable)
            {
                jacobian.Add(target.Variable, -target.Sign * units[target.Variable] / target.Unit);
            }
            else if (factor != 0)
            {
                jacobian.AddFrom(from, factor, units);
            }

            jacobian.EndRow(Math.Abs(point.Values[row]) + (isVariable ? Math.Abs(source.X[target.Variable]) / target.Unit : 0));
        }

        return jacobian.Finish(Size);
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var innerWeights = new double[Inner.Rows];
        for (var row = 0; row < Rows; row++)
        {
            var (from, factor) = SourceOf(row);
            innerWeights[from] += factor * weights[row];
        }

        var hessian = Inner.Hessian(point.Source ?? context.Optimum.Point, innerWeights);
        var entries = new double[hessian.Entries.Length];
        for (var i = 0; i < Size; i++)
        {
            for (var k = hessian.RowStarts[i]; k < hessian.RowStarts[i + 1]; k++)
            {
                entries[k] = hessian.Entries[k] * units[i] * units[hessian.Columns[k]];
            }
        }

        return new(Size, hessian.RowStarts, hessian.Columns, entries);
    }

    protected override Point PointAt(double[] design)
    {
        // Rounding must not leave a variable a hair short of the edge that it has reached.
        double[] x = [.. design.Select((u, j) =>
            u <= Lower[j] ? region.Low[j] : u >= Upper[j] ? region.High[j] : origin[j] + (u * units[j]))];
        var source = EvaluateInner([x])[0];
        if (source.Failure is { } reason)
        {
            return Point.FailedAt(design, reason);
        }

        double[] values = new double[Rows], allowed = [.. context.Strict(source), 0];
        for (var row = 1; row < LossRow; row++)
        {
            values[row] = row == target.Row ? -1 : source.Values[row] + (Margins?[row] ?? 0);
        }

        // The offset keeps the objective away from 0, where a search would demand far more digits.
        values[0] = -1 - (target.Progress(source) / target.Unit);
        (values[LossRow], allowed[LossRow]) = context.Acceptance.Loss is { } loss
            ? (source.Objective - context.Optimum.Point.Objective - loss + context.LossMargin, context.LossMargin / 2)
            : (-1, Slight);
        var isFurther = FurthestSeen is null || target.Progress(source) > target.Progress(FurthestSeen);
        FurthestSeen = isFurther && context.Accepts(source, target) ? source : FurthestSeen;
        return new(design, values, allowed) { Source = source };
    }

    /// <summary>The inner row that a row is a multiple of; the factor is 0 if there is none.</summary>
    private (int Row, double Factor) SourceOf(int row) =>
        row == 0 ? (target.Row, target.Row > 0 ? -target.Sign / target.Unit : 0)
        : row == LossRow ? (0, context.Acceptance.Loss is null ? 0 : 1)
        : (row, row == target.Row ? 0 : 1);

    private double[] InUnits(double[] x) => [.. x.Select((value, j) => (value - origin[j]) / units[j])];

    private bool IsOnOwnBound(Point point) =>
        target.Row == 0 && point.X[target.Variable] == (target.Sign > 0 ? Inner.Upper : Inner.Lower)[target.Variable];

    private bool IsOffBounds(Point point, int j) => point.X[j] > Inner.Lower[j] && point.X[j] < Inner.Upper[j];

    /// <summary>The loss if it has a multiplier, or else the constraint with the largest scaled multiplier.</summary>
    private Obstacle ObstacleOf(Optimum found)
    {
        var slight = Math.Max(Slight, context.Accuracy.Precision);
        if (found.Multipliers[LossRow] * context.Acceptance.Loss > slight * Math.Min(1, Math.Abs(found.Point.Objective + 1)))
        {
            return new(Limit.Loss);
        }

        var (multiplier, hardest) = Enumerable.Range(1, LossRow - 1)
            .Select(row => (Math.Abs(found.Multipliers[row]) * found.Derivatives.Variation(row, found.Scales), row))
            .DefaultIfEmpty().Max();
        if (!(multiplier > 0))
        {
            return new(found.AtBound.Any(side => side != 0) ? Limit.Bound : Limit.Unknown);
        }

        // Where a constraint's gradient vanishes, as at the apex of a cone, the KKT conditions show nothing.
        var curvature = Vectors.Largest(Hessian(found.Point, Matrix.Identity(Rows).Row(hardest).ToArray()).Entries);
        var slope = found.Derivatives.Variation(hardest, Vectors.Filled(Size, 1));
        return slope < slight * curvature && double.IsFinite(curvature) ? new(Limit.Unknown) : new(Limit.Constraint, hardest);
    }
}
