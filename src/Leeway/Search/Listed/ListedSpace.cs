using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>
/// The user's problem as combinations of listed values, each with its continuous variables. Every design on the lists is
/// evaluated here, and the best of each combination is kept, so no strategy can lose one or pay for it twice.
/// </summary>
internal sealed class ListedSpace
{
    /// <summary>How many of the best combinations are ranked: the design and its runners-up.</summary>
    public const int MostRanked = 6;

    /// <summary>The share of the objective that counts as a gain: rounding alone, or the accuracy of a local solve.</summary>
    private const double ExactGain = 1e-10, SolvedGain = 1e-7, ModelledGain = 1e-6;

    /// <summary>A design may gain this share of the objective by leaning on the constraints' tolerances.</summary>
    private const double BorrowedGain = 1e-4;

    /// <summary>A continuous variable below this share of its start is as good as 0.</summary>
    private const double Off = 1e-4;

    private Dictionary<double[], ListedDesign> known = new(ExactVector.Comparer);
    private Dictionary<(int Variable, double Position), ListedDesign> bestWith = [];
    private List<ListedDesign> ranked = [];
    private readonly Loss loss;

    public ListedSpace(Evaluator evaluator, Loss loss)
    {
        this.loss = loss;
        (Evaluator, Stated) = (evaluator, FreeVariables.Of(evaluator.Problem));
        Variables = [.. Problem.Listed];
        Start = [.. Variables.Select(variable => variable.NearestTo(Stated.Inputs(Stated.Start)))];
        Everything = [.. Variables.Zip(Start, Alternatives.All)];
        Continuous = Array.FindAll(Stated.Columns, column => !Problem.ListedColumns.Contains(column));
        AtStart = Over([.. Everything.Zip(Start, (open, position) => open.Just(position))]);
        Bounds = new(this);
        Solver = new(this);
    }

    public Evaluator Evaluator { get; }

    public CompiledProblem Problem => Evaluator.Problem;

    /// <summary>Every variable that is not held, as if it were continuous.</summary>
    public FreeVariables Stated { get; }

    public ListedVariable[] Variables { get; }

    public double[] Start { get; }

    public Alternatives[] Everything { get; }

    /// <summary>The columns of the continuous variables that are free.</summary>
    public int[] Continuous { get; }

    /// <summary>The space of the start's combination. What does not depend on the combination is read from it.</summary>
    public DesignSpace AtStart { get; }

    public FormulaBounds Bounds { get; }

    public ContinuousSolver Solver { get; }

    /// <summary>Null until a design has been evaluated.</summary>
    public ListedDesign? Best { get; private set; }

    /// <summary>The best feasible combinations, in order.</summary>
    public IReadOnlyList<ListedDesign> Ranked => ranked;

    /// <summary>Each design that was the best so far, with the number of evaluations by then.</summary>
    public List<(int Evaluations, ListedDesign Design)> Progress { get; } = [];

    public IReadOnlyCollection<ListedDesign> Tried => known.Values;

    /// <summary>The size in which each row's violation is counted: its limit at the first design, or else its value.</summary>
    public double[] RowSizes { get; private set; } = [];

    /// <summary>
    /// How much worse than the best design an acceptable one may be; null without a feasible design or an objective.
    /// </summary>
    public double? AllowedLoss => !AtStart.HasObjective || Best is not { IsFeasible: true } ? null
        : loss.IsPercent ? loss.Amount / 100 * Math.Abs(Best.Objective)
        : loss.Amount;

    private double LeastGain => Continuous.Length == 0 ? ExactGain : AtStart.IsCheap ? SolvedGain : ModelledGain;

    public static double CountOf(Alternatives[] region) => region.Aggregate(1.0, (count, open) => count * open.Count);

    /// <summary>Only an objective below this beats a design.</summary>
    public double CutoffOf(ListedDesign? design) => design is not { IsFeasible: true } ? double.PositiveInfinity
        : !AtStart.HasObjective || design.IsUnbounded ? double.NegativeInfinity
        : design.Objective - (LeastGain * Math.Abs(design.Objective));

    public bool Beats(ListedDesign design, ListedDesign? other) => other is null
        || (design.IsFeasible ? design.Objective < CutoffOf(other) : design.Violation < (1 - ModelledGain) * other.Violation);

    /// <summary>Makes a design the best if it is as good as the best.</summary>
    public void Prefer(ListedDesign? design) => Best = design is null || Beats(Best!, design) ? Best : Known(design.Positions);

