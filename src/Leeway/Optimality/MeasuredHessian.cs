using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>
/// Measures a model's reduced gradient and Hessian from values alone. A parabola is fitted along each axis of the search's
/// estimate, and the axes' correlations are measured. If these reveal a valley, the axes are turned to follow it and measured
/// again, as in Brent's principal-axis method. With many axes, Lanczos steps take the place of the pairs, at a linear cost.
/// </summary>
/// <param name="kkt">The point.</param>
/// <param name="negligible">The gain that an optimum may leave.</param>
internal sealed class MeasuredHessian(KktEstimate kkt, double negligible)
{
    /// <summary>Each step should raise the Lagrangian by this many times the negligible gain, which includes the noise.</summary>
    private const double Clearance = 10;

    /// <summary>A rise within this factor of the one wanted will do. A step changes by at most this factor at a time.</summary>
    private const double Latitude = 100;

    /// <summary>In scales. Any further, and the model would no longer be measured locally.</summary>
    private const double LongestStep = 0.1;

    /// <summary>An eigenvalue of the correlations below this is a valley, which the axes measure poorly.</summary>
    private const double Valley = 0.03;

    /// <summary>A slope is taken to hold for this many steps at most along an axis that rises on both sides.</summary>
    private const double ReachInSteps = 30;

    private const int MostAdjustments = 5, MostTurns = 3;

    /// <summary>Lanczos takes this many steps at most. All the pairs cost no more for up to twice as many axes.</summary>
    private const int LanczosSteps = 6;

    private readonly Linearisation local = kkt.Local;
    private readonly double noise = kkt.Local.Derivatives.NoiseOf(kkt.Multipliers);
    private readonly double rise = Math.Max(Clearance * negligible, double.Epsilon);

    /// <summary>The points that were evaluated and did not fail.</summary>
    public List<Point> Samples { get; } = [];

    /// <summary>Whether some axis crosses a kink, so that no parabola describes it.</summary>
    public bool IsKinked { get; private set; }

    /// <summary>Null if the model fails where it would have to be measured.</summary>
    public PrincipalAxis[]? Along(PrincipalAxis[] estimate)
    {
        var steps = Array.ConvertAll(estimate, axis =>
            axis.Step(axis.CurvesUp ? Math.Min(Math.Sqrt(2 * rise / axis.Curvature), LongestStep) : LongestStep / Latitude));
        for (var turn = 0; Fit(steps, isTurned: turn > 0) is { } fits; turn++)
        {
            IsKinked = Array.Exists(fits, fit => fit.IsKinked);
            var turned = Diagonalise(fits, isSymmetric: turn > 0);
            var (valleys, rest) = (Array.FindAll(turned, IsValley), Array.FindAll(turned, fit => !IsValley(fit)));
            if (valleys.Length == 0 || turn == MostTurns || IsKinked || Array.Exists(fits, fit => fit.IsOneSided)
                || Array.Exists(rest, fit => IsCurved(fit) && fit.Slope * fit.Slope > 2 * fit.Curvature * negligible))
            {
                return Array.ConvertAll(turned, AxisOf);
            }

            // Lanczos leaves too few axes to start again from, so only its valleys are measured again.
            if (fits.Length > 2 * LanczosSteps)
            {
                return [.. rest.Concat(Fit(Array.ConvertAll(valleys, Rescaled), isTurned: true) ?? valleys).Select(AxisOf)];
            }

            steps = Array.ConvertAll(turned, Rescaled);
        }

        return null;
    }

    private bool IsCurved(LineFit fit) => fit.Bend > Math.Max(rise / Latitude, 8 * noise);

    /// <summary>Whether a combination of steps nearly cancels, and a longer one would measure it better.</summary>
    private bool IsValley(LineFit fit) =>
        Math.Abs(fit.Bend) <= Valley * 2 * rise && Vectors.Norm(Rescaled(fit)) > 2 * Vectors.Norm(fit.Step);

    private PrincipalAxis AxisOf(LineFit fit)
    {
        var length = Vectors.Norm(fit.Step);
        var curvatureError = ((4 * noise) + (Math.Abs(fit.Bend - fit.Curvature) / Latitude)) / (length * length);
        return new(Scaled(1 / length, fit.Step), fit.Slope / length, fit.Curvature / (length * length), curvatureError)
        {
            SlopeError = noise / length,
            Reach = IsCurved(fit) ? Math.Min(1, ReachInSteps * length) : 1,
        };
    }

    /// <summary>The step that should give the wanted rise.</summary>
    private double[] Rescaled(LineFit fit)
    {
        var change = Math.Max(Math.Abs(fit.Bend) / 2, Math.Abs(fit.Slope) / Clearance);
        var factor = Math.Min(Math.Clamp(Math.Sqrt(rise / change), 1 / Latitude, Latitude), LongestStep / Vectors.Norm(fit.Step));
        return Array.ConvertAll(fit.Step, share => factor * share);
    }

