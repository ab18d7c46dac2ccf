using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Pictures;

/// <summary>Watches a run, and afterwards gathers what its pictures need. It changes nothing else in the result.</summary>
internal sealed class Illustrator(DesignSpace space, PictureRequest request)
{
    /// <summary>A study may have a model in each of a thousand subsystems.</summary>
    private const int MostDrawings = 8;

    public Logbook Logbook { get; } = new(space);

    public Result AddTo(Result result, Verdict verdict)
    {
        var album = new Album(Logbook.History(result.Evaluations.Search), [], [], []);
        if (result.Status is Status.Failed or Status.Unbounded || verdict.Point.Failed || result.Evaluations.Search == 0)
        {
            return result with { Album = album };
        }

        // Without an analysis, a model's curvature has been measured in too few directions to predict from.
        var viewfinder = new Viewfinder(space, verdict.Point, verdict.Optimum, result);
        var forecast = verdict.Optimum is { } optimum && result.Leeway.Alone.Count > 0 ? new Forecast(space, optimum, Logbook, viewfinder) : null;
        var scene = new Scene(space, verdict.Point, Logbook, viewfinder, forecast, request.MaySample ? Sampler.For(space) : null);
        if (forecast is not null || scene.Sampler is not null)
        {
            var slices = space.HasObjective && result.Status != Status.Infeasible ? viewfinder.Slices() : [];
            var maps = request.Maps.Count == 0 ? viewfinder.Maps()
                : request.Maps.Select(columns => Array.ConvertAll(columns, column => space.Freedom.Positions[column]));
            album.Slices.AddRange(slices.Select(new SliceMaker(scene, result.Leeway).Along).OfType<Slice>());
            album.Maps.AddRange(maps.Select(moving => new MapMaker(scene, moving).Make()).OfType<Map>());
        }

        album.Drawings.AddRange(Drawings(verdict.Point).Take(MostDrawings));
        return result with { Album = album };
    }

    private IEnumerable<(string Model, Drawing Drawing)> Drawings(Point design)
    {
        var problem = space.Evaluator.Problem;
        foreach (var use in problem.Models)
        {
            var (inputs, atStart) = (new double[use.Inputs.Rows], new double[use.Inputs.Rows]);
            use.Inputs.Evaluate(space.SnapshotAt(design).Columns, inputs);
            use.Inputs.Evaluate(
                [.. space.Freedom.Inputs(space.Freedom.Start), .. Vectors.Filled(problem.ColumnCount - problem.InputCount, double.NaN)], atStart);
            foreach (var drawing in Vectors.AreFinite(inputs) ? request.Draw(use.Model, inputs, Vectors.AreFinite(atStart) ? atStart : null) : [])
            {
                yield return (use.Name ?? "", drawing);
            }
        }
    }
}
