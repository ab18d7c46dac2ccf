using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>
/// The box of greatest weighted volume that meets the criterion of each scenario and stays within a frame. The unknowns are
/// each centre and half-width, in units, so a scenario is linear in them. The rows are the scenarios, then the frame's sides.
/// </summary>
internal sealed class LargestBox : AuxiliaryProblem
{
    /// <summary>In units. A box as thin as this is rounding error, and stands for none.</summary>
    private const double LeastWidth = 1e-9;

    /// <summary>One sizing on a surrogate keeps this share of each width, since a search cannot grow a sliver again.</summary>
    private const double MostShrink = 0.01;

    /// <summary>A width can double with each step, so this allows for any scale with plenty to spare.</summary>
    private const int Allowance = 120;

    /// <summary>A side within this share of the width from the frame lies on it.</summary>
    private const double OnFrame = 1e-7;

    private readonly BoxSpecification spec;
    private readonly Hyperbox frame;
    private readonly Hyperbox start;
    private readonly IReadOnlyList<Scenario> scenarios;
    private readonly double[] margins;
    private readonly (int Variable, bool IsWidth)[] unknowns;
    private readonly List<int>[] unknownsOf;
    private readonly (int Variable, int Sign)[] sides;
    private (double[] Design, Point[] Points) latest = ([], []);

    public LargestBox(
        BoxSpecification spec, NumericProblem inner, Hyperbox frame, Hyperbox start, IReadOnlyList<Scenario> scenarios)
        : base(inner, Allowance)
    {
        (this.spec, this.frame, this.start, this.scenarios) = (spec, frame, start, scenarios);
        margins = [.. scenarios.Select(scenario => spec.Margin(scenario.Criterion, start))];
        var movable = Enumerable.Range(0, spec.Size).Where(j => frame.High[j] - frame.Low[j] > 2 * (spec.Fixed[j] ?? 0))
            .ToList();
        var sized = movable.FindAll(j => spec.Fixed[j] is null);
        unknowns = [.. movable.Select(j => (j, false)), .. sized.Select(j => (j, true))];
        unknownsOf = [.. Enumerable.Range(0, spec.Size)
            .Select(j => Enumerable.Range(0, unknowns.Length).Where(i => unknowns[i].Variable == j).ToList())];
        sides = [.. sized.SelectMany(j => new[] { (j, -1), (j, 1) })];
        var (shrink, widths) = (spec.Optimum.Problem.IsCheap ? 0 : MostShrink, start.HalfWidths);
        Lower = [.. unknowns.Select(unknown => unknown is (var j, false)
            ? InUnits(frame.Low[j] + (spec.Fixed[j] ?? 0), j)
            : Math.Max(LeastWidth, shrink * widths[unknown.Variable] / spec.Units[unknown.Variable]))];
        Upper = [.. unknowns.Select(unknown => unknown is (var j, false)
            ? InUnits(frame.High[j] - (spec.Fixed[j] ?? 0), j) : double.PositiveInfinity)];
        IsEquality = new bool[1 + scenarios.Count + sides.Length];
    }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality { get; }

    public override bool HasObjective => sides.Length > 0;

