using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// Estimates the models' curvature from how their slopes have changed. Slopes are kept for each output, and the
/// quasi-Newton updates are replayed whenever an estimate is wanted, so it always reflects today's multipliers and
/// scales rather than those of the time of each step. An output that is linear adds nothing.
/// </summary>
internal sealed class SecantHistory
{
    /// <summary>
    /// An update is skipped when the angle on which it rests has a cosine below this; more if slopes were carried over.
    /// </summary>
    private const double LeastCosine = 1e-3, LeastPartialCosine = 0.1;

    /// <summary>Directions not yet seen get this share of the last curvature. Too little only costs a shortened step.</summary>
    private const double Unexplored = 0.1;

    /// <summary>
    /// With this many such directions they get all of it, or each step would overshoot in more than it explores.
    /// </summary>
    private const double ManyUnexplored = 20;

    /// <summary>The values at the ends of a step may scale its curvature only within these factors.</summary>
    private const double LeastRescale = 0.3, MostRescale = 3;

    private readonly List<SecantSample> samples = [];
    private int firstTrusted;

    public SecantSample? Last => samples.Count > firstTrusted ? samples[^1] : null;

    public void Add(SecantSample sample)
    {
        var known = samples.FindIndex(firstTrusted, other => ExactVector.Comparer.Equals(other.X, sample.X));
        if (known >= 0)
        {
            samples.RemoveAt(known);
        }

        samples.Add(sample);
    }

    /// <summary>Leaves the slopes found so far out of later estimates.</summary>
    public void Distrust() => firstTrusted = samples.Count;

    public bool Knows(double[] x) => samples.Exists(other => ExactVector.Comparer.Equals(other.X, x));

    public SecantSample At(double[] x) => samples.FindLast(other => ExactVector.Comparer.Equals(other.X, x))
        ?? throw new InvalidOperationException("A Hessian was asked for at a point that has not been differentiated.");

    /// <summary>The second derivatives of the sum of some columns, each times its pull.</summary>
    public Matrix Estimate(SecantSample here, int[] outputs, double[] pulls)
    {
        var (size, scales) = (here.X.Length, here.Scales);
        var recent = samples[Math.Max(firstTrusted, samples.Count - (2 * size) - 10)..];
        var secants = recent.Zip(recent.Skip(1), (from, to) => Secant(from, to, outputs, pulls, scales)).ToList();
        var estimate = new Matrix(size, size);
        if (secants.FindLast(secant => Vectors.Norm(secant.Change) > secant.Error && !secant.IsPartial)
            is { Step: { } step, Change: var change })
        {
            var share = Math.Clamp((size - secants.Count) / ManyUnexplored, Unexplored, 1);
            estimate.AddToDiagonal(share * Math.Abs(Vectors.Dot(change, step)) / Vectors.Dot(step, step));
        }

        secants.ForEach(secant => Update(estimate, secant.Step, secant.Change, secant.Error, secant.IsPartial));
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                estimate[i, j] /= scales[i] * scales[j];
            }
        }

        return estimate;
    }

    /// <summary>
    /// A step and the change of the gradient over it, in scales. The values at both ends fix a cubic along the step, whose
    /// curvature at the far end is what matters now (Zhang, Deng and Chen, J. Optim. Theory Appl. 102, 1999).
    /// </summary>
    private static (double[] Step, double[] Change, double Error, bool IsPartial) Secant(
        SecantSample from, SecantSample to, int[] outputs, double[] pulls, double[] scales)
    {
        var (before, after, errors) = (new double[scales.Length], new double[scales.Length], new double[scales.Length]);
        var (rise, noise, isPartial) = (0.0, 0.0, (from.Measured ?? to.Measured) is not null);
        foreach (var column in outputs.Where(column => pulls[column] != 0))
        {
            Vectors.AddScaled(before, pulls[column], from.Tangents.Slopes.Row(column));
            Vectors.AddScaled(after, pulls[column], to.Tangents.Slopes.Row(column));
            Vectors.AddScaled(errors, Math.Abs(pulls[column]), from.Tangents.Errors.Row(column));
            Vectors.AddScaled(errors, Math.Abs(pulls[column]), to.Tangents.Errors.Row(column));
            rise += pulls[column] * (to.Columns[column] - from.Columns[column]);
            noise += Math.Abs(pulls[column]) * to.Tangents.Noise[column];
        }

        var (step, change) = (Vectors.Step(to.X, -1, from.X), Vectors.Step(after, -1, before));
        var cubic = (3 * Vectors.Dot(step, Vectors.Step(after, 1, before))) - (6 * rise);
        var doubt = (12 * noise) + (3 * Vectors.Dot(errors, Array.ConvertAll(step, Math.Abs)));
        if (Math.Abs(cubic) > 3 * doubt && !isPartial && Vectors.Dot(step, change) is not 0 and var bend)
        {
            Vectors.Scale(change, Math.Clamp(1 + (cubic / bend), LeastRescale, MostRescale));
        }

        for (var j = 0; j < scales.Length; j++)
        {
            (step[j], change[j], errors[j]) = (step[j] / scales[j], change[j] * scales[j], errors[j] * scales[j]);
        }

        return (step, change, Vectors.Norm(errors), isPartial);
    }

    /// <summary>
    /// The symmetric rank-one update, or BFGS where that would lose a positive definiteness that the step bears out.
    /// </summary>
    private static void Update(Matrix estimate, double[] step, double[] change, double error, bool isPartial)
    {
        // Curvature learned in a far stiffer region would otherwise keep every step short (Oren and Luenberger's scaling).
        var kept = (Math.Abs(Vectors.Dot(step, change)) + (error * Vectors.Norm(step))) / Math.Abs(estimate.Quadratic(step));
        if (kept < 2 * Unexplored)
        {
            Vectors.Scale(estimate.Entries, Math.Max(Unexplored, kept));
        }

        var expected = estimate.Times(step);
        var miss = Vectors.Step(change, -1, expected);
        bool IsAcute(double[] vector) => Vectors.Dot(vector, step) > LeastCosine * Vectors.Norm(vector) * Vectors.Norm(step);
        if (Vectors.Norm(miss) <= error)
        {
            return;
        }

        var along = Vectors.Dot(miss, step);
        var isSound = Math.Abs(along) > (isPartial ? LeastPartialCosine : LeastCosine) * Vectors.Norm(miss) * Vectors.Norm(step);
        var staysPositive = along > 0
            || Cholesky.Of(estimate) is not { } factors
            || Vectors.Dot(miss, factors.Solve(miss)) < -along;
        if (IsAcute(change) && IsAcute(expected) && !(isSound && staysPositive) && (isSound || !isPartial))
        {
            estimate.AddOuter(-1 / Vectors.Dot(step, expected), expected, expected);
            estimate.AddOuter(1 / Vectors.Dot(step, change), change, change);
        }
        else if (isSound)
        {
            estimate.AddOuter(1 / along, miss, miss);
        }
    }
}
