using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods.Sqp;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Analysis.Scatter;

/// <summary>
/// The worst value of each row within the tolerances about one design. It tries the corner to which each row's slopes point,
/// the scenarios that were worst before, and seeded ones, and then climbs from the worst of those. So the cost grows with the
/// rows and not with the corners, and a worst case inside the tolerances is found.
/// </summary>
internal sealed class WorstCases
{
    /// <summary>Seeded scenarios, and more for each tolerance: for formulas, and for a model.</summary>
    private const int CheapSamples = 200, CheapSamplesEach = 20, CostlySamples = 4, CostlySamplesEach = 1;

    /// <summary>A row of formulas that is near its limit is climbed from this many of its worst scenarios.</summary>
    private const int CheapClimbs = 5;

    /// <summary>A row is near its limit if it comes within this share of its own variation.</summary>
    private const double NearShare = 0.5;

    /// <summary>Beyond this many rows, even those of formulas are climbed only if they are near their limits.</summary>
    private const int ManyRows = 100;

    private readonly ScatterFrame frame;
    private readonly DesignSpace space;

    /// <summary>The values whose tolerances have a width.</summary>
    private readonly int[] moving;
    private readonly double[] widths;
    private readonly List<Point> points = [];
    private Derivatives? slopes;

    public WorstCases(Evaluator evaluator, ScatterFrame frame)
    {
        (this.frame, moving) = (frame, Array.FindAll(frame.Scatter.Tolerances, k => frame.Widths[k] > 0));
        double[] Ends(int sign) => frame.Inputs([.. frame.Widths.Select((_, k) => moving.Contains(k) ? sign : 0.0)]);
        var (columns, low, high) = (Array.ConvertAll(moving, k => frame.Scatter.Values[k].Column), Ends(-1), Ends(1));
        widths = Array.ConvertAll(moving, k => frame.Widths[k]);
        space = DesignSpace.Over(evaluator, new(
            frame.Nominal, columns, Array.ConvertAll(columns, j => low[j]), Array.ConvertAll(columns, j => high[j])));
        space.ReportsBest = false;
        space.Watcher = points.Add;
        Centre = space.Evaluate(space.Free.Start);
    }

    /// <summary>At the nominal values.</summary>
    public Point Centre { get; }

    public int Count => points.Count;

    public int Climbs { get; private set; }

    /// <summary>The nearest scenario in which the design could not be evaluated, and why; null if there was none.</summary>
    public (double[] Scenario, string Reason)? Failure => points.Where(point => point.Failed)
        .Select(point => ((double[] Scenario, string Reason)?)(ScenarioOf(point), point.Failure!))
        .MinBy(failure => Vectors.Norm(failure!.Value.Scenario));

    /// <param name="rows">Each with 1 if its greatest value is wanted, or -1 for its least.</param>
    /// <param name="known">Scenarios that were worst about other designs.</param>
    /// <param name="isWanted">The rows to climb even if they are far from 0.</param>
    public void Search(IReadOnlyList<(int Row, int Sign)> rows, IEnumerable<double[]> known, Func<int, bool> isWanted)
    {
        if (moving.Length == 0 || Centre.Failed)
        {
            return;
        }

        slopes ??= space.Differentiate(Centre, widths, Effort.Quick);
        var corners = rows.Where(_ => slopes is not null).Select(target =>
            Array.ConvertAll(slopes!.Jacobian.DenseRow(target.Row), slope => slope == 0 ? 1.0 : target.Sign * Math.Sign(slope)));
        space.Evaluate([.. corners.Concat(Samples()).Select(Widened).Concat(known).Select(DesignAt)]);
        foreach (var (row, sign) in rows)
        {
            var ranked = Ranked(row, sign).ToList();
            var (worst, variation) = (sign * ranked[0].Values[row], Math.Abs(ranked[0].Values[row] - ranked[^1].Values[row]));
            var isNear = isWanted(row) || (row > 0 && sign > 0 && worst + (NearShare * variation) >= 0);
            var count = (isNear, space.IsCheap) switch
            {
                _ when variation == 0 => 0,
                (true, true) => CheapClimbs,
                (true, false) => 1,
                (false, var isCheap) => isCheap && rows.Count <= ManyRows ? 1 : 0,
            };
            ranked.Take(count).ToList().ForEach(start => Climb(new(space, row, sign, worst - variation), start));
        }
    }

    /// <summary>The worst scenario that was evaluated for a row times a sign, and the row's value there.</summary>
    public (double[] Scenario, double Value) Worst(int row, int sign = 1) =>
        Ranked(row, sign).Select(point => (ScenarioOf(point), point.Values[row])).First();

    /// <summary>A row's value in a scenario that was among the known ones; infinite if that failed.</summary>
    public double ValueOf(ScenarioRow demand) =>
        space.Evaluate(DesignAt(demand.Scenario)) is { Failed: false } point ? point.Values[demand.Row] : double.PositiveInfinity;

    /// <summary>For each scattered value, how much its tolerance changes a row, to the first order.</summary>
    public double[] Effects(int row)
    {
        var effects = new double[frame.Widths.Length];
        foreach (var (j, slope) in (slopes?.Jacobian.DenseRow(row) ?? []).Index())
        {
            effects[moving[j]] = Math.Abs(slope) * widths[j];
        }

        return effects;
    }

    private IEnumerable<Point> Ranked(int row, int sign) =>
        points.Where(point => !point.Failed).OrderByDescending(point => sign * point.Values[row]);

    private void Climb(RowAscent ascent, Point start)
    {
        Climbs++;
        var outcome = new SqpMethod().Search(ascent, ascent.Evaluate(start.X), widths);
        if (outcome.Stop == StopReason.Cancelled
            || (outcome.Stop == StopReason.Budget && space.Evaluator.Budget.Remaining is not null))
        {
            throw new RunStoppedException(outcome.Stop, outcome.Cause ?? "");
        }
    }

    /// <summary>By turns a corner, a point inside, and a point in a face.</summary>
    private IEnumerable<double[]> Samples()
    {
        var random = new SeededGenerator(0);
        var count = space.IsCheap
            ? CheapSamples + (CheapSamplesEach * moving.Length)
            : CostlySamples + (CostlySamplesEach * moving.Length);
        return Enumerable.Range(0, count).Select(sample => Array.ConvertAll(moving, _ => (sample % 3) switch
        {
            0 => Math.CopySign(1, random.Between(-1, 1)),
            1 => random.Between(-1, 1),
            _ => Math.Clamp(random.Between(-2, 2), -1, 1),
        }));
    }

    /// <summary>By the frame's own arithmetic, so that a scenario that a search has run is not run again.</summary>
    private double[] DesignAt(double[] scenario) =>
        [.. frame.Inputs(scenario).Where((_, column) => space.Free.Positions[column] >= 0)];

    private double[] Widened(double[] distances)
    {
        var scenario = new double[frame.Widths.Length];
        for (var j = 0; j < moving.Length; j++)
        {
            scenario[moving[j]] = distances[j];
        }

        return scenario;
    }

    private double[] ScenarioOf(Point point) => Widened([.. point.X.Select((value, j) =>
        value <= space.Lower[j] ? -1 : value >= space.Upper[j] ? 1 : (value - Centre.X[j]) / widths[j])]);
}