    public ListedDesign? Known(double[] positions) => known.GetValueOrDefault(positions);

    /// <summary>The best feasible design that has one variable at a position.</summary>
    public ListedDesign? BestWith(int variable, double position) => bestWith.GetValueOrDefault((variable, position));

    public double[] ContinuousOf(double[] inputs) => Array.ConvertAll(Continuous, column => inputs[column]);

    /// <summary>The variables and parameters of a design.</summary>
    public double[] InputsOf(double[] positions, double[] x)
    {
        var inputs = Stated.Inputs(Stated.Start);
        for (var k = 0; k < Variables.Length; k++)
        {
            Variables[k].Set(positions[k], inputs);
        }

        for (var j = 0; j < x.Length; j++)
        {
            inputs[Continuous[j]] = x[j];
        }

        return inputs;
    }

    /// <summary>The continuous problem in which each listed variable may lie anywhere between what is open to it.</summary>
    public DesignSpace Over(Alternatives[] region)
    {
        var inputs = InputsOf([.. region.Select(open => open.Only)], []);
        List<(int Column, Enclosure Range)> free =
        [
            .. Continuous.Select(column => (column, new Enclosure(Problem.Variables[column].Min, Problem.Variables[column].Max))),
            .. region.SelectMany(open => open.Variable.Columns.Zip(open.Ranges)).Where(entry => !entry.Second.IsPoint),
        ];
        free.Sort((first, second) => first.Column.CompareTo(second.Column));
        var space = DesignSpace.Over(Evaluator, new(
            inputs, [.. free.Select(entry => entry.Column)], [.. free.Select(entry => entry.Range.Low)],
            [.. free.Select(entry => entry.Range.High)]));
        space.ReportsBest = false;
        return space;
    }

    /// <summary>The space of a design's combination, which knows that design.</summary>
    public DesignSpace Around(ListedDesign design)
    {
        var space = design.Searched ?? Over(RegionOf(design.Positions));
        space.Adopt(design.Point.X, design.Snapshot);
        return space;
    }

    /// <summary>Evaluates combinations side by side, all with the same continuous variables.</summary>
    public ListedDesign[] Evaluate(IEnumerable<double[]> combinations, double[] x) =>
        Evaluate([.. combinations.Select(positions => (positions, x))]);

    public ListedDesign[] Evaluate((double[] Positions, double[] X)[] designs)
    {
        var inside = Array.ConvertAll(designs, design => AtStart.Clamp(design.X));
        Array.ForEach(inside, AtStart.Domain.Admit);
        var found = designs.Select((design, k) =>
            Known(design.Positions) is { } old && old.Point.X.SequenceEqual(inside[k]) ? old : null).ToArray();
        var fresh = Vectors.Where(found.Length, k => found[k] is null);
        ListedDesign Finish(int k, Snapshot snapshot)
        {
            var point = snapshot.Failure is { } reason
                ? Point.FailedAt(inside[k], reason)
                : AtStart.PointOf(inside[k], snapshot.Columns);
            var isWhole = Continuous.Length == 0;
            var design = DesignOf(designs[k].Positions, point, snapshot, point.Allowed);
            return design with { IsReadjusted = isWhole, IsConclusive = isWhole };
        }

        var evaluated = fresh.Length == 0 ? [] : Evaluator.Evaluate(
            Array.ConvertAll(fresh, k => InputsOf(designs[k].Positions, inside[k])),
            (index, snapshot) => Finish(fresh[index], snapshot), design => design.Point.Failure);
        foreach (var (k, design) in fresh.Zip(evaluated))
        {
            Record(found[k] = design);
        }

        return found!;
    }

    /// <summary>The best design of a combination, searching its continuous variables from x unless that has been done.</summary>
    public ListedDesign Readjust(double[] positions, double[] x)
    {
        if (Known(positions) is { IsReadjusted: true } done)
        {
            return done;
        }

        if (Continuous.Length == 0)
        {
            return Evaluate([positions], x)[0];
        }

        var space = Over(RegionOf(positions));
        var solved = Solver.SolveCombination(space, space.Clamp(x));

        // What another combination had switched off is at 0, where its slopes may vanish and hide the way to switch it on.
        double[] revived =
            [.. x.Zip(AtStart.Free.Start, (value, stated) => Math.Abs(value) < Off * Math.Abs(stated) ? stated : value)];
        if (solved is { Stop: null, Verdict.Status: Status.Infeasible or Status.Failed }
            && Bounds.FormOfCombinations == ConvexForm.None && !revived.SequenceEqual(x)
            && Solver.SolveCombination(space, space.Clamp(revived)) is var again)
        {
            solved = again.Verdict.Status is Status.Infeasible or Status.Failed ? solved with { Stop = again.Stop } : again;
        }

        if (solved.Stop is null || !solved.Verdict.Point.Failed)
        {
            Record(positions, space, solved);
        }

        return solved.Stop is null ? known[positions] : throw solved.Stop;
    }

