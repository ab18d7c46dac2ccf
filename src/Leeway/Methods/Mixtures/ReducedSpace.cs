using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// The report's dom x: the independent variables, counted in scales, within the limiting planes that the bounds and the
/// linear inequalities make (eq. 12, 13, 19 and 20).
/// </summary>
internal sealed class ReducedSpace
{
    private readonly NumericProblem problem;
    private readonly double[] scales;
    private readonly int[] independent;
    private readonly Matrix moves;
    private readonly List<(double[] Normal, double Limit, double Length)> planes = [];
    private readonly Matrix normals;

    public ReducedSpace(NumericProblem problem, Domain domain, Elimination elimination, double[] scales)
    {
        (this.problem, this.scales, independent, moves) = (problem, scales, elimination.Independent, elimination.Moves.Copy());
        foreach (var (k, j) in independent.Index())
        {
            Vectors.Scale(moves.Row(k), scales[j]);
        }

        var axes = Matrix.Identity(problem.Size).RowList();
        var limits = axes.Select((axis, j) => (Normal: axis, Limit: problem.Upper[j]))
            .Concat(axes.Select((axis, j) => (Normal: Scaled.By(-1, axis), Limit: -problem.Lower[j])))
            .Concat(domain.Rules.Where(rule => !rule.IsEquality).Select(rule => (rule.Normal, rule.Limit)));
        foreach (var (normal, limit) in limits)
        {
            if (double.IsFinite(limit) && Vectors.Norm(moves.Times(normal)) is > Domain.OnPlane and var length)
            {
                planes.Add((normal, limit, length));
            }
        }

        normals = Matrix.FromRows([.. planes.Select(plane => Scaled.By(1 / plane.Length, moves.Times(plane.Normal)))], Size);
    }

    /// <summary>The degrees of freedom.</summary>
    public int Size => independent.Length;

    /// <summary>Eq. 16: the slope of the gain, which is the fall of row 0.</summary>
    public double[] Gradient(Derivatives slopes) => Scaled.By(-1, moves.Times(slopes.Jacobian.DenseRow(0)));

    /// <summary>An independent variable of a design, in scales.</summary>
    public double Coordinate(double[] design, int k) => design[independent[k]] / scales[independent[k]];

    public double[] StepBetween(double[] from, double[] to) => Array.ConvertAll(independent, j => (to[j] - from[j]) / scales[j]);

    /// <summary>The steps from a design that stay inside.</summary>
    public Polytope Around(double[] design) => Within([.. Distances(design)]);

    /// <summary>
    /// The nearest direction that does not point out through a plane that the design is on. It slides along those that the
    /// direction presses against, and leaves the others, so an ingredient at 0 comes back as soon as it would help.
    /// </summary>
    public double[] Slide(double[] design, double[] direction)
    {
        // No plane that the design is off can stop a step of this length.
        var length = Vectors.Norm(direction);
        var cone = Within([.. Distances(design).Select(distance => distance > 0 ? 2 * length : 0)]);
        return QuadraticProgram.Solve(Cholesky.Of(Matrix.Identity(Size))!, Scaled.By(-1, direction), cone)?.X ?? new double[Size];
    }

    /// <summary>Eq. 22, 26 and 27: the distance to the nearest limiting plane ahead.</summary>
    public double Reach(double[] design, double[] direction) => Around(design).Reach(new double[Size], direction);

    /// <summary>Eq. 21, and eq. 10 for the dependent fractions. A variable that reaches its bound lands on it exactly.</summary>
    public double[] Design(double[] from, double distance, double[] direction) =>
        [.. Vectors.Step(from, distance, moves.TransposedTimes(direction)).Select((value, j) =>
            value - problem.Lower[j] < Domain.OnPlane * scales[j] ? problem.Lower[j]
            : problem.Upper[j] - value < Domain.OnPlane * scales[j] ? problem.Upper[j] : value)];

    private IEnumerable<double> Distances(double[] design) =>
        planes.Select(plane => (plane.Limit - Vectors.Dot(plane.Normal, design)) / plane.Length)
            .Select(distance => distance > Domain.OnPlane ? distance : 0);

    private Polytope Within(double[] distances) => new(
        normals,
        distances,
        new bool[distances.Length],
        Vectors.Filled(Size, double.NegativeInfinity),
        Vectors.Filled(Size, double.PositiveInfinity));
}
