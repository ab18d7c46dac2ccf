namespace Leeway.Formulas;

/// <summary>
/// Values at every combination of positions on one or two axes, and the slopes of a smooth curve or surface through them.
/// </summary>
/// <remarks>
/// Along each line of the grid the slopes are those of Fritsch and Butland (SIAM J. Sci. Stat. Comput. 5, 1984), which make a
/// cubic Hermite curve that rises and falls only as the values do (PCHIP). A surface is bicubic. It lies between its Bézier
/// control points, so each node's derivatives are reduced until those lie between the values at the corners of their cell.
/// </remarks>
/// <param name="Axes">One or two.</param>
/// <param name="Values">The last axis runs fastest.</param>
internal sealed record Grid(Axis[] Axes, double[] Values)
{
    private int Width => Axes is [_, var second] ? second.Positions.Length : 1;

    /// <summary>
    /// The arrays for interpolating on the padded axes. Bit d of an array's number says that it is differentiated along axis d.
    /// Straight lines need only the first.
    /// </summary>
    public double[][] Padded(bool isSmooth)
    {
        var arrays = !isSmooth ? [Values] : Axes.Length == 1 ? [Values, Slopes(Axes[0].Positions, Values)] : SurfaceDerivatives();
        for (var d = 0; d < Axes.Length; d++)
        {
            var (inner, before) = (d == 0 ? Width : 1, arrays);
            arrays = [.. before.Select((array, kind) =>
                Pad(array, !isSmooth ? null : (kind & (1 << d)) == 0 ? before[kind | (1 << d)] : [], Axes[d].Positions, inner))];
        }

        return arrays;
    }

    /// <summary>Adds a layer at each end of one axis, in a straight line.</summary>
    /// <param name="array">What to extend.</param>
    /// <param name="slopes">Its slopes along the axis; empty to keep it level, and null to follow its last interval.</param>
    /// <param name="x">The positions on the axis.</param>
    /// <param name="inner">How far apart neighbours along the axis are in the array.</param>
    private static double[] Pad(double[] array, double[]? slopes, double[] x, int inner)
    {
        var block = x.Length * inner;
        var padded = new double[array.Length / block * (block + (2 * inner))];
        double Beyond(int end, int inward, double step) =>
            array[end] + (slopes is null ? array[end] - array[end + inward] : slopes.Length == 0 ? 0 : slopes[end] * step);
        for (var (from, to) = (0, 0); from < array.Length; from += block, to += block + (2 * inner))
        {
            Array.Copy(array, from, padded, to + inner, block);
            for (var k = 0; k < inner; k++)
            {
                padded[to + k] = Beyond(from + k, inner, x[0] - x[1]);
                padded[to + inner + block + k] = Beyond(from + block - inner + k, -inner, x[^1] - x[^2]);
            }
        }

        return padded;
    }

    private static double[] Slopes(double[] x, double[] y)
    {
        double Secant(int k) => (y[k + 1] - y[k]) / (x[k + 1] - x[k]);
        if (x.Length == 2)
        {
            return [Secant(0), Secant(0)];
        }

        var (slopes, last) = (new double[x.Length], x.Length - 1);
        for (var k = 1; k < last; k++)
        {
            var (left, right, before, after) = (Secant(k - 1), Secant(k), x[k] - x[k - 1], x[k + 1] - x[k]);
            slopes[k] = Math.Sign(left) * Math.Sign(right) <= 0
                ? 0
                : 3 * (before + after) / ((((2 * after) + before) / left) + ((after + (2 * before)) / right));
        }

        slopes[0] = EndSlope(Secant(0), Secant(1), x[1] - x[0], x[2] - x[1]);
        slopes[last] = EndSlope(Secant(last - 1), Secant(last - 2), x[^1] - x[^2], x[^2] - x[^3]);
        return slopes;
    }

    /// <summary>The slope of the parabola through the last three values, limited so that the last interval is monotone.</summary>
    private static double EndSlope(double near, double far, double nearWidth, double farWidth) => Math.Clamp(
        near + ((near - far) * nearWidth / (nearWidth + farWidth)), Math.Min(0, 3 * near), Math.Max(0, 3 * near));

    private double[][] SurfaceDerivatives()
    {
        var (x, y, width) = (Axes[0].Positions, Axes[1].Positions, Width);
        double[] AlongY(double[] array) => [.. array.Chunk(width).SelectMany(row => Slopes(y, row))];
        double[] AlongX(double[] array)
        {
            double[][] columns = [.. y.Select((_, j) => Slopes(x, [.. x.Select((_, i) => array[(i * width) + j])]))];
            return [.. array.Select((_, k) => columns[k % width][k / width])];
        }

        var (byX, byY) = (AlongX(Values), AlongY(Values));
        double[] twists = [.. AlongY(byX).Zip(AlongX(byY), (first, second) => (first + second) / 2)];
        List<(double Rise, double Twist, double Least, double Most)> controls = [];
        for (var k = 0; k < Values.Length; k++)
        {
            var (i, j) = Math.DivRem(k, width);
            controls.Clear();
            foreach (var (di, dj) in (ReadOnlySpan<(int, int)>)[(-1, -1), (-1, 1), (1, -1), (1, 1)])
            {
                if (i + di >= 0 && i + di < x.Length && j + dj >= 0 && j + dj < width)
                {
                    var (u, v) = ((x[i + di] - x[i]) / 3, (y[j + dj] - y[j]) / 3);
                    double[] corners = [Values[k], Values[k + dj], Values[k + (di * width)], Values[k + (di * width) + dj]];
                    controls.Add(((u * byX[k]) + (v * byY[k]), u * v, corners.Min() - Values[k], corners.Max() - Values[k]));
                }
            }

            // The slopes give way only as far as they must with no twist, and the twist then takes the room that is left.
            var share = controls.Min(point => Share(point.Rise, point.Least, point.Most));
            (byX[k], byY[k]) = (share * byX[k], share * byY[k]);
            twists[k] *= controls.Min(point =>
                Share(point.Twist * twists[k], point.Least - (share * point.Rise), point.Most - (share * point.Rise)));
        }

        return [Values, byX, byY, twists];
    }

    /// <summary>The largest share of a change, up to all of it, that stays between two limits on either side of 0.</summary>
    private static double Share(double change, double least, double most) =>
        change == 0 ? 1 : Math.Clamp((change > 0 ? most : least) / change, 0, 1);
}
