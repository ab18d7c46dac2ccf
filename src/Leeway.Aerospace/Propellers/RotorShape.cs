namespace Leeway.Aerospace.Propellers;

/// <summary>A model of a propeller that can say what a design looks like.</summary>
public interface IRotor
{
    /// <summary>The shape at these inputs, which are in the order of <see cref="Model.Inputs"/>. Nothing is solved.</summary>
    RotorShape Shape(IReadOnlyList<double> inputs);
}

/// <summary>A propeller's shape, finely enough divided to be drawn with straight lines. Lengths are in tip radii.</summary>
/// <param name="Blades">How many blades it has.</param>
/// <param name="Stations">One blade from root to tip, with the design's pitch and twist.</param>
/// <param name="Nacelle">
/// The outline from the nose backwards, with the blades at X = 0. Empty if the model has no nacelle.
/// </param>
public sealed record RotorShape(
    int Blades, IReadOnlyList<BladeStation> Stations, IReadOnlyList<(double X, double Radius)> Nacelle)
{
    private const int Pieces = 60;

    internal static IEnumerable<double> Between(double from, double to) =>
        Enumerable.Range(0, Pieces + 1).Select(k => double.Lerp(from, to, (double)k / Pieces));
}
