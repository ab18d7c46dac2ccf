using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>
/// The end of a run. The steps along the limits have stopped, so the main solution goes on alone, with chord steps until it
/// meets the constraints to their own tolerances, and then to convergence.
/// </summary>
internal sealed class Settling(DesignSpace space, OneShotState state, Tuning tuning)
{
    /// <summary>
    /// The share of its tolerance that a constraint is met to. A check counts what is left as a gain, so it needs less.
    /// </summary>
    private const double UsualShare = 0.5, CheckedShare = 0.05;

    /// <summary>
    /// If the miss has not fallen to this share over a window of chord steps, they wait twice as long for the solver.
    /// </summary>
    private const double Progress = 0.7;
    private const int Window = 40, MostWindows = 25, MostDoublings = 5;

    /// <summary>While the design is held, batches are this many times shorter than the wait so far.</summary>
    private const int Overshoot = 16;

    /// <summary>
    /// The slopes are those of the run's last design, and are not trusted beyond this many of its longest steps.
    /// </summary>
    private const double TrustSteps = 8;

    private readonly WorkingSet? binding = state.Binding;
    private readonly double[] origin = state.Design;
    private readonly double trustRadius = TrustSteps * tuning.MaxStep(0);
    private readonly ConvergenceRate whole = new();
    private bool hasStrayed;
    private double[]? bands, lastValues;
    private (double Last, double Now) worst = (double.PositiveInfinity, 0);
    private int moves;
    private int doublings;

    /// <summary>Since the design last moved.</summary>
    public ConvergenceRate Rate { get; private set; } = new();

    /// <summary>The mean time constant of the whole settling, which chord steps lengthen but ripples do not upset.</summary>
    public double MeanTimeConstant => whole.Iterations / Math.Max(whole.Fall, 1);

    /// <summary>Whether the constraints were met at the last reading.</summary>
    public bool IsMet { get; private set; }

    public int Batch => (int)Math.Min(Math.Max((long)tuning.Interval << doublings, Rate.Iterations / Overshoot), int.MaxValue);

    /// <summary>Takes a reading after a <see cref="Batch"/>, and makes a chord step if one is needed. True at the end.</summary>
    public bool IsDoneAt(Reading reading, SolverEnsemble ensemble)
    {
        whole.Add(Batch, reading.ScaledResidual);
        Rate.Add(Batch, reading.ScaledResidual);
        if (binding is null)
        {
            IsMet = true;
            return reading.ScaledResidual <= 1;
        }

        var (values, before) = (reading.Point.Values, lastValues ?? reading.Point.Values);
        lastValues = values;
        var miss = Miss(reading.Point, bands ??= Bands(reading, ensemble));
        IsMet = miss <= 1;
        var isOnBounds = moves > 0 || Array.TrueForAll(binding.Bounds, side => side == 0);
        var mayMove = !hasStrayed && moves < Window * MostWindows && doublings <= MostDoublings;
        if (reading.ScaledResidual <= 1 && ((IsMet && isOnBounds) || !mayMove))
        {
            return true;
        }

        // Steps end well inside the band, so that the solver's drift does not start them again.
        if (mayMove && (miss > 0.5 || !isOnBounds))
        {
            var ahead = Vectors.Step(values, doublings == 0 ? tuning.Lead : 0, Vectors.Step(values, -1, before));
            var limits = new LinearisedConstraints(space, state, tuning, ahead, margin: 0);
            var next = limits.Move(binding, new double[space.Size]);
            hasStrayed = state.Distance(next, origin) > trustRadius;
            (state.Design, Rate) = (hasStrayed ? origin : next, new());
            Count(miss);
        }

        return false;
    }

    private void Count(double miss)
    {
        worst.Now = Math.Max(worst.Now, miss);
        if (++moves % Window == 0)
        {
            doublings += worst.Now > Progress * worst.Last ? 1 : 0;
            worst = (worst.Now, 0);
        }
    }

    private double Miss(Point point, double[] widths) => Enumerable.Range(1, space.Rows - 1)
        .Select(row => (binding!.Constraints[row - 1] ? Math.Abs(point.Values[row]) : space.Excess(point, row)) / widths[row])
        .DefaultIfEmpty().Max();

    private double[] Bands(Reading reading, SolverEnsemble ensemble)
    {
        var slopes = new Derivatives(SparseMatrix.FromDense(Matrix.FromRows(state.Jacobian, space.Size)), new double[space.Rows]);
        var share = tuning.IsChecked ? CheckedShare : UsualShare;
        var spacings = tuning.Spacings();
        return [.. Tolerances.At(space, reading.Point, slopes, Vectors.Filled(space.Size, 1)).Zip(
            ensemble.Noise(reading, state.Scales)
                .Zip(state.Jacobian, (noise, row) => noise + (Vectors.AbsoluteDot(row, spacings) / 2)),
            (wanted, noise) => Math.Max(Math.Max(share * wanted, Tolerances.NoiseWidths * noise), double.Epsilon))];
    }
}
