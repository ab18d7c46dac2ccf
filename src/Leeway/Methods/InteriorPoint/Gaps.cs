using Leeway.Evaluation;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// The distances that the barrier keeps above 0, in one list: to each finite bound, then each inequality's slack. Each has
/// a positive multiplier at the same index.
/// </summary>
internal sealed class Gaps
{
    /// <summary>A start is moved this many scales off its bounds, and at most this share of the way between them.</summary>
    public const double Push = 1e-2;

    private readonly NumericProblem problem;
    private readonly double[] scales;

    public Gaps(NumericProblem problem, double[] scales)
    {
        (this.problem, this.scales) = (problem, scales);
        var variables = Enumerable.Range(0, problem.Size);
        Bounds =
        [
            .. variables.Where(j => double.IsFinite(problem.Lower[j])).Select(j => (j, 1)),
            .. variables.Where(j => double.IsFinite(problem.Upper[j])).Select(j => (j, -1)),
        ];
        Inequalities = [.. Enumerable.Range(0, problem.Rows - 1).Where(k => !problem.IsEquality[k + 1])];
    }

    /// <summary>Each bound's variable, and the sign with which its gap changes with that variable.</summary>
    public (int Variable, int Sign)[] Bounds { get; }

    /// <summary>The constraint of each slack.</summary>
    public int[] Inequalities { get; }

    public int Count => Bounds.Length + Inequalities.Length;

    public double Limit(int bound) => (Bounds[bound].Sign > 0 ? problem.Lower : problem.Upper)[Bounds[bound].Variable];

    /// <summary>A design's distance from a bound, in scales.</summary>
    public double Distance(int bound, double[] design) =>
        Bounds[bound].Sign * (design[Bounds[bound].Variable] - Limit(bound)) / scales[Bounds[bound].Variable];

    /// <summary>A design with room for the barrier on every side.</summary>
    public double[] Inside(double[] design, double push)
    {
        var inside = (double[])design.Clone();
        for (var k = 0; k < Bounds.Length; k++)
        {
            var (j, sign) = Bounds[k];
            inside[j] = Distance(k, design) < push ? Limit(k) + (sign * push * scales[j]) : inside[j];
        }

        return inside;
    }
}
