using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Methods.OneShot;

/// <summary>
/// Measures what the verdict needs by Rizk's own idea: solutions that advance side by side share their transient, so their
/// differences are good long before they converge. With the design held, copies of the main solution give the curvatures in
/// about two time constants. The perturbed solutions go on, with Newton steps if need be, until their slopes have settled.
/// </summary>
/// <param name="space">The problem.</param>
/// <param name="state">A march that has come to rest.</param>
/// <param name="perturbations">Its perturbed solutions.</param>
/// <param name="ensemble">Its solutions, all in step.</param>
/// <param name="advance">Advances the first solutions at some designs. Null if that failed or cannot be afforded.</param>
internal sealed class EnsembleCheck(
    DesignSpace space, OneShotState state, Perturbations perturbations, SolverEnsemble ensemble,
    Func<double[][], int, Reading[]?> advance)
{
    /// <summary>This many variables need 44 copies of the main solution at once.</summary>
    public const int MostVariables = 8;

    /// <summary>
    /// In time constants since the design moved. A difference needs one to form and one to show its error; and one that has not
    /// settled by the second number is not going to.
    /// </summary>
    private const double LeastWait = 2, MostWait = 8;

    /// <summary>If the residual stops falling, the time constant is still put at no more than this many of the march's.</summary>
    private const double MostSlowing = 10;

    /// <summary>Enough samples in a time constant to show a ripple.</summary>
    private const int Samples = 6;

    /// <summary>With curvatures that are known to this share each Newton step gains much, so few are needed.</summary>
    private const double CurvatureShare = 0.5;
    private const int MostNewtonSteps = 3;

    /// <summary>In scales. A longer Newton step would leave the place where the curvatures were measured.</summary>
    private const double LongestNewtonStep = 5 * SampledQuadratic.Step;

    /// <summary>The share of the verdict's threshold to aim for, since the settling adds a little to the gap.</summary>
    private const double Aim = 0.5;

    /// <summary>The axes along the limits, then those across the constraints. Nothing can be measured beyond a bound.</summary>
    private readonly RotatedAxis[] axes = [.. state.Axes.OrderBy(axis => axis.IsNormal)
        .Where(axis => !axis.Direction.Where((share, j) => state.Binding!.Bounds[j] != 0 && Math.Abs(share) > 0.5).Any())];

    private readonly List<CurvatureSample> curvatures = [];
    private readonly List<SlopeSample> slopes = [];
    private readonly ConvergenceRate rate = new();
    private double timeConstant = state.TimeConstant / state.Slowed;
    private long heldSince = state.Iterations;
    private int newtonSteps;

    /// <summary>Null if the design could not be shown to be a minimum in this way.</summary>
    public SampledQuadratic? Run()
    {
        var count = ensemble.Count;
        double[][] probes = [.. Offsets().Select(offset => Moved(SampledQuadratic.Step, offset))];
        var found = Array.TrueForAll(probes, Fits) && ensemble.AddCopiesOfMain(probes.Length) ? MeasureCurvatures(probes) : null;
        ensemble.Resize(count);
        return SettleSlopes(found);
    }

    /// <summary>With only its last samples, so that just the errors are left which no waiting removes.</summary>
    private static SampledQuadratic Steady(SampledQuadratic quadratic) => quadratic with { TimeConstant = 0 };

    private SampledQuadratic? MeasureCurvatures(double[][] probes)
    {
        bool AreKnown(SampledQuadratic quadratic) =>
            Array.TrueForAll(AxesAt(state.Design, quadratic), axis => axis.CurvatureError < CurvatureShare * axis.Curvature);
        while (Sample(probes) is { } quadratic && AreKnown(Steady(quadratic)))
        {
            if (AreKnown(quadratic))
            {
                return quadratic;
            }
        }

        return null;
    }

    private SampledQuadratic? SettleSlopes(SampledQuadratic? quadratic)
    {
        for (; quadratic is not null; quadratic = Sample([]))
        {
            // The slopes have to serve where the settling will put the design, which is on the constraints.
            var landing = Moved(1, ChordStep());
            var (gain, threshold, hidden) = GapAt(landing, quadratic);
            var hiddenHere = GapAt(state.Design, quadratic).ErrorBound;
            if (Math.Max(gain, hidden) <= Aim * threshold)
            {
                return quadratic;
            }

            // Waiting shrinks the slopes' own errors, but neither the gain nor the way to the constraints.
            var needsStep = Math.Max(gain, hidden - hiddenHere) > Math.Max(Aim * threshold, hiddenHere);
            if (GapAt(state.Design, Steady(quadratic)).ErrorBound > Aim * threshold
                || (needsStep && !TakeNewtonStep(AxesAt(landing, quadratic))))
            {
                return null;
            }
        }

        return null;
    }

    /// <summary>The shortest step onto the constraints that bind, by their mean values over the last time constant.</summary>
    private double[] ChordStep()
    {
        var (recent, binding) = (state.History[^Math.Min(Samples, slopes.Count)..], state.Binding!);
        var rows = Vectors.Where(space.Rows, row => row > 0 && binding.Constraints[row - 1]);
        var normals = Array.ConvertAll(
            rows, row => state.Jacobian[row].Zip(binding.Bounds, (slope, side) => side == 0 ? slope : 0).ToArray());
        return new RowSpace(Matrix.FromRows(normals, space.Size), RotatedAxes.Independence)
            .ShortestStep([.. rows.Select(row => -recent.Average(moment => moment.Values[row]))]);
    }

    /// <summary>Returns false, with the design where it was, if the step is one too many, too long or out of bounds.</summary>
    private bool TakeNewtonStep(PrincipalAxis[] principal)
    {
        var before = state.Design;
        var step = principal.Aggregate(
            ChordStep(), (sum, axis) => Vectors.Step(sum, -axis.Slope / axis.Curvature, axis.Direction));
        (state.Design, heldSince) = (Moved(1, step), state.Iterations);
        var isSound = ++newtonSteps <= MostNewtonSteps && Vectors.Norm(step) <= LongestNewtonStep
            && Array.TrueForAll(perturbations.Designs(), Fits);
        state.Design = isSound ? state.Design : before;
        slopes.Clear();
        return isSound;
    }

    /// <summary>Takes one more sample, or as many as the least wait needs. Null once the longest wait is over.</summary>
    private SampledQuadratic? Sample(double[][] probes)
    {
        while (state.Iterations - heldSince < MostWait * timeConstant || slopes.Count < Samples)
        {
            var batch = (int)Math.Max(1, timeConstant / Samples);
            if (advance([.. perturbations.Designs(), .. probes], batch) is not { } readings)
            {
                return null;
            }

            Time(batch, readings[0]);
            perturbations.Measure(readings[..^probes.Length]);
            slopes.Add(new(state.Iterations, state.Design, state.Jacobian));
            if (probes.Length > 0 || axes.Length == 0)
            {
                curvatures.Add(SecondDifferences(readings[0], readings[^probes.Length..]));
            }

            if (state.Iterations - heldSince >= LeastWait * timeConstant && slopes.Count >= Samples)
            {
                var basis = Matrix.FromRows([.. axes.Select(axis => axis.Direction)], space.Size);
                return new(state.Scales, basis, axes.Count(axis => !axis.IsNormal), state.Perturbation)
                {
                    Slopes = [.. slopes],
                    Curvatures = [.. curvatures],
                    Noise = ensemble.Noise(readings[0], state.Scales),
                    TimeConstant = timeConstant,
                };
            }
        }

        return null;
    }

    /// <summary>Until a Newton step stirs it, the main solution has few fast modes, and shows the rate that matters.</summary>
    private void Time(int iterations, Reading main)
    {
        if (newtonSteps == 0 && main.ScaledResidual > 1)
        {
            rate.Add(iterations, main.ScaledResidual);
            timeConstant = Math.Clamp(
                rate.Iterations / Math.Max(rate.Fall, 1), state.TimeConstant / state.Slowed, MostSlowing * state.TimeConstant);
        }
    }

    /// <summary>Both ways along each axis, and then along each pair of axes together.</summary>
    private IEnumerable<double[]> Offsets() => axes
        .SelectMany(axis => (double[][])[axis.Direction, Array.ConvertAll(axis.Direction, share => -share)])
        .Concat(Pairs().Select(pair => Vectors.Step(axes[pair.A].Direction, 1, axes[pair.B].Direction)));

    private IEnumerable<(int A, int B)> Pairs() =>
        Enumerable.Range(0, axes.Length).SelectMany(a => Enumerable.Range(0, a).Select(b => (a, b)));

    /// <summary>In each, the solutions' first-order responses cancel, with their transients.</summary>
    private CurvatureSample SecondDifferences(Reading main, Reading[] probes) =>
        new(state.Iterations, state.Design, [.. main.Point.Values.Select((centre, row) =>
        {
            var rises = Array.ConvertAll(
                probes, probe => (probe.Point.Values[row] - centre) / Math.Pow(SampledQuadratic.Step, 2));
            var hessian = new Matrix(axes.Length, axes.Length);
            for (var a = 0; a < axes.Length; a++)
            {
                hessian[a, a] = rises[2 * a] + rises[(2 * a) + 1];
            }

            foreach (var (k, (a, b)) in Pairs().Index())
            {
                hessian[a, b] = hessian[b, a] = rises[(2 * axes.Length) + k] - rises[2 * a] - rises[2 * b];
            }

            return hessian;
        })]);

    private PrincipalAxis[] AxesAt(double[] design, SampledQuadratic quadratic) =>
        quadratic.AxesAt(design, state.Binding!.Multipliers(state.Jacobian).Rows);

    private OptimalityGap GapAt(double[] design, SampledQuadratic quadratic) =>
        quadratic.GapAlong(space, state.History[^1].Values[0], AxesAt(design, quadratic));

    private double[] Moved(double length, double[] direction) =>
        [.. state.Design.Select((value, j) => value + (length * direction[j] * state.Scales[j]))];

    private bool Fits(double[] design) => design.AsSpan().SequenceEqual(space.Clamp(design));
}
