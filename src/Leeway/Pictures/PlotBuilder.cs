using System.Collections.Concurrent;
using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Problems;
using Leeway.Results;

namespace Leeway.Pictures;

/// <summary>Watches a run, and afterwards gathers what its pictures need. It changes nothing else in the result.</summary>
internal sealed class PlotBuilder(CompiledProblem problem, PictureRequest request, int starts)
{
    /// <summary>A study may have a model in each of a thousand subsystems.</summary>
    private const int MostDrawings = 8;

    private readonly ConcurrentDictionary<DesignSpace, EvaluationLog> logs = [];

    /// <summary>Call it before each search begins, from any thread.</summary>
    public void Watch(DesignSpace space) => space.Watcher = (logs[space] = new(space, isOnlySearch: starts == 1)).Add;

    public Result AddTo(Result result, DesignSpace space, Verdict verdict)
    {
        var log = logs[space];
        var plots = new PlotData(log.History(), [], [], []);
        if (result.Status is Status.Failed or Status.Unbounded || verdict.Point.Failed || result.Evaluations.Search == 0)
        {
            return result with { PlotData = plots };
        }

        // Without an analysis, a model's curvature has been measured in too few directions to predict from.
        var windows = new PlotWindows(space, verdict.Point, verdict.Optimum, result);
        var fit = verdict.Optimum is { } optimum && result.Leeway.Alone.Count > 0
            ? new QuadraticFit(space, optimum, log, windows)
            : null;
        var context = new PlotContext(space, verdict.Point, log, windows, fit, request.MaySample ? Sampler.For(space) : null);
        if (fit is not null || context.Sampler is not null)
        {
            var slices = space.HasObjective && result.Status != Status.Infeasible ? windows.Slices() : [];
            var maps = request.Maps.Count == 0 ? windows.Maps()
                : request.Maps.Select(columns => Array.ConvertAll(columns, column => space.Free.Positions[column]))
                    .Where(moving => !moving.Contains(-1));
            plots.Slices.AddRange(slices.Select(new SliceMaker(context, verdict.Optimum, result.Leeway).Along).OfType<Slice>());
            plots.Maps.AddRange(maps.Select(moving => new MapMaker(context, moving).Make()).OfType<Map>());
        }

        plots.Drawings.AddRange(Drawings(space, verdict.Point).Take(MostDrawings));
        return result with { PlotData = plots };
    }

    private IEnumerable<(string Model, Drawing Drawing)> Drawings(DesignSpace space, Point design)
    {
        // An input that another model feeds is not known at the start.
        var unknown = Vectors.Filled(problem.ColumnCount - problem.InputCount, double.NaN);
        double[] start = [.. space.Free.Inputs(space.Free.Start), .. unknown];
        foreach (var use in problem.Models)
        {
            var (inputs, atStart) = (new double[use.Inputs.Rows], new double[use.Inputs.Rows]);
            use.Inputs.Evaluate(space.SnapshotAt(design).Columns, inputs);
            use.Inputs.Evaluate(start, atStart);
            var drawings = Vectors.AreFinite(inputs)
                ? request.Draw(use.Model, inputs, Vectors.AreFinite(atStart) ? atStart : null)
                : [];
            foreach (var drawing in drawings)
            {
                yield return (use.Name ?? "", drawing);
            }
        }
    }
}
