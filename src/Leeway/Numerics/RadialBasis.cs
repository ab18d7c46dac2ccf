namespace Leeway.Numerics;

/// <summary>
/// Interpolates several outputs at scattered points, by cubic radial basis functions and a quadratic. It is exact for a quadratic
/// function, and has no constant to tune. The coordinates should be of like size.
/// </summary>
internal sealed class RadialBasis
{
    /// <summary>In more dimensions than this, the quadratic leaves out the products, which would each need a point.</summary>
    private const int MostCoupled = 12;

    /// <summary>Equations are dropped only if they repeat others to rounding.</summary>
    private const double Dependence = 1e-13;

    private readonly double[][] points;

    /// <summary>For each output, the weight of each point and then of each term.</summary>
    private readonly Matrix weights;

    /// <param name="points">Distinct, and at least <see cref="Terms"/> in general position.</param>
    /// <param name="outputs">At each point.</param>
    public RadialBasis(double[][] points, double[][] outputs)
    {
        this.points = points;
        var (count, size) = (points.Length, points.Length + Terms(points[0].Length));
        var system = new Matrix(size, size);
        for (var i = 0; i < count; i++)
        {
            foreach (var (k, feature) in Features(points[i]).Index())
            {
                system[i, k] = system[k, i] = feature;
            }
        }

        var factors = new RowSpace(system, Dependence);
        weights = Matrix.FromRows(
            [.. outputs[0].Select((_, output) =>
                factors.ShortestStep([.. outputs.Select(each => each[output]), .. new double[size - count]]))],
            size);
    }

    /// <summary>How many terms the quadratic has.</summary>
    public static int Terms(int dimension) =>
        1 + dimension + (dimension <= MostCoupled ? dimension * (dimension + 1) / 2 : dimension);

    public static double Distance(double[] first, double[] second)
    {
        var squares = 0.0;
        for (var j = 0; j < first.Length; j++)
        {
            squares += (first[j] - second[j]) * (first[j] - second[j]);
        }

        return Math.Sqrt(squares);
    }

    public double[] At(double[] x) => weights.Times(Features(x));

    private double[] Features(double[] x)
    {
        var (features, next) = (new double[points.Length + Terms(x.Length)], 0);
        foreach (var point in points)
        {
            var distance = Distance(x, point);
            features[next++] = distance * distance * distance;
        }

        features[next++] = 1;
        for (var j = 0; j < x.Length; j++)
        {
            features[next++] = x[j];
            for (var k = x.Length <= MostCoupled ? 0 : j; k <= j; k++)
            {
                features[next++] = x[j] * x[k];
            }
        }

        return features;
    }
}