    /// <summary>
    /// A fit along each step. Half steps are added where the model is not what the search took it for: in a valley, where a step
    /// had to be adjusted, or where the gradient's slope is not borne out.
    /// </summary>
    private LineFit[]? Fit(double[][] steps, bool isTurned)
    {
        var (fits, isSurprising) = (new LineFit[steps.Length], steps.Select(_ => isTurned).ToArray());
        int[] open = [.. Enumerable.Range(0, steps.Length)];
        for (var count = 0; open.Length > 0; count++)
        {
            if (FitOnce([.. open.Select(k => count == 0 ? steps[k] : Rescaled(fits[k]))]) is not { } found)
            {
                return null;
            }

            open.Zip(found).ToList().ForEach(pair => fits[pair.First] = pair.Second);
            open = Array.FindAll(open, k => count < MostAdjustments && NeedsAdjusting(fits[k]));
            Array.ForEach(open, k => isSurprising[k] = true);
        }

        var errors = local.GradientError(kkt.Multipliers);
        var doubtful = Vectors.Where(fits.Length, k => !fits[k].IsOneSided && (!IsCurved(fits[k])
            ? Math.Abs(fits[k].Slope) > negligible * Vectors.Norm(fits[k].Step)
            : isSurprising[k] || Math.Abs(fits[k].Slope - Vectors.Dot(kkt.Residual, fits[k].Step))
                > (fits[k].Bend / 10) + Math.Min(fits[k].Bend / 5, Vectors.AbsoluteDot(errors, fits[k].Step))));
        foreach (var (k, half) in doubtful.Zip(FitOnce([.. doubtful.Select(k => Scaled(0.5, fits[k].Step))]) ?? []))
        {
            fits[k] =
                half.Step.SequenceEqual(Scaled(0.5, fits[k].Step)) && !half.IsOneSided ? fits[k].Refined(half, noise) : fits[k];
        }

        return fits;
    }

    private bool NeedsAdjusting(LineFit fit) => Math.Abs(fit.Bend) > 2 * Latitude * rise
        || (Math.Abs(fit.Bend) < Math.Max(rise / Clearance, 16 * noise)
            && Vectors.Norm(Rescaled(fit)) > 2 * Vectors.Norm(fit.Step));

    /// <summary>Both sides where the bounds and failures allow, and otherwise two lengths on one side.</summary>
    private LineFit[]? FitOnce(double[][] steps)
    {
        var room = local.Region(local.Values, double.PositiveInfinity);
        double Cut(double[] step, double sign) =>
            step.Select((share, j) => Math.Abs((sign * share) - Math.Clamp(sign * share, room.Lower[j], room.Upper[j]))).Sum();
        var queues = Array.ConvertAll(steps, step => new Queue<double>(
            Math.Max(Cut(step, 1), Cut(step, -1)) <= Vectors.Norm(step) / (Latitude * Latitude) ? [1, -1, 0.7, -0.7, 0.3, -0.3]
            : Scaled(Cut(step, -1) < Cut(step, 1) ? -1 : 1, [1, 0.5, 0.7, 0.3, 0.1])));
        var found = Array.ConvertAll(steps, _ => new List<(double At, double Rise)>());
        while (Enumerable.Range(0, steps.Length)
            .SelectMany(
                k => Enumerable.Range(0, Math.Min(2 - found[k].Count, queues[k].Count)).Select(_ => (k, At: queues[k].Dequeue())))
            .ToArray() is { Length: > 0 } batch)
        {
            var rises = Rises([.. batch.Select(sample => Scaled(sample.At, steps[sample.k]))]);
            foreach (var ((k, at), change) in batch.Zip(rises).Where(pair => double.IsFinite(pair.Second)))
            {
                found[k].Add((at, change));
            }
        }

        return Array.TrueForAll(found, pair => pair.Count == 2)
            ? [.. steps.Zip(found, (step, pair) => LineFit.Through(step, pair[0], pair[1]))]
            : null;
    }

    /// <summary>
    /// Conjugate combinations of the fits. Each step that curves up is first scaled to give the wanted rise, so that their
    /// Hessian is a
    /// matrix of correlations.
    /// </summary>
    private LineFit[] Diagonalise(LineFit[] fits, bool isSymmetric)
    {
        var count = fits.Length;
        if (count < 2)
        {
            return fits;
        }

        var weights = Array.ConvertAll(fits, fit => IsCurved(fit) ? Math.Sqrt(2 * rise / fit.Bend) : 1);
        var steps = Matrix.FromRows([.. fits.Zip(weights, (fit, weight) => Scaled(weight, fit.Step))], local.Size);
        double[] slopes = [.. fits.Zip(weights, (fit, weight) => weight * fit.Slope)];
        var (basis, hessian) = count <= 2 * LanczosSteps
            ? (Matrix.Identity(count), Pairs(fits, weights, isSymmetric))
            : Lanczos(fits, weights, steps, slopes);
        var eigen = SymmetricEigen.Of(hessian);

        // Higher powers bend a step without curving it, and are kept apart.
        double[] higher = [.. fits.Zip(weights, (fit, weight) => weight * weight * (fit.Bend - fit.Curvature))];
        LineFit[] turned = [.. eigen.Values.Select((value, k) =>
        {
            var shares = basis.TransposedTimes(eigen.Vectors.Row(k));
            var curvature = value - shares.Zip(higher, (share, excess) => share * share * excess).Sum();
            var step = steps.TransposedTimes(shares);
            return new LineFit(step, double.NaN, Vectors.Dot(shares, slopes), curvature) { Bend = value };
        })];
        return basis.Rows == count ? turned : [.. turned, .. fits.Where(fit => !IsCurved(fit))];
    }