    /// <summary>The box that the search ended on, and whether it was shown to be the largest.</summary>
    public (Hyperbox Box, Status Status) Solve()
    {
        var (centre, widths) = (start.Centre, start.HalfWidths);
        double[] first = [.. unknowns.Select(unknown =>
            unknown is (var j, false) ? InUnits(centre[j], j) : widths[unknown.Variable] / spec.Units[unknown.Variable])];
        var candidate = Search(Clamp(first), [.. first.Select((value, i) => unknowns[i].IsWidth ? value : 1)]);
        var status = HasObjective || candidate.Verdict.Status != Status.Feasible ? candidate.Verdict.Status : Status.Optimal;
        return (BoxOf(candidate.Outcome.Point.X, snaps: true), status);
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        var (jacobian, noise, points) = (new Matrix(Rows, Size), new double[Rows], PointsAt(point.X));
        for (var i = 0; i < Size; i++)
        {
            jacobian[0, i] = unknowns[i].IsWidth ? -spec.Weights[unknowns[i].Variable] / point.X[i] : 0;
        }

        noise[0] = Vectors.Epsilon * (Math.Abs(point.Objective) + spec.Weights.Sum());
        foreach (var (w, (criterion, position)) in scenarios.Index())
        {
            if (ModelOf(w).Differentiate(points[w], spec.Optimum.Scales, effort) is not { } slopes)
            {
                return null;
            }

            var gradient = slopes.Jacobian.DenseRow(criterion.Row);
            for (var i = 0; i < Size; i++)
            {
                jacobian[1 + w, i] = criterion.Sign * gradient[unknowns[i].Variable] * Rate(i, position);
            }

            noise[1 + w] = slopes.Noise[criterion.Row];
        }

        foreach (var (s, (j, sign)) in sides.Index())
        {
            var (row, centre, width) = (1 + scenarios.Count + s, unknownsOf[j][0], unknownsOf[j][1]);
            (jacobian[row, centre], jacobian[row, width]) = (sign, 1);
            noise[row] = Vectors.Epsilon * (Math.Abs(point.X[centre]) + point.X[width]);
        }

        return new(SparseMatrix.FromDense(jacobian), noise);
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var (hessian, points) = (new Matrix(Size, Size), PointsAt(point.X));
        for (var i = 0; i < Size; i++)
        {
            hessian[i, i] = unknowns[i].IsWidth
                ? weights[0] * spec.Weights[unknowns[i].Variable] / (point.X[i] * point.X[i])
                : 0;
        }

        foreach (var (w, (criterion, position)) in scenarios.Index().Where(entry => weights[1 + entry.Index] != 0))
        {
            var rowWeights = new double[Inner.Rows];
            rowWeights[criterion.Row] = criterion.Sign * weights[1 + w];
            Add(hessian, ModelOf(w).Hessian(points[w], rowWeights), position);
        }

        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    protected override Point PointAt(double[] design)
    {
        var points = PointsAt(design);
        if (Array.Find(points, point => point.Failed)?.Failure is { } reason)
        {
            return Point.FailedAt(design, reason);
        }

        var volume = unknowns.Select((unknown, i) => unknown.IsWidth ? spec.Weights[unknown.Variable] * Math.Log(design[i]) : 0)
            .Sum();
        var beyond =
            sides.Select(side => design[unknownsOf[side.Variable][1]] + (side.Sign * (design[unknownsOf[side.Variable][0]]
            - InUnits((side.Sign > 0 ? frame.High : frame.Low)[side.Variable], side.Variable))));
        return new(
            design,
            [-volume, .. scenarios.Select((scenario, w) => scenario.Criterion.Excess(points[w]) + margins[w]), .. beyond],
            [0, .. margins.Select(margin => margin / 10),
                .. sides.Select(side => OnFrame * design[unknownsOf[side.Variable][1]])]);
    }

    private void Add(Matrix sum, SparseMatrix lower, double[] position)
    {
        for (var row = 0; row < lower.Rows; row++)
        {
            for (var k = lower.RowStarts[row]; k < lower.RowStarts[row + 1]; k++)
            {
                var column = lower.Columns[k];
                foreach (var a in unknownsOf[row])
                {
                    foreach (var b in unknownsOf[column])
                    {
                        var entry = lower.Entries[k] * Rate(a, position) * Rate(b, position);
                        sum[a, b] += entry;
                        sum[b, a] += column == row ? 0 : entry;
                    }
                }
            }
        }
    }

    /// <summary>How fast an unknown moves its variable at a position.</summary>
    private double Rate(int unknown, double[] position) =>
        spec.Units[unknowns[unknown].Variable] * (unknowns[unknown].IsWidth ? position[unknowns[unknown].Variable] : 1);

    private NumericProblem ModelOf(int scenario) => scenarios[scenario].Model ?? Inner;

    private double InUnits(double value, int j) => (value - spec.Optimum.Point.X[j]) / spec.Units[j];

    private Point[] PointsAt(double[] design)
    {
        if (!design.AsSpan().SequenceEqual(latest.Design) || latest.Points.Length != scenarios.Count)
        {
            var box = BoxOf(design, snaps: false);
            var common = EvaluateInner([.. scenarios.Select(scenario => box.At(scenario.Position))]);
            latest = (design, [.. scenarios.Zip(common, (scenario, point) => scenario.Model?.Evaluate(point.X) ?? point)]);
        }

        return latest.Points;
    }

    private Hyperbox BoxOf(double[] design, bool snaps)
    {
        // The model may fail a hair beyond the frame, so rounding must not carry a side past it.
        var box = new Hyperbox([.. frame.Low], [.. frame.High]);
        foreach (var j in Enumerable.Range(0, spec.Size).Where(j => unknownsOf[j].Count > 0))
        {
            var centre = spec.Optimum.Point.X[j] + (design[unknownsOf[j][0]] * spec.Units[j]);
            var width = spec.Fixed[j] ?? (design[unknownsOf[j][1]] * spec.Units[j]);
            var near = snaps && spec.Fixed[j] is null ? OnFrame * width : 0;
            box.Low[j] = centre - width < frame.Low[j] + near ? frame.Low[j] : centre - width;
            box.High[j] = centre + width > frame.High[j] - near ? frame.High[j] : centre + width;
        }

        return box;
    }
}
