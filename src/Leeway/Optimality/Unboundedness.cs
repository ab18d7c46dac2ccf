using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;

namespace Leeway.Optimality;

/// <summary>The test for an objective that falls without limit, by comparison with the start of the search.</summary>
internal sealed class Unboundedness
{
    /// <summary>No design lies this many scales from its start, or gains this many times the objective's first size.</summary>
    private const double Far = 1e20, Deep = 1e9;

    /// <summary>At this many scales, a double no longer holds a change of one scale to any accuracy.</summary>
    private const double BeyondPrecision = 1e14;

    /// <summary>A fall this deep is a pole, wherever it is.</summary>
    private const double Bottomless = 1e60;

    private readonly NumericProblem problem;
    private readonly Point start;
    private readonly Lazy<(double[] Scales, double Size)> units;

    /// <summary>For a method, which has differentiated at its start.</summary>
    public Unboundedness(NumericProblem problem, Point start, Derivatives slopes, double[] scales) =>
        (this.problem, this.start, units) = (problem, start, new(Measure(start, slopes, scales)));

    /// <summary>Differentiates at the start only if some point falls far enough for that to matter.</summary>
    public Unboundedness(NumericProblem problem, Point start, double[]? earlierScales)
    {
        (this.problem, this.start) = (problem, start);
        units = new(() =>
        {
            var scales = new Scales(problem, start.X, earlierScales);
            try
            {
                return Measure(start, scales.Differentiate(start, Effort.Quick), scales.Values);
            }
            catch (RunStoppedException)
            {
                return Measure(start, null, scales.Values);
            }
        });
    }

    public Point Start => start;

    /// <summary>Whether a method should stop: the objective is unbounded, or a variable is too far out to follow.</summary>
    public bool HasDiverged(Point point) => IsFar(point, Far) || IsShownAt(point);

    /// <summary>Whether a feasible point shows that the objective is unbounded.</summary>
    public bool IsShownAt(Point point) =>
        Fall(point) is var fall && ((fall > Bottomless && double.IsFinite(fall)) || (fall > Deep && IsFar(point, Far)));

    /// <summary>
    /// The same for a point at which the search is stuck: rounding alone has stopped it, or a better point adds a tenth to the
    /// fall.
    /// </summary>
    public bool IsShownByStall(Point point, Point? better) => Fall(point) > Deep && IsFar(
        point, point.Objective - better?.Objective > (start.Objective - point.Objective) / 10 ? Deep : BeyondPrecision);

    private static (double[] Scales, double Size) Measure(Point start, Derivatives? slopes, double[] scales) =>
        (scales, Math.Max(Math.Abs(start.Objective), slopes?.Variation(0, scales) ?? 0));

    /// <summary>In multiples of the objective's first size; 0 unless it is deep.</summary>
    private double Fall(Point point) =>
        start.Objective - point.Objective is var fall && fall > Deep * Math.Abs(start.Objective) && !IsNear(point)
            ? fall / units.Value.Size
            : 0;

    /// <summary>Spares the derivatives where the objective merely starts at 0.</summary>
    private bool IsNear(Point point) => !units.IsValueCreated && start.Objective - point.Objective < Deep
        && !point.X.Where((value, j) => Math.Abs(value) > Deep * Math.Abs(start.X[j]) && Math.Abs(value) > Deep).Any();

    private bool IsFar(Point point, double distance)
    {
        var scales = units.Value.Scales;
        for (var j = 0; j < scales.Length; j++)
        {
            var step = point.X[j] - start.X[j];
            if (Math.Abs(step) > distance * scales[j] && double.IsInfinity(step > 0 ? problem.Upper[j] : problem.Lower[j]))
            {
                return true;
            }
        }

        return false;
    }
}
