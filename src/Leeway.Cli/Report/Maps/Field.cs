using Leeway.Results;

namespace Leeway.Cli.Report.Maps;

/// <summary>A quantity over a map, by shares from 0 to 1 along each side. NaN where it has no value.</summary>
internal delegate double Field(double across, double up);

/// <summary>Makes fields from the layers of a map.</summary>
internal static class Fields
{
    /// <summary>A cubic passes through this many samples.</summary>
    private const int Stencil = 4;

    /// <summary>Null if the layer was not sampled.</summary>
    public static Field? Sampled(Layer? layer)
    {
        var side = (int)Math.Sqrt(layer?.Grid?.Length ?? 0);
        return layer?.Grid is { } values ? (across, up) => Between(values, side, across * (side - 1), up * (side - 1)) : null;
    }

    /// <summary>Null without a prediction. <paramref name="moveAt"/> gives a place as a move from the design.</summary>
    public static Field? Predicted(Layer? layer, Func<double, double, (double X, double Y)> moveAt) =>
        layer?.Quadratic is not { } terms ? null : (across, up) =>
        {
            var (x, y) = moveAt(across, up);
            return terms[0] + (terms[1] * x) + (terms[2] * y) + (terms[3] * x * x / 2) + (terms[4] * x * y)
                + (terms[5] * y * y / 2);
        };

    /// <summary>
    /// By cubics, which keep a valley that is narrower than the spacing; next to a missing sample, by straight lines.
    /// </summary>
    private static double Between(double[] values, int side, double x, double y) =>
        Through(values, side, x, y, Stencil) is var cubic && double.IsFinite(cubic) ? cubic : Through(values, side, x, y, 2);

    private static double Through(double[] values, int side, double x, double y, int count)
    {
        var (left, bottom, sum) = (First(x), First(y), 0.0);
        for (var j = 0; j < count; j++)
        {
            var rowWeight = Weight(y - bottom, j);
            for (var i = 0; i < count && rowWeight != 0; i++)
            {
                var weight = rowWeight * Weight(x - left, i);
                sum += weight == 0 ? 0 : weight * values[((bottom + j) * side) + left + i];
            }
        }

        return sum;

        int First(double place) => Math.Clamp((int)place - (count / 2) + 1, 0, side - count);

        // Lagrange's polynomial that is 1 at this sample and 0 at the others.
        double Weight(double place, int sample)
        {
            var weight = 1.0;
            for (var other = 0; other < count; other++)
            {
                weight *= other == sample ? 1 : (place - other) / (sample - other);
            }

            return weight;
        }
    }
}
