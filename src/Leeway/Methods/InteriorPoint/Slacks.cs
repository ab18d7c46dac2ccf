using Leeway.Evaluation;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// The distances that the barrier keeps above 0, in one list: to each finite bound, then to each inequality's limit. Each has
/// a positive multiplier at the same index.
/// </summary>
internal sealed class Slacks
{
    /// <summary>A start is moved this many scales off its bounds, and at most this share of the way between them.</summary>
    public const double Push = 1e-2;

    private readonly NumericProblem problem;

    public Slacks(NumericProblem problem)
    {
        this.problem = problem;
        var sides = Enumerable.Range(0, problem.Size).SelectMany(j => new[] { (Variable: j, Sign: 1), (Variable: j, Sign: -1) });
        Bounds = [.. sides.Where(side => double.IsFinite((side.Sign > 0 ? problem.Lower : problem.Upper)[side.Variable]))];
        Inequalities = [.. Enumerable.Range(0, problem.Rows - 1).Where(k => !problem.IsEquality[k + 1])];
    }

    /// <summary>Each bound's variable, and the sign with which its slack changes with that variable.</summary>
    public (int Variable, int Sign)[] Bounds { get; }

    /// <summary>The constraints that are inequalities.</summary>
    public int[] Inequalities { get; }

    public int Count => Bounds.Length + Inequalities.Length;

    public double Limit(int bound) => (Bounds[bound].Sign > 0 ? problem.Lower : problem.Upper)[Bounds[bound].Variable];

    /// <summary>The constraint of a slack that is not a bound's.</summary>
    public int Constraint(int slack) => Inequalities[slack - Bounds.Length];

    /// <summary>What a slack is measured in.</summary>
    public double Unit(int slack, Units units) =>
        slack < Bounds.Length ? units.Variables[Bounds[slack].Variable] : units.Rows[Constraint(slack) + 1];

    /// <summary>A design's distance from a bound, in scales.</summary>
    public double Distance(int bound, double[] design, double[] scales) =>
        Bounds[bound].Sign * (design[Bounds[bound].Variable] - Limit(bound)) / scales[Bounds[bound].Variable];

    /// <summary>A design with room for the barrier on every side.</summary>
    public double[] Inside(double[] design, double[] scales, double push)
    {
        var inside = (double[])design.Clone();
        for (var k = 0; k < Bounds.Length; k++)
        {
            var (j, sign) = Bounds[k];
            inside[j] = Distance(k, design, scales) < push ? Limit(k) + (sign * push * scales[j]) : inside[j];
        }

        return inside;
    }
}
