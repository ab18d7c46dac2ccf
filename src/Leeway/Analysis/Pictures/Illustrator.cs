using System.Collections.Concurrent;
using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Analysis.Pictures;

/// <summary>Watches a run, and afterwards gathers what its pictures need. It changes nothing else in the result.</summary>
internal sealed class Illustrator(CompiledProblem problem, PictureRequest request, int starts)
{
    /// <summary>A study may have a model in each of a thousand subsystems.</summary>
    private const int MostDrawings = 8;

    private readonly ConcurrentDictionary<DesignSpace, Logbook> logbooks = [];

    /// <summary>Call it before each search begins, from any thread.</summary>
    public void Watch(DesignSpace space) => space.Watcher = (logbooks[space] = new(space, isOnlySearch: starts == 1)).Add;

    public Result AddTo(Result result, DesignSpace space, Verdict verdict)
    {
        var logbook = logbooks[space];
        var album = new Album(logbook.History(), [], [], []);
        if (result.Status is Status.Failed or Status.Unbounded || verdict.Point.Failed || result.Evaluations.Search == 0)
        {
            return result with { Album = album };
        }

        // Without an analysis, a model's curvature has been measured in too few directions to predict from.
        var viewfinder = new Viewfinder(space, verdict.Point, verdict.Optimum, result);
        var forecast = verdict.Optimum is { } optimum && result.Leeway.Alone.Count > 0
            ? new Forecast(space, optimum, logbook, viewfinder)
            : null;
        var scene = new Scene(space, verdict.Point, logbook, viewfinder, forecast, request.MaySample ? Sampler.For(space) : null);
        if (forecast is not null || scene.Sampler is not null)
        {
            var slices = space.HasObjective && result.Status != Status.Infeasible ? viewfinder.Slices() : [];
            var maps = request.Maps.Count == 0 ? viewfinder.Maps()
                : request.Maps.Select(columns => Array.ConvertAll(columns, column => space.Free.Positions[column]));
            album.Slices.AddRange(slices.Select(new SliceMaker(scene, verdict.Optimum, result.Leeway).Along).OfType<Slice>());
            album.Maps.AddRange(maps.Select(moving => new MapMaker(scene, moving).Make()).OfType<Map>());
        }

        album.Drawings.AddRange(Drawings(space, verdict.Point).Take(MostDrawings));
        return result with { Album = album };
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
