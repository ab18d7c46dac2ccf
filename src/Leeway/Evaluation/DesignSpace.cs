using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>
/// The user's problem as a numeric one, over the inputs that are free. It remembers every point, and the best of them.
/// Subclasses find the derivatives. Not for use from several threads at once.
/// </summary>
internal abstract class DesignSpace : NumericProblem
{
    /// <summary>A constraint with no tolerance of its own may be missed by this share of its limit, or of 1.</summary>
    private const double DefaultTolerance = 1e-6;

    /// <summary>Formulas are cheap to evaluate again, so their points are forgotten past about this many numbers.</summary>
    private const long MostRemembered = 4_000_000;

    /// <summary>Slopes found for scales within this factor of those asked for are good enough.</summary>
    private const double ScaleSlack = 100;

    private readonly Dictionary<double[], Visit> visits = new(ExactVector.Comparer);
    private List<int[]>? families;
    private double leastExcess;

    protected DesignSpace(Evaluator evaluator, Freedom freedom)
    {
        (Evaluator, Freedom, Blend) = (evaluator, freedom, Blend.Of(evaluator.Problem, freedom));
        IsEquality = [false, .. evaluator.Problem.Sides.Select(side => side.Relation == Relation.EqualTo)];
    }

    public Evaluator Evaluator { get; }

    public Freedom Freedom { get; }

    /// <summary>The region that mixtures allow; null without any.</summary>
    public Blend? Blend { get; }

    public override double[] Lower => Freedom.Lower;

    public override double[] Upper => Freedom.Upper;

    public override bool[] IsEquality { get; }

    public override bool HasObjective => Compiled.Goal != Goal.None;

    public override bool HasKinks => Compiled.Responses.HasKinks;

    public override IEnumerable<int[]> Families => families ??= Freedom.Families(Compiled.Variables);

    /// <summary>The feasible point with the best objective so far or, failing that, the least infeasible one.</summary>
    public Point? Best { get; private set; }

    /// <summary>Told of each design as it is evaluated.</summary>
    public Action<Point>? Watcher { get; set; }

    protected CompiledProblem Compiled => Evaluator.Problem;

    public static DesignSpace Over(Evaluator evaluator, Freedom freedom) =>
        evaluator.Graph.Needed.Length == 0 ? new FormulaSpace(evaluator, freedom) : new ModelSpace(evaluator, freedom);

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        if (IsExact && (long)visits.Count * (Size + Rows + Compiled.Responses.JacobianSparsity.Columns.Length) > MostRemembered)
        {
            visits.Clear();
        }

        var inside = designs.Select(Admit).ToArray();
        var fresh = Array.FindAll(inside, x => !visits.ContainsKey(x));
        fresh = fresh.Length > 1 ? [.. fresh.Distinct(ExactVector.Comparer)] : fresh;
        if (fresh.Length > 0)
        {
            Evaluator.Evaluate(Array.ConvertAll(fresh, Freedom.Inputs), (k, snapshot) => Remember(fresh[k], snapshot));
        }

