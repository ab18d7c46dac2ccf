using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Targeting;

/// <summary>
/// Solves (PᵀWP + λWx) Δx = PᵀW Δy (sections 5.4, 5.7 and 5.8) as the least-squares problem that it comes from, by QR.
/// Forming PᵀWP would square a condition number that tolerances alone can take to 1e8.
/// </summary>
/// <remarks>
/// A variable that the step would carry past a bound is pinned there. A free window that it would carry past a limit gets its
/// weight at once, where the report learns of it from a wasted run.
/// </remarks>
internal sealed class DampedStep(NumericProblem problem, Point nominal, Partials partials, Residuals residuals, double[] weights)
{
    /// <summary>
    /// A window that is met and would be left is aimed at most this far inside, since it needs only to stay met.
    /// </summary>
    private const double Clearance = 0.1;

    /// <summary>
    /// Bounds and windows are taken in the order in which the step meets them for this many rounds, and then all at once.
    /// </summary>
    private const int CarefulRounds = 8;

    private readonly double[] spans = partials.Spans;

    public Point Nominal => nominal;

    public double[] Spans => spans;

    /// <summary>Further equations, in spans, whose squares add up to the curvature that PᵀWP leaves out.</summary>
    public List<double[]> CurvatureRows { get; init; } = [];

    /// <summary>A fall of R_L below this is not worth a run.</summary>
    public double LeastGain { get; init; }

    /// <summary>R_L at the nominal design.</summary>
    public double NominalLength { get; } = residuals.Length(nominal.Values, nominal.Objective);

    /// <summary>R_L at a point; infinite if it failed.</summary>
    public double Length(Point point) =>
        point.Failed ? double.PositiveInfinity : residuals.Length(point.Values, nominal.Objective);

    /// <summary>R_L at a design, as the partials predict it from a point.</summary>
    public double Predict(Point from, double[] design) => residuals.Length(partials.Predict(from, design), nominal.Objective);

    public bool IsTrifling(double[] design) => Math.Abs(NominalLength - Predict(nominal, design)) < LeastGain;

    /// <summary>The distance between two designs, in spans.</summary>
    public double Distance(double[] from, double[] to) =>
        Vectors.Norm([.. to.Select((value, j) => (value - from[j]) / spans[j])]);

    /// <summary>The design that the step leads to; null if the equations have no solution.</summary>
    /// <param name="lambda">The damping.</param>
    /// <param name="seen">The point that the partials are to pass through: the nominal one, or a trial to correct.</param>
    public double[]? Solve(double lambda, Point seen)
    {
        var values = partials.Predict(seen, nominal.X);
        double?[] aims = [.. residuals.Targets.Select((_, k) => residuals.Aim(k, nominal.Values))];
        var pins = new double?[problem.Size];
        for (var round = 0; ; round++)
        {
            if (LeastSquares(lambda, values, aims, pins) is not { } design)
            {
                return null;
            }

            var obstacles = Obstacles(design, partials.Predict(seen, design), aims, pins);
            if (obstacles.Count == 0)
            {
                return design;
            }

            var first = obstacles.Min(obstacle => obstacle.Share);
            foreach (var (_, heed) in obstacles.Where(obstacle => round >= CarefulRounds || !(obstacle.Share > first)))
            {
                heed();
            }
        }
    }

    /// <summary>What the step runs into, with the share of it that is taken before each.</summary>
    private List<(double Share, Action Heed)> Obstacles(double[] design, double[] expected, double?[] aims, double?[] pins)
    {
        var (obstacles, inside) = (new List<(double, Action)>(), problem.Clamp(design));
        foreach (var j in Enumerable.Range(0, design.Length).Where(j => inside[j] != design[j]))
        {
            obstacles.Add(((inside[j] - nominal.X[j]) / (design[j] - nominal.X[j]), () => pins[j] = inside[j]));
        }

        var depth = Math.Min(residuals.Depth, Clearance);
        foreach (var (k, target) in residuals.Targets.Index())
        {
            if (aims[k] is null && target.Excess(expected) > 0)
            {
                var (row, aim) = target.Low is { } low && expected[low] > 0 ? (low, depth) : (target.High, 1 - depth);
                obstacles.Add((nominal.Values[row] / (nominal.Values[row] - expected[row]), () => aims[k] = aim));
            }
        }

        return obstacles;
    }

    private double[]? LeastSquares(double lambda, double[] values, double?[] aims, double?[] pins)
    {
        int[] free = [.. Enumerable.Range(0, pins.Length).Where(j => pins[j] is null)];
        double[] design = [.. pins.Select((pin, j) => pin ?? nominal.X[j])];
        int[] pinned = [.. Enumerable.Range(0, pins.Length).Where(j => design[j] != nominal.X[j])];
        var matrix = partials.Matrix;
        var equations = new List<(double[] Slopes, double Wanted)>();
        void Add(double stiffness, Func<int, double> slope, double residual) => equations.Add((
            Array.ConvertAll(free, j => stiffness * slope(j) * spans[j]),
            -stiffness * (residual + pinned.Sum(j => (design[j] - nominal.X[j]) * slope(j)))));

        Add(residuals.ObjectiveStiffness, j => matrix[0, j], residuals.Lead + values[0] - nominal.Objective);
        foreach (var (k, target) in residuals.Targets.Index())
        {
            if (aims[k] is { } aim)
            {
                var (high, low) = (target.High, target.Low ?? 0);
                Add(target.Stiffness, j => target.Change(matrix[high, j], matrix[low, j], aim), residuals.Of(k, values, aim));
            }
        }

        CurvatureRows.ForEach(bend => Add(1, j => bend[j] / spans[j], 0));
        foreach (var j in free)
        {
            Add(Math.Sqrt(lambda * weights[j]) / spans[j], i => i == j ? 1 : 0, 0);
        }

        // Householder's method keeps the digits of light equations only if the heavy ones come first.
        equations = [.. equations.OrderByDescending(equation => Vectors.Largest(equation.Slopes))];
        var columns = Matrix.FromRows([.. equations.Select(equation => equation.Slopes)], free.Length).Transposed();
        var factors = new RowSpace(columns, dependence: 0);
        foreach (var (i, move) in factors.Weights([.. equations.Select(equation => equation.Wanted)]).Index())
        {
            design[free[i]] += move * spans[free[i]];
        }

        return factors.Rank == free.Length && Vectors.AreFinite(design) ? design : null;
    }
}
