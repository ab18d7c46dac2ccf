using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>
/// How much each output of a model changes over one scale, by its slope and by its curvature: along each column that
/// moves alone, and over all. Difference steps and their errors are worked out from these.
/// </summary>
internal sealed class OutputVariation(int outputs)
{
    /// <summary>A move may seem weak only because its slope is passing through 0, so its step grows only so far.</summary>
    private const double LeastInfluence = 1e-3;

    /// <summary>
    /// A step along a valley sees little of the curvature across it, so an estimate falls by at most this factor.
    /// </summary>
    private const double Forgetting = 3;

    private readonly Shape[] whole = new Shape[outputs];
    private readonly Dictionary<(int Output, int? Column), Shape> byColumn = [];
    private (ModelSite Site, ModelSlopes Slopes)? previous;

    public double Slope(int output) => whole[output].Slope;

    public double Size(int output) => whole[output].Size;

    public double Bend(int output, Move move) => byColumn.TryGetValue((output, move.Column), out var shape)
        ? Math.Max(shape.Bend, LeastInfluence * whole[output].Bend)
        : whole[output].Bend;

    /// <summary>
    /// The most that a move matters to any output, as a share of what the strongest does. Weak moves need longer steps.
    /// </summary>
    public double Influence(Move move, int[] usedOutputs) => Math.Max(LeastInfluence, usedOutputs.Max(output =>
        byColumn.TryGetValue((output, move.Column), out var shape) ? shape.Size / Math.Max(Size(output), double.Epsilon) : 1));

    /// <summary>A first idea, before any slope is known.</summary>
    public void Suppose(int output, double size) => whole[output] = new(size, size);

    /// <summary>Records what a central difference has shown.</summary>
    public void Record(int output, Move move, double slope, double bend)
    {
        if (move.Column is not null)
        {
            byColumn[(output, move.Column)] = new(Math.Abs(slope), bend);
        }
    }

    /// <summary>
    /// Takes each output's curvature along each column from how its slope has changed since the last full set of slopes.
    /// </summary>
    public void Learn(ModelSite site, ModelSlopes slopes)
    {
        var before = previous is { } last
            && last.Site.Moves.Select(move => move.Column).SequenceEqual(site.Moves.Select(move => move.Column))
            ? last
            : (Site: site, Slopes: slopes);
        var steps = site.Moves.Select(move => move.Column is { } column
            ? Math.Abs((site.Columns[column] - before.Site.Columns[column]) / move.Direction[column])
            : 0).ToArray();
        var distance = Vectors.Largest(steps);
        foreach (var output in site.Runner.UsedOutputs)
        {
            var all = new Shape(0, distance > 0 ? whole[output].Bend / Forgetting : whole[output].Bend);
            foreach (var (k, move) in site.Moves.Index())
            {
                var rescale = move.Column is { } column ? move.Direction[column] / before.Site.Moves[k].Direction[column] : 1;
                var change = Math.Abs(slopes.Slopes[output, k] - (rescale * before.Slopes.Slopes[output, k]));
                var error = slopes.Errors[output, k] + (rescale * before.Slopes.Errors[output, k]);
                var slope = Math.Abs(slopes.Slopes[output, k]);
                var bend = byColumn.TryGetValue((output, move.Column), out var shape) ? shape.Bend : slope;
                var seen = change > 3 * error && distance > 0 ? change / distance : 0;
                bend = Math.Max(seen, steps[k] > distance / 10 && error < bend * steps[k] ? bend / Forgetting : bend);
                Record(output, move, slope, bend);
                all = new(Math.Max(all.Slope, slope), Math.Max(all.Bend, bend));
            }

            whole[output] = all;
        }

        previous = (site, slopes);
    }

    private readonly record struct Shape(double Slope, double Bend)
    {
        public double Size => Math.Max(Slope, Bend);
    }
}