        return Array.ConvertAll(inside, x => visits[x].Point);
    }

    public override Slopes? Differentiate(Point point, double[] scales, Effort effort)
    {
        var visit = VisitAt(point);
        var isGoodEnough = visit.Found is { } found && (IsExact || (found.Effort >= effort && AreAlike(found.Scales, scales)));
        if (!isGoodEnough && Differentiate(visit.Point, visit.Snapshot, scales, effort) is { } slopes)
        {
            visit.Found = (slopes, (double[])scales.Clone(), effort);
        }

        return visit.Found?.Slopes;
    }

    public override bool HasOwnTolerance(int row) => Compiled.Sides[row - 1].Tolerance is not null;

    /// <summary>
    /// How many times a change can be added to a design before it leaves the bounds or breaks a mixture's inequalities.
    /// </summary>
    public double Room(double[] design, double[] change) =>
        Math.Min(Freedom.Room(design, change), Blend?.Room(design, change) ?? double.PositiveInfinity);

    /// <summary>Row 0, or a change of it, in the sense in which the user stated the objective.</summary>
    public double? Stated(double objective) => Compiled.Goal switch
    {
        Goal.Minimize => objective,
        Goal.Maximize => 0 - objective,
        _ => null,
    };

    /// <summary>Whether a point is among those remembered.</summary>
    public bool HasVisited(Point point) => visits.ContainsKey(point.X);

    /// <summary>The variables, parameters and model outputs at a point.</summary>
    public Snapshot SnapshotAt(Point point) => VisitAt(point).Snapshot;

    protected abstract Slopes? Differentiate(Point point, Snapshot snapshot, double[] scales, Effort effort);

    protected void ForgetSlopes()
    {
        foreach (var visit in visits.Values)
        {
            visit.Found = null;
        }
    }

    /// <summary>
    /// The formulas' own second derivatives, by all the columns. Infinite ones, which no step can use, are left out.
    /// </summary>
    protected SparseMatrix FormulaHessian(Point point, double[] weights)
    {
        var (pattern, columns) = (Compiled.Responses.HessianSparsity, SnapshotAt(point).Columns);
        var entries = new double[pattern.Columns.Length];
        Compiled.Responses.Hessian(columns, weights, entries);
        foreach (ref var entry in entries.AsSpan())
        {
            entry = double.IsFinite(entry) ? entry : 0;
        }

        return new(columns.Length, pattern.RowStarts, pattern.Columns, entries);
    }

    private static bool AreAlike(double[] first, double[] second) =>
        first.Zip(second).All(pair => pair.First < ScaleSlack * pair.Second && pair.Second < ScaleSlack * pair.First);

    private double[] Admit(double[] design)
    {
        var inside = Clamp(design);
        Blend?.Admit(inside);
        return inside;
    }

    private Visit VisitAt(Point point)
    {
        if (!visits.TryGetValue(point.X, out var visit))
        {
            visit = IsExact ? visits[point.X] = new(point, new(Freedom.Inputs(point.X))) : visits[Evaluate(point.X).X];
        }

        return visit;
    }

    private Point Remember(double[] x, Snapshot snapshot)
    {
        var point = snapshot.Failure is { } reason ? Point.FailedAt(x, reason) : PointOf(x, snapshot.Columns);
        visits[x] = new(point, snapshot);
        Watcher?.Invoke(point);
        if (!point.Failed)
        {
            Rank(point);
        }

        return point;
    }

    /// <summary>The rows at these columns. Nothing is remembered, so they may come from unconverged solutions.</summary>
    public Point PointOf(double[] x, double[] columns)
    {
        var (values, allowed) = (new double[Rows], new double[Rows]);
        Compiled.Responses.Evaluate(columns, values);
        if (!Vectors.AreFinite(values))
        {
            var row = Array.FindIndex(values, value => !double.IsFinite(value));
            var name = row == 0
                ? "the objective"
                : $"constraint '{Compiled.ConstraintNames[Compiled.Sides[row - 1].Constraint]}'";
            return Point.FailedAt(x, $"{name} is {(double.IsNaN(values[row]) ? "undefined" : "infinite")}");
        }

        Compiled.Limits.Evaluate(columns, allowed.AsSpan(1));
        for (var row = 1; row < Rows; row++)
        {
            allowed[row] = Compiled.Sides[row - 1].Tolerance ?? (DefaultTolerance * Math.Max(1, Math.Abs(allowed[row])));
        }

        return new(x, values, allowed);
    }

    private void Rank(Point point)
    {
        var excess = 0.0;
        for (var row = 1; row < Rows; row++)
        {
            excess += Math.Max(0, (Excess(point, row) / point.Allowed[row]) - 1);
        }

        if (Best is null || excess < leastExcess || (excess == leastExcess && point.Objective < Best.Objective))
        {
            (Best, leastExcess) = (point, excess);
            Evaluator.Ledger.Best = (Stated(point.Objective), excess == 0);
        }
    }

    private sealed class Visit(Point point, Snapshot snapshot)
    {
        public Point Point { get; } = point;

        public Snapshot Snapshot { get; } = snapshot;

        public (Slopes Slopes, double[] Scales, Effort Effort)? Found { get; set; }
    }
}
