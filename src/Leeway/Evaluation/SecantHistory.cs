using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>A design at which the models' slopes are known.</summary>
internal sealed record Sighting(double[] X, double[] Columns, double[] Scales, Tangents Tangents);

/// <summary>
/// Estimates the models' curvature from how their slopes have changed. Slopes are kept for each output, and the
/// quasi-Newton updates are replayed whenever an estimate is wanted, so it always reflects today's multipliers and
/// scales rather than those of the time of each step.
/// </summary>
internal sealed class SecantHistory
{
    private readonly List<Sighting> sightings = [];
    private int firstTrusted;

    public void Add(Sighting sighting)
    {
        var known = sightings.FindIndex(firstTrusted, other => ExactVector.Comparer.Equals(other.X, sighting.X));
        if (known >= 0)
        {
            sightings.RemoveAt(known);
        }

        sightings.Add(sighting);
    }

    /// <summary>Leaves the slopes found so far out of later estimates.</summary>
    public void Distrust() => firstTrusted = sightings.Count;

    public Sighting At(double[] x) => sightings.FindLast(other => ExactVector.Comparer.Equals(other.X, x))
        ?? throw new InvalidOperationException("A Hessian was asked for at a point that has not been differentiated.");

    /// <summary>The second derivatives of the sum of the columns, each times its pull.</summary>
    public Matrix Estimate(Sighting here, double[] pulls)
    {
        var (size, scales) = (here.X.Length, here.Scales);
        var first = Math.Max(firstTrusted, sightings.Count - (2 * size) - 10);
        var steps = new List<(double[] Step, double[] Change, double Error)>();
        var magnitudes = Array.ConvertAll(pulls, Math.Abs);
        for (var k = first + 1; k < sightings.Count; k++)
        {
            var (from, to) = (sightings[k - 1], sightings[k]);
            var step = Vectors.Step(to.X, -1, from.X);
            var change = Vectors.Step(to.Tangents.Slopes.TransposedTimes(pulls), -1, from.Tangents.Slopes.TransposedTimes(pulls));
            var error = Vectors.Step(to.Tangents.Errors.TransposedTimes(magnitudes), 1, from.Tangents.Errors.TransposedTimes(magnitudes));
            for (var j = 0; j < size; j++)
            {
                step[j] /= scales[j];
                change[j] *= scales[j];
                error[j] *= scales[j];
            }

            steps.Add((step, change, Vectors.Norm(error)));
        }

        var estimate = new Matrix(size, size);
        var informative = steps.FindAll(pair => Vectors.Norm(pair.Change) > pair.Error);
        if (informative.Count > 0)
        {
            estimate.AddToDiagonal(Math.Abs(Vectors.Dot(informative[^1].Change, informative[^1].Step)) / Vectors.Dot(informative[^1].Step, informative[^1].Step));
        }

        foreach (var (step, change, error) in steps)
        {
            var miss = Vectors.Step(change, -1, estimate.Times(step));
            var along = Vectors.Dot(miss, step);
            if (Vectors.Norm(miss) > error && Math.Abs(along) > 1e-3 * Vectors.Norm(miss) * Vectors.Norm(step))
            {
                estimate.AddOuter(1 / along, miss, miss);
            }
        }

        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                estimate[i, j] /= scales[i] * scales[j];
            }
        }

        return estimate;
    }
}
