using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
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

    /// <summary>But a small fixed limit, such as a leak of 2e-8, may be missed by at most this share of itself.</summary>
    private const double MostTolerance = 1e-4;

    /// <summary>Formulas are cheap to evaluate again, so their points are forgotten past about this many numbers.</summary>
    private const long MostRemembered = 4_000_000;

    /// <summary>Slopes found for scales within this factor of those asked for are good enough.</summary>
    private const double ScaleSlack = 100;

    private readonly Dictionary<double[], Visit> visits = new(ExactVector.Comparer);
    private List<int[]>? families;
    private Point? best;
    private double leastExcess;

    protected DesignSpace(Evaluator evaluator, FreeVariables free)
    {
        (Evaluator, Free, Domain) = (evaluator, free, MixturePolytope.Of(evaluator.Problem, free));
        IsEquality = [false, .. evaluator.Problem.Sides.Select(side => side.Relation == Relation.EqualTo)];
    }

    public Evaluator Evaluator { get; }

    public FreeVariables Free { get; }

    public override Domain Domain { get; }

    public override double[] Lower => Free.Lower;

    public override double[] Upper => Free.Upper;

    public override bool[] IsEquality { get; }

    public override bool HasObjective => Compiled.Goal != Goal.None;

    public override IEnumerable<int[]> Families => families ??= Free.Families(Compiled.Variables);

    public override bool IsNonNegative => Compiled.IsNonNegative;

    public override FitResiduals? Fit =>
        Compiled.Fit is { Terms: var terms } && FitResiduals.Suit(Size, terms.Rows) ? new(this, terms) : null;

    public override Point? Best => best;

    public Labels Labels => field ??= new(
        Array.ConvertAll(Free.Columns, column => Compiled.InputName(column)),
        ["objective", .. Compiled.Sides.Select(side => Compiled.ConstraintNames[side.Constraint])]);

    /// <summary>Told of each design as it is evaluated.</summary>
    public Action<Point>? Watcher { get; set; }

    /// <summary>Whether its best point is the run's, which that of a relaxation or of one combination of values is not.</summary>
    public bool ReportsBest { get; set; } = true;

    /// <summary>The size of the first objective that was not 0.</summary>
    protected double FirstSize { get; private set; }

    protected CompiledProblem Compiled => Evaluator.Problem;

    public static DesignSpace Over(Evaluator evaluator, FreeVariables free) =>
        evaluator.Graph.Needed.Length == 0 ? new FormulaSpace(evaluator, free) : new ModelSpace(evaluator, free);

    public override bool SeemsBroken => Evaluator.Graph.NeededModels.Any(model => model.Use.Model.SeemsBroken);

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        if (IsCheap && (long)visits.Count * (Size + Rows + Compiled.Responses.JacobianSparsity.Columns.Length) > MostRemembered)
        {
            visits.Clear();
        }

        var inside = designs.Select(Admit).ToArray();
        var fresh = Array.FindAll(inside, x => !visits.ContainsKey(x));
        fresh = fresh.Length > 1 ? [.. fresh.Distinct(ExactVector.Comparer)] : fresh;
        if (fresh.Length > 0)
        {
            Evaluator.Evaluate(
                Array.ConvertAll(fresh, Free.Inputs), (k, snapshot) => Remember(fresh[k], snapshot), point => point.Failure);
        }

        return Array.ConvertAll(inside, x => visits[x].Point);
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        var visit = VisitAt(point);
        var isGoodEnough =
            visit.Found is { } found && (HasExactDerivatives || (found.Effort >= effort && AreAlike(found.Scales, scales)));
        if (!isGoodEnough && Differentiate(visit.Point, visit.Snapshot, scales, effort) is { } slopes)
        {
            visit.Found = (slopes, (double[])scales.Clone(), effort);
        }

        return visit.Found?.Slopes;
    }

    public override void ThrowIfCancelled()
    {
        if (Evaluator.Budget.Cancellation.IsCancellationRequested)
        {
            throw EvaluationBudget.Cancelled();
        }
    }

    public override Point? BestWithin(double[] tolerances) => visits.Values.Select(visit => visit.Point).Prepend(best)
        .Where(point => point is { Failed: false }).OfType<Point>().OrderBy(point => point.Objective)
        .FirstOrDefault(point => Tolerances.Worst(this, point, Tolerances.Strict(this, point, tolerances)) is null);

    public override bool HasOwnTolerance(int row) => Compiled.Sides[row - 1].Tolerance is not null;

    /// <summary>
    /// How many times a change can be added to a design before it leaves the bounds or the domain.
    /// </summary>
    public double Room(double[] design, double[] change) =>
        Math.Min(Free.Room(design, change), Domain.Room(design, change));

    /// <summary>Row 0, or a change of it, in the sense in which the user stated the objective.</summary>
    public double? Stated(double objective) => Compiled.Goal switch
    {
        Goal.Minimize => objective,
        Goal.Maximize => 0 - objective,
        _ => null,
    };

    /// <summary>Every variable by name, the held ones too.</summary>
    public IReadOnlyDictionary<string, double> VariablesAt(Point point) =>
        Named.Of(Compiled.Variables.Select(variable => variable.Name).Zip(Free.Inputs(point.X)));

    /// <summary>For each variable, the distance between the values that can reach a model near a design; 0 if any can.</summary>
    public virtual double[] Spacings(double[] design) => new double[Size];

    /// <summary>The point for a design that another space over the same evaluator has evaluated.</summary>
    public Point Adopt(double[] design, Snapshot snapshot) =>
        visits.TryGetValue(design, out var visit) ? visit.Point : Remember(design, snapshot);

    /// <summary>Whether a point is among those remembered.</summary>
    public bool HasVisited(Point point) => visits.ContainsKey(point.X);

    /// <summary>The variables, parameters and model outputs at a point.</summary>
    public Snapshot SnapshotAt(Point point) => VisitAt(point).Snapshot;

    /// <summary>The derivatives of other formulas of the same columns, at a point that has been differentiated.</summary>
    public abstract Derivatives SlopesOf(IRowFunction formulas, Point point, double[] scales);

    protected abstract Derivatives? Differentiate(Point point, Snapshot snapshot, double[] scales, Effort effort);

    /// <summary>The design that is evaluated in place of the one asked for.</summary>
    protected virtual double[] Admit(double[] design)
    {
        var inside = Clamp(design);
        Domain.Admit(inside);
        return inside;
    }

    /// <summary>Remembers a design that was evaluated for another purpose, such as a difference, if it may be the best.</summary>
    protected void Consider(double[] x, double[] columns)
    {
        if (!visits.ContainsKey(x) && PointOf(x, columns) is { Failed: false } point
            && (leastExcess > 0 || point.Objective < best?.Objective) && Tolerances.Worst(this, point, point.Allowed) is null)
        {
            visits[x] = new(point, new(columns));
            Rank(point);
        }
    }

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

    private Visit VisitAt(Point point)
    {
        if (!visits.TryGetValue(point.X, out var visit))
        {
            visit = IsCheap ? visits[point.X] = new(point, new(Free.Inputs(point.X))) : visits[Evaluate(point.X).X];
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
            var (limit, usual) = (Math.Abs(allowed[row]), DefaultTolerance * Math.Max(1, Math.Abs(allowed[row])));
            allowed[row] = Compiled.Sides[row - 1].Tolerance
                ?? (limit > 0 && MostTolerance * limit < usual && IsFixedInequality(row) ? MostTolerance * limit : usual);
        }

        return new(x, values, allowed);
    }

    /// <summary>Whether a row is an inequality whose limit is made of numbers and parameters alone.</summary>
    private bool IsFixedInequality(int row) => !IsEquality[row] && Compiled.Limits.JacobianSparsity is var pattern
        && Array.TrueForAll(
            pattern.Columns[pattern.RowStarts[row - 1]..pattern.RowStarts[row]],
            column => column >= Compiled.Variables.Count && column < Compiled.InputCount);

    private void Rank(Point point)
    {
        FirstSize = FirstSize > 0 ? FirstSize : Math.Abs(point.Objective);
        var excess = 0.0;
        for (var row = 1; row < Rows; row++)
        {
            excess += Math.Max(0, (Excess(point, row) / point.Allowed[row]) - 1);
        }

        if (Best is null || excess < leastExcess || (excess == leastExcess && point.Objective < Best.Objective))
        {
            (best, leastExcess) = (point, excess);
            Evaluator.Budget.Best = ReportsBest ? (Stated(point.Objective), excess == 0) : Evaluator.Budget.Best;
        }
    }

    private sealed class Visit(Point point, Snapshot snapshot)
    {
        public Point Point { get; } = point;

        public Snapshot Snapshot { get; } = snapshot;

        public (Derivatives Slopes, double[] Scales, Effort Effort)? Found { get; set; }
    }
}
