using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Propellers;
using Leeway.Cli.Report.Charts;
using Leeway.Cli.Summary;
using Leeway.Problems;

namespace Leeway.Cli.Report;

/// <summary>What the built-in models look like at a design, as drawings for its result.</summary>
internal static class ModelDrawings
{
    /// <summary>A stored line may stray by this share of its size, which is a fraction of a pixel.</summary>
    private const double Fineness = 3e-4;

    /// <summary>The close view of the Moon reaches this many times as far as the closest approach.</summary>
    private const double CloseView = 5;

    /// <summary>Lengths are drawn in thousands of km, to keep the ticks short.</summary>
    private const double Thousand = 1000;

    public static IEnumerable<Drawing> Of(Model model, double[] inputs, double[]? atStart) => model switch
    {
        FlightModel flight => Flight(flight.Trace(inputs)),
        IRotor rotor => Rotor(rotor.Shape(inputs), atStart is null ? null : rotor.Shape(atStart)),
        _ => [],
    };

    private static IEnumerable<Drawing> Flight(FlightPath path)
    {
        if (path.Points.Count < 2)
        {
            yield break;
        }

        // A body that moves is drawn where it is when the craft is nearest.
        var passes = path.Bodies.Select(body => (Body: body, Nearest: body.Points.Count == 1 ? 0
            : Enumerable.Range(0, body.Points.Count).MinBy(k => Distance(path.Points[k], body.Points[k])))).ToList();
        var moving = passes.FindAll(pass => pass.Body.Points.Count > 1);
        yield return new("The flight, seen from the north", "x (1000 km)", "y (1000 km)", IsToScale: true,
        [
            .. moving.Select(
                pass => Line(ShapeKind.Guide, $"the {pass.Body.Name}'s path", pass.Body.Points.Select(point => Flat(point)))),
            .. passes.Select(pass =>
                new Shape(ShapeKind.Disc, pass.Body.Name, [Flat(pass.Body.Points[pass.Nearest])], pass.Body.Radius / Thousand)),
            Line(ShapeKind.Line, "the craft", path.Points.Select(point => Flat(point))),
            .. path.Events.Select(happening => new Shape(ShapeKind.Mark, Timed(happening), [Flat(happening.Point)])),
        ]);
        foreach (var (body, nearest) in moving)
        {
            var reach = CloseView * Math.Max(body.Radius, Distance(path.Points[nearest], body.Points[nearest]));
            var near = path.Points.Zip(body.Points).Where(pair => Distance(pair.First, pair.Second) <= reach).ToList();
            yield return new($"The pass, seen from north of the {body.Name}", "x (1000 km)", "y (1000 km)", IsToScale: true,
            [
                new(ShapeKind.Disc, body.Name, [(0, 0)], body.Radius / Thousand),
                Line(ShapeKind.Line, "the craft", near.Select(pair => Flat(pair.First, pair.Second))),
                .. path.Events.SelectMany(happening => near.Where(pair => pair.First == happening.Point).Take(1)
                    .Select(pair => new Shape(ShapeKind.Mark, Timed(happening), [Flat(pair.First, pair.Second)]))),
            ]);
        }
    }

    private static IEnumerable<Drawing> Rotor(RotorShape shape, RotorShape? start)
    {
        const string Span = "radius (tip radii)";
        yield return new("The blade's angle", Span, "angle (deg)", IsToScale: false,
        [
            .. start is null
                ? []
                : new[] { Line(ShapeKind.Guide, "at the start", start.Stations.Select(at => (at.Radius, at.Angle))) },
            Line(ShapeKind.Line, "the design", shape.Stations.Select(at => (at.Radius, at.Angle))),
        ]);

        // Sweep moves each section's middle backwards from the one before it.
        var (front, back, middle) = (new List<(double, double)>(), new List<(double, double)>(), 0.0);
        foreach (var (k, at) in shape.Stations.Index())
        {
            middle -= Math.Tan(double.DegreesToRadians(at.Sweep)) * (at.Radius - shape.Stations[Math.Max(0, k - 1)].Radius);
            front.Add((at.Radius, middle + (at.Chord / 2)));
            back.Insert(0, (at.Radius, middle - (at.Chord / 2)));
        }

        yield return new(
            "A blade, laid flat", Span, "chord (tip radii)", IsToScale: true, [Line(ShapeKind.Area, "", [.. front, .. back])]);
        if (shape.Nacelle.Count > 0)
        {
            yield return new("The nacelle", "behind the blades (tip radii)", Span, IsToScale: true,
            [
                Line(ShapeKind.Area, "", [(shape.Nacelle[0].X, 0), .. shape.Nacelle, (shape.Nacelle[^1].X, 0)]),
                .. start is null || start.Nacelle.SequenceEqual(shape.Nacelle)
                    ? []
                    : new[] { Line(ShapeKind.Guide, "at the start", start.Nacelle) },
                Line(ShapeKind.Line, "the blades", [(0, shape.Nacelle.MinBy(point => Math.Abs(point.X)).Radius), (0, 1)]),
            ]);
        }
    }

    private static Shape Line(ShapeKind kind, string label, IEnumerable<(double X, double Y)> points)
    {
        var all = points.ToList();
        var (width, height) = (all.Max(point => point.X) - all.Min(point => point.X),
            all.Max(point => point.Y) - all.Min(point => point.Y));
        return new(kind, label, Polyline.Thinned(all, Fineness * Math.Min(width, height)));
    }

    private static string Timed(PathEvent happening) => happening.Point.Time switch
    {
        0 => happening.Name,
        < 7200 and var seconds => $"{happening.Name}, {Wording.Rough(seconds / 60)} min",
        var seconds => $"{happening.Name}, {Wording.Rough(seconds / 3600)} h",
    };

    private static (double X, double Y) Flat(PathPoint point, PathPoint origin = default) =>
        ((point.X - origin.X) / Thousand, (point.Y - origin.Y) / Thousand);

    private static double Distance(PathPoint a, PathPoint b) => double.Hypot(double.Hypot(a.X - b.X, a.Y - b.Y), a.Z - b.Z);
}