    /// <summary>
    /// An evaluation for each pair, or two so that third powers cancel. A pair that fails is taken as unrelated.
    /// </summary>
    private Matrix Pairs(LineFit[] fits, double[] weights, bool isSymmetric)
    {
        var pairs = Enumerable.Range(0, fits.Length).SelectMany(a => Enumerable.Range(0, a).Select(b => (A: a, B: b))).ToArray();
        double[][] sums = [.. pairs.Select(pair => Vectors.Step(fits[pair.A].Step, 1, fits[pair.B].Step))];
        var (ahead, behind) = (Rises(sums), isSymmetric ? Rises(Array.ConvertAll(sums, sum => Scaled(-1, sum))) : null);
        var hessian = new Matrix(fits.Length, fits.Length);
        foreach (var (k, fit) in fits.Index())
        {
            hessian[k, k] = weights[k] * weights[k] * fit.Bend;
        }

        foreach (var (k, (a, b)) in pairs.Index())
        {
            var cross = behind is not null && double.IsFinite(behind[k]) && !fits[a].IsOneSided && !fits[b].IsOneSided
                ? (ahead[k] + behind[k] - fits[a].Bend - fits[b].Bend) / 2
                : ahead[k] - fits[a].Rise - fits[b].Rise;
            hessian[a, b] = hessian[b, a] = double.IsFinite(cross) ? cross * weights[a] * weights[b] : 0;
        }

        return hessian;
    }

    /// <summary>
    /// An orthonormal basis of the Krylov space of the slopes, and the Hessian on it. A product costs an evaluation for each
    /// axis.
    /// One seeded vector joins in, since a saddle's downward direction may have no slope.
    /// </summary>
    private (Matrix Basis, Matrix Hessian) Lanczos(LineFit[] fits, double[] weights, Matrix steps, double[] slopes)
    {
        var (random, basis, products) = (new SeededGenerator(0), new List<double[]>(), new List<double[]>());
        var waiting = new Queue<double[]>([slopes, Array.ConvertAll(slopes, _ => random.Between(-1, 1))]);
        while (basis.Count < LanczosSteps && waiting.TryDequeue(out var next))
        {
            var vector = basis.Aggregate(next, (rest, known) => Vectors.Step(rest, -Vectors.Dot(rest, known), known));
            if (Vectors.Norm(vector) > Vectors.Norm(next) / Latitude)
            {
                basis.Add(Scaled(1 / Vectors.Norm(vector), vector));
                var step = steps.TransposedTimes(basis[^1]);
                var rises = Rises([step, .. fits.Select(fit => Vectors.Step(step, 1, fit.Step))]);
                products.Add([.. fits.Select((fit, k) => weights[k] * (double.IsFinite(rises[k + 1] - rises[0])
                    ? rises[k + 1] - rises[0] - fit.Rise
                    : weights[k] * fit.Bend * basis[^1][k]))]);
                waiting.Enqueue(products[^1]);
            }
        }

        var hessian = new Matrix(basis.Count, basis.Count);
        for (var k = 0; k < hessian.Entries.Length; k++)
        {
            var (a, b) = Math.DivRem(k, basis.Count);
            hessian[a, b] = (Vectors.Dot(basis[a], products[b]) + Vectors.Dot(basis[b], products[a])) / 2;
        }

        return (Matrix.FromRows(basis, fits.Length), hessian);
    }

    /// <summary>
    /// The Lagrangian's change after each step; NaN where it fails. What the bounds cut off a step is added linearly.
    /// </summary>
    private double[] Rises(double[][] steps)
    {
        var points = local.Problem.Evaluate(Array.ConvertAll(steps, step => local.Design(step)));
        Samples.AddRange(points.Where(point => !point.Failed));
        return [.. points.Zip(steps, (point, step) => point.Failed
            ? double.NaN
            : kkt.LagrangianChange(point) + Vectors.Dot(kkt.Residual, Vectors.Step(step, -1, local.StepTo(point.X))))];
    }

    private static double[] Scaled(double factor, double[] vector) => Array.ConvertAll(vector, entry => factor * entry);
}