    /// <summary>Keeps where a search ended in place of whatever was known of its combination, even if that was better.</summary>
    public void Overrule(double[] positions, DesignSpace space, ContinuousOutcome solved)
    {
        known.Remove(positions);
        List<ListedDesign> others = [.. known.Values];
        var steps = Progress.Count;
        (Best, known, bestWith, ranked) = (null, new(ExactVector.Comparer), [], []);
        Record(positions, space, solved);
        others.ForEach(Record);
        Progress.RemoveRange(steps, Progress.Count - steps);
        Progress.Add((Evaluator.Budget.Count, Best!));
    }

    /// <summary>Keeps where a search of a combination's continuous variables ended.</summary>
    private void Record(double[] positions, DesignSpace space, ContinuousOutcome solved)
    {
        var (point, status) = (solved.Verdict.Point, solved.Verdict.Status);
        var snapshot = point.Failed && !space.HasVisited(point)
            ? new([.. space.Free.Inputs(point.X), .. Vectors.Filled(Problem.ColumnCount - Problem.InputCount, double.NaN)])
            : space.SnapshotAt(point);
        Record(DesignOf(positions, point, snapshot, solved.Verdict.Tolerances) with
        {
            IsReadjusted = solved.Stop is null,
            IsConclusive = solved.IsConclusive,
            IsUnbounded = status == Status.Unbounded,
            Searched = space.IsCheap ? null : space,
        });
    }

    private Alternatives[] RegionOf(double[] positions) =>
        [.. Everything.Zip(positions, (open, position) => open.Just(position))];

    private ListedDesign DesignOf(double[] positions, Point point, Snapshot snapshot, double[] tolerances)
    {
        if (point.Failed)
        {
            return new(positions, point, snapshot, double.PositiveInfinity);
        }

        var limits = new double[AtStart.Rows];
        Problem.Limits.Evaluate(snapshot.Columns, limits.AsSpan(1));
        if (RowSizes.Length == 0)
        {
            RowSizes = [.. limits.Zip(point.Values, (limit, value) => Math.Abs(limit != 0 ? limit : value != 0 ? value : 1))];
        }

        var violation = Enumerable.Range(1, AtStart.Rows - 1).Where(row => AtStart.Excess(point, row) > tolerances[row])
            .Sum(row => AtStart.Excess(point, row) / RowSizes[row]);
        return new(positions, point, snapshot, violation) { Limits = limits };
    }

    /// <summary>Whether a design beats another of its combination, and an optimum by more than the tolerances explain.</summary>
    private bool Disproves(ListedDesign design, ListedDesign other) => other is { IsConclusive: true, IsFeasible: true }
        ? design.Objective < other.Objective - (BorrowedGain * Math.Abs(other.Objective))
        : Beats(design, other);

    private void Record(ListedDesign design)
    {
        var old = Known(design.Positions);
        if (old is not null && (design.IsReadjusted ? Disproves(old, design) : !Disproves(design, old)))
        {
            // A design that beats the end of a search shows that the search proved nothing.
            design = design.IsReadjusted ? old with { IsReadjusted = true } : old;
        }

        known[design.Positions] = design;
        if (Beats(design, Best) || ReferenceEquals(Best, old))
        {
            Best = design;
            Progress.Add((Evaluator.Budget.Count, design));
            Evaluator.Budget.Best = design.Point.Failed ? default : (AtStart.Stated(design.Point.Objective), design.IsFeasible);
        }

        if (design.IsFeasible)
        {
            ranked.RemoveAll(other => ReferenceEquals(other, old));
            ranked.Insert(ranked.Count(other => other.Objective <= design.Objective), design);
            ranked.RemoveRange(Math.Min(ranked.Count, MostRanked), Math.Max(0, ranked.Count - MostRanked));
            foreach (var key in design.Positions.Index()
                .Where(key => !(BestWith(key.Index, key.Item)?.Objective < design.Objective)))
            {
                bestWith[key] = design;
            }
        }
    }
}
