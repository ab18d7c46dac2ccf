using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>How small an objective must be to count as 0, so that what is left of it is rounding.</summary>
/// <param name="Level">The objective that is as good as 0.</param>
/// <param name="Size">What a typical variable changes the objective by, against which noise is judged to be rounding.</param>
internal readonly record struct ZeroLevel(double Level, double Size)
{
    /// <summary>A change of this share of a variable is rounding. It is a few thousand units in the last place.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The last of the fifteen digits that a double is sure to hold.</summary>
    private const double LastDigit = 1e-15;

    /// <summary>
    /// Noise of up to this share of the size is that of a sum of many terms, or of a solver run to full precision.
    /// </summary>
    private const double MostNoise = 1e-9;

    /// <summary>A model is probed by this share of a variable.</summary>
    private const double ProbeShare = 0.1;

    /// <summary>For a problem made from another, whose objective the user never sees.</summary>
    public static ZeroLevel Unlimited => new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Whether a model's objective has fallen so far from its first size that its level is worth measuring.</summary>
    public static bool MayBeReached(double objective, double first) => Math.Abs(objective) <= Rounding * first;

    /// <summary>What rounding the variables changes the objective by. One near 0 is rounded to its scale.</summary>
    public static ZeroLevel OfFormulas(NumericProblem problem, Point point, double[] scales, Derivatives slopes)
    {
        var gradient = slopes.Jacobian.DenseRow(0);
        var curvatures = problem.Hessian(point, [1, .. new double[problem.Rows - 1]]).Diagonal();
        double Change(int j, double step) => (Math.Abs(gradient[j]) + (Math.Abs(curvatures[j]) * step)) * step;
        var felt = Vectors.Where(scales.Length, j => Change(j, scales[j]) > 0 && !slopes.Infinite.Contains(j));
        var size = Typical(felt.Select(j => Change(j, scales[j])));
        return felt.Length == 0 ? default : new(
            felt.Max(j => Change(j, Rounding * Math.Abs(point.X[j])))
                + Math.Min(felt.Max(j => Change(j, Rounding * scales[j])), Rounding * size),
            size);
    }

    /// <summary>
    /// Differences cannot place the variables so well, so for a model it is the last digit of what a typical variable changes the
    /// objective by, or of the objective at the start if that is less. This costs one or two evaluations for each variable.
    /// </summary>
    public static ZeroLevel OfModel(NumericProblem problem, Point point, double[] scales, double first)
    {
        double[] Changes(int[] variables, Func<int, double> size) => Array.ConvertAll(
            problem.Evaluate([.. variables.Select(j => problem.Beside(point.X, j, ProbeShare * size(j)))]),
            probe => probe.Failed ? 0 : Math.Abs(probe.Objective - point.Objective) / (ProbeShare * ProbeShare));

        // A variable whose own size tells nothing is as good as 0, and is moved by its scale instead.
        var changes = Changes([.. Enumerable.Range(0, problem.Size)], j => Math.Min(Math.Abs(point.X[j]), scales[j]));
        var zeros = Vectors.Where(problem.Size, j => changes[j] * ProbeShare * ProbeShare <= Math.Abs(point.Objective));
        zeros.Zip(Changes(zeros, j => scales[j])).ToList().ForEach(pair => changes[pair.First] = pair.Second);
        var typical = Typical(changes.Where(change => change > 0));
        var size = Math.Min(typical, first);
        return new(LastDigit * size, size);
    }

    /// <summary>With the noise added, if that is no more than rounding or the objective prints as 0.</summary>
    public double With(double noise, double objective) =>
        Level + (noise <= (objective == 0 ? Accuracy.MostShare : MostNoise) * Size ? noise : 0);

    /// <summary>The lower median, so that a variable far stiffer than the others does not excuse them.</summary>
    private static double Typical(IEnumerable<double> changes) =>
        changes.Order().ToArray() is { Length: > 0 } sorted ? sorted[(sorted.Length - 1) / 2] : 0;
}
