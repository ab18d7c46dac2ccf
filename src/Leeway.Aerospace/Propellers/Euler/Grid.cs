using System.Numerics;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// The faces that cells share with their neighbours in one direction. Face k lies between cells k - Step and k.
/// </summary>
/// <param name="Step">The distance in the arrays from a cell to that neighbour.</param>
/// <param name="X">The axial part of each face's normal, whose length is the face's area for each radian.</param>
/// <param name="R">The radial part.</param>
internal sealed record Faces(int Step, double[] X, double[] R)
{
    public double Area(int k) => Math.Sqrt(X[k] * X[k] + R[k] * R[k]);
}

/// <summary>
/// Quadrilateral cells in the meridional plane, in upright columns. The lower half of the rows is fitted between the nacelle
/// and the tip radius, so that the blade always spans the same cells and the outputs vary smoothly with the hub.
/// </summary>
/// <remarks>
/// The arrays hold row after row, with margins on every side, and the kernels run straight through them as one line. What
/// they compute in the margins is never used, because a cell there has no time step.
/// </remarks>
internal sealed class Grid
{
    /// <summary>The distance to the inflow and to the outflow, in tip radii.</summary>
    private const double Extent = 5;

    /// <summary>
    /// The outer boundary's radius. Near the speed of sound, disturbances reach much further sideways than ahead.
    /// </summary>
    private const double Top = 20;

    /// <summary>The fourth differences reach two cells.</summary>
    private const int Margin = 2;

    /// <summary>Narrows the rings at the tip to 1 minus this of their mean, since the load falls steeply there.</summary>
    private const double TipCrowding = 0.3;

    /// <summary>The rate at which rows grow beyond the tip, such that the first is not much higher than the last ring.</summary>
    private const double OuterGrowth = 5;

    private readonly double[] columnEdges;

    public Grid(int rings)
    {
        (Rings, Columns, Rows) = (rings, 4 * rings, 2 * rings);
        Stride = Columns + 2 * Margin;
        (Axial, Radial) = (new Faces(1, NewArray(), NewArray()), new Faces(Stride, NewArray(), NewArray()));
        (Volume, Section, Radius) = (NewArray(), NewArray(), NewArray());

        // With this stretching the nose falls on an edge, a quarter of the way along, on every grid.
        var rate = 2 * Math.Acosh(Extent / Nacelle.HalfLength / 2);
        columnEdges = [.. Enumerable.Range(0, Columns + 1)
            .Select(i => Extent * Math.Sinh(rate * (2.0 * i / Columns - 1)) / Math.Sinh(rate))];
    }

    /// <summary>The rows that the blade spans.</summary>
    public int Rings { get; }

    public int Columns { get; }

    public int Rows { get; }

    public int Stride { get; }

    public int First => Index(0, 0);

    /// <summary>Just past the last cell.</summary>
    public int End => Index(Columns, Rows - 1);

    public Faces Axial { get; }

    public Faces Radial { get; }

    /// <summary>For each radian.</summary>
    public double[] Volume { get; }

    /// <summary>A cell's area in the meridional plane.</summary>
    public double[] Section { get; }

    /// <summary>The radius of a cell's centroid.</summary>
    public double[] Radius { get; }

    public int Index(int column, int row) => (row + Margin) * Stride + column + Margin;

    /// <summary>Where a column begins.</summary>
    public double Edge(int column) => columnEdges[column];

    public double[] NewArray() => new double[(Rows + 2 * Margin) * Stride + Vector<double>.Count];

    /// <summary>
    /// Moves the cells to fit a nacelle. The normals are exact, so each cell is closed and uniform flow stays so.
    /// </summary>
    public void Fit(Nacelle nacelle)
    {
        var wall = Array.ConvertAll(columnEdges, nacelle.RadiusAt);
        var heights = Enumerable.Range(0, Rows + 1).Select(Height).ToArray();
        double Node(int i, int j) => j < Rings ? double.Lerp(wall[i], 1, heights[j]) : heights[j];
        for (var j = 0; j <= Rows; j++)
        {
            for (var i = 0; i <= Columns; i++)
            {
                var (k, corner) = (Index(i, j), Node(i, j));
                if (j < Rows)
                {
                    Axial.X[k] = (Node(i, j + 1) * Node(i, j + 1) - corner * corner) / 2;
                }

                if (i < Columns)
                {
                    var (next, length) = (Node(i + 1, j), Edge(i + 1) - Edge(i));
                    (Radial.X[k], Radial.R[k]) = ((corner * corner - next * next) / 2, length * (corner + next) / 2);
                    if (j < Rows)
                    {
                        Section[k] = length * (Node(i, j + 1) + Node(i + 1, j + 1) - corner - next) / 2;
                        Volume[k] = length * (Swept(Node(i, j + 1), Node(i + 1, j + 1)) - Swept(corner, next));
                        Radius[k] = Volume[k] / Section[k];
                    }
                }
            }
        }
    }

    /// <summary>The volume of a cone's frustum, for each radian and unit of length.</summary>
    private static double Swept(double a, double b) => (a * a + a * b + b * b) / 6;

    /// <summary>The lower edge of a row: along the blade as a share of the span, and beyond it as a radius.</summary>
    private double Height(int row)
    {
        var s = (double)row / Rings;
        return s < 1
            ? s + TipCrowding * s * s * (1 - s)
            : 1 + (Top - 1) * (Math.Exp(OuterGrowth * (s - 1)) - 1) / (Math.Exp(OuterGrowth) - 1);
    }
}
