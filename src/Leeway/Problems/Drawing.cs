namespace Leeway.Problems;

/// <summary>Lines and marks in a plane.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="XLabel">The horizontal axis, with its unit.</param>
/// <param name="YLabel">The vertical one.</param>
/// <param name="IsToScale">Whether a unit is the same length on both.</param>
/// <param name="Shapes">In the order in which they are painted.</param>
internal sealed record Drawing(string Title, string XLabel, string YLabel, bool IsToScale, IReadOnlyList<Shape> Shapes);

/// <summary>Part of a drawing. The radius is that of a disc.</summary>
internal sealed record Shape(ShapeKind Kind, string Label, IReadOnlyList<(double X, double Y)> Points, double Radius = 0);

internal enum ShapeKind
{
    Line,

    /// <summary>A line to compare with.</summary>
    Guide,
    Area,
    Disc,
    Mark,
}
