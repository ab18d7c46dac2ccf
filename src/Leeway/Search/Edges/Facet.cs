using Leeway.Numerics;

namespace Leeway.Search.Edges;

/// <summary>
/// One smooth piece of an edge, as a quadric in scaled variables. Its value is about the distance beyond the edge, so it is
/// negative where the model works. The curvature comes from the change of the normal between measurements.
/// </summary>
/// <param name="Anchor">A point on the edge.</param>
/// <param name="Normal">There: one unit long, towards the failures.</param>
/// <param name="Spacing">Of the points from which the normal was measured.</param>
internal sealed record Facet(double[] Anchor, double[] Normal, double Spacing)
{
    /// <summary>The angle to which a normal is measured. The objective that it costs is about its square.</summary>
    public const double Precision = 1e-3;

    /// <summary>Normals that differ by less than the first angle are of one facet, and by more than the second of two.</summary>
    private const double Parallel = 0.03, Corner = 0.8;

    /// <summary>A bend with more curvature than this is a corner.</summary>
    private const double Sharpest = 100;

    /// <summary>Null until two measurements have differed.</summary>
    public Matrix? Curvature { get; private init; }

    /// <summary>By how much the last normal differed from the one predicted, for each unit of distance.</summary>
    public double Doubt { get; private init; } = 1;

    /// <summary>Whether the normal also predicted a point that it was not measured from.</summary>
    public bool IsVerified { get; init; }

    /// <summary>How much further out the edge has since been found.</summary>
    public double Offset { get; init; }

    public double Value(double[] point)
    {
        var step = Vectors.Step(point, -1, Anchor);
        return Vectors.Dot(Normal, step) + ((Curvature?.Quadratic(step) ?? 0) / 2) - Offset;
    }

    public double[] Gradient(double[] point) =>
        Curvature is null ? Normal : Vectors.Step(Normal, 1, Curvature.Times(Vectors.Step(point, -1, Anchor)));

    public double DistanceTo(double[] point) => Vectors.Norm(Vectors.Step(point, -1, Anchor));

    /// <summary>The same shape, anchored at a point that was found on the edge.</summary>
    public Facet MovedTo(double[] anchor, double spacing)
    {
        var gradient = Gradient(anchor);
        var normal = Array.ConvertAll(gradient, entry => entry / Vectors.Norm(gradient));
        return this with { Anchor = anchor, Normal = normal, Spacing = spacing, Offset = 0 };
    }

    /// <summary>About the angle between a measured normal and the one that this facet has there.</summary>
    public double AngleTo(Facet measured) => Vectors.Norm(Surprise(measured)) / Vectors.Norm(Gradient(measured.Anchor));

    /// <summary>
    /// Whether a measurement can lie on the same smooth surface. If so, the error in the value is what the trapezoid rule makes
    /// of the error in the slope. Across a corner it seldom is.
    /// </summary>
    public bool IsContinuedBy(Facet measured)
    {
        var (step, angle) = (Vectors.Step(measured.Anchor, -1, Anchor), AngleTo(measured));
        var rise = Vectors.Dot(Surprise(measured), step);
        var allowed = (Math.Abs(rise) / 4) + (Precision * Vectors.Norm(step));
        var isGentle = angle < Math.Min(Corner, Sharpest * Vectors.Norm(step));
        return angle < Parallel || (isGentle && Math.Abs(Value(measured.Anchor) + (rise / 2)) <= allowed);
    }

    /// <summary>The measurement, with this facet's curvature updated to explain it.</summary>
    public Facet UpdatedBy(Facet measured)
    {
        var (step, surprise) = (Vectors.Step(measured.Anchor, -1, Anchor), Surprise(measured));
        var (length, size) = (Vectors.Norm(step), Vectors.Norm(surprise));

        // Over a step no longer than the spacing, a change of the normal is an error of measurement.
        if (size < 3 * Precision || length < 4 * Math.Max(Spacing, measured.Spacing))
        {
            return measured with { Curvature = Curvature, Doubt = Math.Min(Doubt, size / length) };
        }

        var curvature = Curvature?.Copy() ?? new(step.Length, step.Length);
        if (Curvature is null)
        {
            // Directions that have not been tried are taken to bend as this one does (Shanno and Phua's scaling).
            var bend = Vectors.Dot(surprise, step) / (length * length);
            curvature.AddToDiagonal(bend);
            surprise = Vectors.Step(surprise, -bend, step);
        }

        AddSecant(curvature, step, surprise);
        Vectors.Scale(curvature.Entries, 1 / Vectors.Norm(Gradient(measured.Anchor)));
        return measured with { Curvature = curvature, Doubt = size / length };
    }

    /// <summary>
    /// The symmetric rank-one update, or Powell's symmetric Broyden update where that would be ill-conditioned.
    /// </summary>
    private static void AddSecant(Matrix curvature, double[] step, double[] surprise)
    {
        var (along, squared) = (Vectors.Dot(surprise, step), Vectors.Dot(step, step));
        if (Math.Abs(along) > 0.2 * Vectors.Norm(surprise) * Vectors.Norm(step))
        {
            curvature.AddOuter(1 / along, surprise, surprise);
            return;
        }

        curvature.AddOuter(1 / squared, surprise, step);
        curvature.AddOuter(1 / squared, step, surprise);
        curvature.AddOuter(-along / (squared * squared), step, step);
    }

    /// <summary>The measured normal less the predicted one, both at the length of the predicted.</summary>
    private double[] Surprise(Facet measured)
    {
        var predicted = Gradient(measured.Anchor);
        return [.. predicted.Zip(measured.Normal, (expected, found) => (Vectors.Norm(predicted) * found) - expected)];
    }
}
