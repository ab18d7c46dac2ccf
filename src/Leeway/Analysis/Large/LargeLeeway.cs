using Leeway.Analysis.Ranges;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Analysis.Large;

/// <summary>
/// Leeway for formulas too large for dense algebra: the ranges of the chosen variables, and the flattest ridges. Nothing in
/// it grows faster than the sparse factors do.
/// </summary>
internal sealed class LargeLeeway
{
    private const int Ridges = 3;

    /// <summary>Each sample is a whole large design, so ends are found to four digits and not searched for gaps.</summary>
    private static readonly RangeAccuracy Accuracy = new(
        1e-4, 1e-3, 1e-6, Growth: 10, Horizon: 1e6, Pieces: 1, Visits: 25, Corrections: 20, Ridges);

    private readonly Optimum optimum;
    private readonly Acceptance acceptance;
    private readonly LeewayNotes notes;
    private readonly RangeReporter reporter;
    private readonly int[] chosen;
    private readonly QuadraticModel? model;
    private readonly Dictionary<(int Variable, int Sign), RangeEnd?> alone = [], readjusted = [];
    private readonly Dictionary<(int Ridge, int Sign), RangeEnd?> alongRidges = [];
    private readonly Dictionary<int, double[]> furthest = [];
    private SparseSurface? surface;
    private PredictedRidge[] ridges = [];

    private LargeLeeway(Optimum optimum, RangeReporter reporter, SolveOptions options)
    {
        (notes, this.reporter) = (new(optimum, reporter.Labels), reporter);
        (this.optimum, acceptance) = (optimum, new(optimum, LeewayAnalysis.AllowedLoss(optimum, options.Loss, notes)));
        model = acceptance.Loss is { } loss ? new(optimum, loss) : null;
        var names = options.LeewayVariables.ToHashSet();
        var wanted = Vectors.Where(optimum.Problem.Size, j => reporter.Labels.Variables[j] is var name
            && (names.Count == 0 ? !name.Contains('[') : names.Contains(name) || names.Contains(Names.WithoutIndices(name))));
        chosen = [.. wanted.Take(names.Count == 0 ? SolveOptions.UnnamedLeewayVariables : SolveOptions.MostLeewayVariables)];
        var covered = names.Count == 0
            ? Invariant($"{chosen.Length} of the variables. Name those that matter in [leeway] variables.")
            : Invariant($"{chosen.Length} of the {wanted.Length} variables named.");
        notes.Add(Invariant($"At this size there is no box, and leeway covers the {Ridges} flattest ridges and {covered}"));
    }

    public static LeewayResult Run(Optimum optimum, RangeReporter reporter, SolveOptions options, Depth depth)
    {
        var analysis = new LargeLeeway(optimum, reporter, options);
        try
        {
            analysis.Predict(options.Axes);
            if (depth >= Depth.Verify)
            {
                analysis.Verify();
            }

            // Each end is a search of its own, which is spent only on variables that were asked for.
            if (depth == Depth.Full && options.LeewayVariables.Count > 0)
            {
                analysis.Readjust();
            }
        }
        catch (RunStoppedException stop)
        {
            analysis.notes.Stopped(stop.Reason);
        }

        return analysis.Report();
    }

    private void Predict(Axes axes)
    {
        if (model is null || acceptance.Loss is not { } loss)
        {
            return;
        }

        var units = axes == Axes.Raw ? Vectors.Filled(optimum.Problem.Size, 1) : model.Units;
        surface = new(acceptance, units, loss);
        if (!surface.CurvesUp)
        {
            notes.CheckRidges(null);
            return;
        }

        ridges = [.. FlattestRidges.Within(surface, Ridges)
            .Select(ridge => ridge with { Curvature = 2 * loss * ridge.Curvature, Floor = 2 * loss * ridge.Floor })
            .Select(ridge => model.ToRidge(ridge, axes == Axes.Raw ? 1 : 2 * loss)).OrderBy(ridge => ridge.Curvature)];
        notes.CheckRidges(ridges);
        foreach (var j in chosen)
        {
            var force = new double[units.Length];
            force[j] = 1;
            if (surface.NewtonStep(force) is { } move && surface.CurvatureAlong(move) is var curvature && curvature > move[j] / 2)
            {
                Vectors.Scale(move, 1 / Math.Sqrt(curvature));
                furthest[j] = surface.Expand(move);
            }
        }
    }

