using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Results;

namespace Leeway.Cli.Report.Maps;

/// <summary>A limit on a map. It is broken where its field is above 0, or for an equality not 0.</summary>
/// <param name="Name">Its label.</param>
/// <param name="IsEquality">Whether it holds only on its line.</param>
/// <param name="IsBarrier">Whether no design beyond it was evaluated, so that the other fields mean nothing there.</param>
/// <param name="Field">Its values.</param>
internal sealed record Boundary(string Name, bool IsEquality, bool IsBarrier, Field Field);

/// <summary>A map in a summary, with the chart that it is drawn on. Points are values of its first two variables.</summary>
internal sealed class MapView
{
    private const double Width = 620;
    private const double Height = 520;

    public MapView(ResultSummary summary, Map map)
    {
        (Data, Variables) = (map, Array.ConvertAll(map.Variables, name => summary.Variables[name]));
        var (low, high) = (map.Low, map.High);
        var (x, y) = (new Axis(low[0], high[0], Variables[0].Label), new Axis(low[1], high[1], Variables[1].Label));
        Plot = Variables is [_, _, var third]
            ? new TrianglePlot(Width, x, y, new(Rest(high[0], low[1]), Rest(low[0], low[1]), third.Label))
            : new Plot(Width, Height, x, y);

        // Where no design is feasible, the objective would only distract from the constraints.
        Objective = summary.IsFeasible ? FieldOf(map.Objective) : null;
        Boundaries =
        [
            .. map.Constraints.Select(each => new Boundary(each.Name, each.IsEquality, each.IsBarrier, FieldOf(each.Layer)!)),
            .. Variables.Length == 3 ? Enumerable.Range(0, 3).Select(Greatest).OfType<Boundary>() : [],
        ];
    }

    public Map Data { get; }

    public VariableSummary[] Variables { get; }

    public Plot Plot { get; }

    /// <summary>The change from the design, as stated.</summary>
    public Field? Objective { get; }

    public List<Boundary> Boundaries { get; }

    public string Heading => Wording.List(Variables.Select(variable => variable.Name));

    public bool IsSampled => Data.Objective?.Grid is not null || Data.Constraints.Exists(limit => limit.Layer.Grid is not null);

    public (double X, double Y) Design => (Variables[0].Value, Variables[1].Value);

    public Field? Prediction => Fields.Predicted(Data.Objective, MoveAt);

    public (double X, double Y) ValueAt(double across, double up) =>
        (double.Lerp(Plot.X.Low, Plot.X.High, across), double.Lerp(Plot.Y.Low, Plot.Y.High, up));

    public (double X, double Y) Moved((double X, double Y) move) => (Design.X + move.X, Design.Y + move.Y);

    public double Read(Field field, (double X, double Y) point) => field(Plot.X.Share(point.X), Plot.Y.Share(point.Y));

    public List<List<(double X, double Y)>> Outlines(Contours contours, double level) =>
        contours.Above(level).ConvertAll(outline => outline.ConvertAll(place => ValueAt(place.X, place.Y)));

    public bool Fails((double X, double Y) point) => Plot.Holds(point)
        && Boundaries.Select(boundary => boundary.Field).Append(Objective)
            .Any(field => field is not null && !double.IsFinite(Read(field, point)));

    /// <summary>Whether a point is on the map, and not hidden by a failure or by a barrier other than this boundary.</summary>
    public bool Shows((double X, double Y) point, Boundary? own = null) => Plot.Holds(point) && !Fails(point)
        && !Boundaries.Exists(boundary => boundary.IsBarrier && boundary != own && Read(boundary.Field, point) > 0);

    private double Rest(double first, double second) => Variables.Sum(variable => variable.Value) - first - second;

    private (double X, double Y) MoveAt(double across, double up) =>
        (ValueAt(across, up).X - Design.X, ValueAt(across, up).Y - Design.Y);

    private Field? FieldOf(Layer? layer) => Fields.Sampled(layer) ?? Fields.Predicted(layer, MoveAt);

    /// <summary>A triangle's sides are the fractions' least values, so a greatest value may cut across it.</summary>
    private Boundary? Greatest(int fraction)
    {
        const double Rounding = 1e-9;
        return Math.Max(Excess(0, 0), Math.Max(Excess(1, 0), Excess(0, 1))) > Rounding
            ? new($"{Variables[fraction].Name} (max)", IsEquality: false, IsBarrier: true, Excess)
            : null;

        double Excess(double across, double up)
        {
            var (x, y) = ValueAt(across, up);
            return fraction switch { 0 => x, 1 => y, _ => Rest(x, y) } - Variables[fraction].Max;
        }
    }
}
