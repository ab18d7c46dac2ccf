using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>A design at which the slopes of every column, by every free variable, are known or at least estimated.</summary>
/// <param name="X">The design.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Scales">The variables' scales there.</param>
/// <param name="Tangents">The slopes, in the user's units.</param>
internal sealed record SecantSample(double[] X, double[] Columns, double[] Scales, Tangents Tangents)
{
    /// <summary>A step must leave the measured directions by this share of its length to say anything about the others.</summary>
    private const double LeastAcross = 0.2;

    /// <summary>
    /// Null if all the slopes were measured here. Otherwise the orthonormal directions, in scales, along which they were;
    /// across those they are carried over from earlier designs.
    /// </summary>
    public Matrix? Measured { get; init; }

    /// <summary>Knows only that each variable changes with itself.</summary>
    public static SecantSample Blank(double[] x, double[] columns, double[] scales, FreeVariables free)
    {
        var tangents = new Tangents(new(columns.Length, x.Length), new(columns.Length, x.Length), new double[columns.Length]);
        for (var j = 0; j < x.Length; j++)
        {
            tangents.Slopes[free.Columns[j], j] = 1;
        }

        return new(x, columns, scales, tangents);
    }

    /// <summary>
    /// The same, with the slopes of some columns replaced along the directions in which they have now been measured.
    /// </summary>
    /// <param name="outputs">The columns.</param>
    /// <param name="directions">Independent directions, in scales.</param>
    /// <param name="found">The slopes along them.</param>
    public SecantSample With(int[] outputs, Matrix directions, Tangents found)
    {
        var result = new Tangents(Tangents.Slopes.Copy(), Tangents.Errors.Copy(), found.Noise);
        var (span, units) = (directions.IsIdentity ? null : new RowSpace(directions), Matrix.Identity(directions.Rows));
        for (var k = 0; k < directions.Rows; k++)
        {
            double[] direction = [.. directions.Row(k).ToArray().Select((share, j) => share * Scales[j])];
            var shares = span?.ShortestStep(units.Row(k)) ?? units.Row(k).ToArray();
            double[] dual = [.. shares.Select((share, j) => share / Scales[j])];
            var magnitudes = Array.ConvertAll(dual, Math.Abs);
            foreach (var column in outputs)
            {
                var correction = found.Slopes[column, k] - Vectors.Dot(Tangents.Slopes.Row(column), direction);
                Vectors.AddScaled(result.Slopes.Row(column), correction, dual);
                Vectors.AddScaled(result.Errors.Row(column), found.Errors[column, k], magnitudes);
            }
        }

        return this with { Tangents = result };
    }

    /// <summary>
    /// Corrects the slopes that were not measured so that they explain the change of each output since an earlier
    /// design, as the mean of the slopes at both ends of a step does for a quadratic.
    /// </summary>
    public void Explain(int[] outputs, SecantSample earlier, Matrix measured)
    {
        var step = Vectors.Step(X, -1, earlier.X);
        double[] scaled = [.. step.Select((change, j) => change / Scales[j])];
        var across = Vectors.Step(scaled, -1, measured.TransposedTimes(measured.Times(scaled)));
        if (!(Vectors.Norm(across) > LeastAcross * Vectors.Norm(scaled)))
        {
            return;
        }

        double[] correction = [.. across.Select((share, j) => share / Scales[j] / Vectors.Dot(across, across))];
        foreach (var column in outputs)
        {
            var change = Columns[column] - earlier.Columns[column];
            var before = Vectors.Dot(earlier.Tangents.Slopes.Row(column), step);
            var now = Vectors.Dot(Tangents.Slopes.Row(column), step);
            var miss = (2 * change) - before - now;
            if (Math.Abs(miss) > 10 * Tangents.Noise[column])
            {
                Vectors.AddScaled(Tangents.Slopes.Row(column), miss, correction);
            }
        }
    }
}