    private void Verify()
    {
        foreach (var (j, sign) in Ends(chosen))
        {
            var ray = Ray.Along(optimum, j, sign);
            alone[(j, sign)] =
                EndOf(new(acceptance, ray, model?.Curvature.ObjectiveDiagonal[j] ?? 0, Accuracy, model?.Units[j]), j);
        }

        foreach (var (k, sign) in Ends(Enumerable.Range(0, ridges.Length)))
        {
            var direction = Vectors.Step(new double[optimum.Problem.Size], sign, ridges[k].Step);
            var ray = surface is { Rows.Length: > 0 }
                ? new CorrectedRay(acceptance, surface, direction, Accuracy)
                : new Ray(optimum, direction);
            alongRidges[(k, sign)] =
                EndOf(new(acceptance, ray, ridges[k].IsFlat ? 0 : 2 * (acceptance.Loss ?? 0), Accuracy), null);
        }
    }

    private void Readjust()
    {
        foreach (var (j, sign) in acceptance.Loss is null ? [] : Ends(chosen))
        {
            // At the optimum itself the loss has no slope, from which to take its size.
            var start = furthest.TryGetValue(j, out var move) ? Vectors.Step(optimum.Point.X, sign / 2.0, move) : optimum.Point.X;
            var end = optimum.AtBound[j] == sign
                ? new ProfileEnd(optimum.Point, new(Limit.Bound))
                : new SparseProfileSubproblem(optimum, acceptance.Loss.GetValueOrDefault(), j, sign).Find(start);
            readjusted[(j, sign)] = reporter.End(end, point => point.X[j]);
        }
    }

    private static IEnumerable<(int, int)> Ends(IEnumerable<int> subjects) => subjects.SelectMany(k => new[] { (k, -1), (k, 1) });

    /// <summary>Runs one search at a time, and keeps none of its samples.</summary>
    private RangeEnd? EndOf(EndSearch search, int? variable)
    {
        Lockstep.Run(optimum.Problem, [search.Run()]);
        notes.CheckSearches([search], acceptance.Loss);
        return search.End is not { } end || (optimum.Problem.HasObjective && model is null && end.Obstacle.Limit == Limit.None)
            ? null
            : reporter.End(end.Obstacle, variable is { } j ? end.Sample.Point?.X[j] : end.Sample.T);
    }

    private LeewayResult Report() => new()
    {
        Loss = acceptance.Loss,
        Alone = RangesOf(chosen, alone, j => model?.Predicted(j)),
        Readjusted = RangesOf(
            chosen.Where(j => furthest.ContainsKey(j) || readjusted.ContainsKey((j, -1))),
            readjusted,
            j => furthest.GetValueOrDefault(j)?[j]),
        Ridges = [.. ridges.Select((ridge, k) =>
            reporter.Ridge(ridge, alongRidges.GetValueOrDefault((k, 1)), alongRidges.GetValueOrDefault((k, -1))))],
        Notes = notes.All,
    };

    private IReadOnlyDictionary<string, VariableRange> RangesOf(
        IEnumerable<int> variables, Dictionary<(int, int), RangeEnd?> ends, Func<int, double?> predicted) =>
        Named.Of(variables.Select(j => (reporter.Labels.Variables[j], new VariableRange
        {
            Predicted = predicted(j),
            Low = ends.GetValueOrDefault((j, -1)),
            High = ends.GetValueOrDefault((j, 1)),
        })));
}
