namespace Leeway.Cli.Report.Maps;

/// <summary>
/// Outlines of a field by marching squares. A border of nodes outside the map closes every outline out of sight.
/// </summary>
internal sealed class Contours
{
    /// <summary>
    /// Cells along each side, at about three pixels each. A multiple of the samples' cells, so that none is skipped.
    /// </summary>
    private const int Cells = 160;
    private const int Side = Cells + 3;

    private readonly double[] values = new double[Side * Side];

    public Contours(Field field)
    {
        for (var node = 0; node < values.Length; node++)
        {
            var (across, up) = PlaceOf(node);
            values[node] = across is >= 0 and <= 1 && up is >= 0 and <= 1 ? field(across, up) : double.NaN;
        }
    }

    /// <summary>The field's values within the map, with their places.</summary>
    public IEnumerable<((double X, double Y) Place, double Value)> Samples =>
        values.Select((value, node) => (PlaceOf(node), value)).Where(sample => double.IsFinite(sample.value));

    /// <summary>The closed outlines, in shares, of where the field is above a level.</summary>
    public List<List<(double X, double Y)>> Above(double level)
    {
        // A crossing is named by the node inside and the node outside. Each leads on to one other, with the inside on its left.
        var next = new Dictionary<(int Inside, int Outside), (int Inside, int Outside)>();
        for (var cell = 0; cell < values.Length - Side - 1; cell++)
        {
            ReadOnlySpan<int> corners = [cell, cell + 1, cell + Side + 1, cell + Side];
            for (var k = 0; k < 4 && cell % Side < Side - 1; k++)
            {
                if (values[corners[k]] > level && !(values[corners[(k + 1) % 4]] > level))
                {
                    var first = k + 4;
                    while (values[corners[(first - 1) % 4]] > level)
                    {
                        first--;
                    }

                    next[(corners[k], corners[(k + 1) % 4])] = (corners[first % 4], corners[(first - 1) % 4]);
                }
            }
        }

        List<List<(double X, double Y)>> outlines = [];
        foreach (var start in next.Keys.ToList().Where(next.ContainsKey))
        {
            outlines.Add([]);
            for (var crossing = start; next.Remove(crossing, out var following); crossing = following)
            {
                outlines[^1].Add(Crossing(crossing.Inside, crossing.Outside, level));
            }
        }

        return outlines;
    }

    private static (double X, double Y) PlaceOf(int node) =>
        ((double)((node % Side) - 1) / Cells, (double)((node / Side) - 1) / Cells);

    private (double X, double Y) Crossing(int inside, int outside, double level)
    {
        var (from, to) = (PlaceOf(inside), PlaceOf(outside));
        var share = (level - values[inside]) / (values[outside] - values[inside]) is >= 0 and <= 1 and var found ? found : 1;
        return (double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share));
    }
}
