using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>What was found at a distance along a ray: a point with values, or else what prevented one.</summary>
internal sealed record RaySample(double T, Point? Point, Obstacle? Obstacle = null);

/// <summary>The designs <c>optimum + t · direction</c> for t from 0 up. A subclass may bend the way.</summary>
internal class Ray
{
    /// <summary>A direction keeps a rule if it changes it by less than this share of its largest part.</summary>
    private const double Parallel = 1e-10;

    /// <summary>The same for an equality, which only a fraction that is not free to move breaks, and then by far more.</summary>
    private const double Broken = 1e-5;

    /// <summary>Edges within this share of each other are one.</summary>
    private const double Tie = 1e-9;

    private readonly double[] edges;

    public Ray(Optimum optimum, double[] direction)
    {
        (Optimum, Direction) = (optimum, direction);
        edges = new double[direction.Length];
        Reach = double.PositiveInfinity;
        for (var j = 0; j < direction.Length; j++)
        {
            edges[j] = direction[j] == 0 ? double.PositiveInfinity : (BoundAhead(j) - optimum.Point.X[j]) / direction[j];
            Reach = Math.Min(Reach, optimum.Scales[j] / Math.Abs(direction[j]));
        }

        Edge = edges.Min();
        foreach (var rule in Rules)
        {
            var rate = Vectors.Dot(rule.Normal, direction);
            var share = (rule.IsEquality ? Math.Abs(rate) : rate) / Vectors.Largest(direction);
            if (share > (rule.IsEquality ? Broken : Parallel))
            {
                StopAt(rule, rule.IsEquality ? 0 : Math.Max(0, -rule.Excess(optimum.Point.X) / rate));
            }
        }

        Last = new(0, optimum.Point);
    }

    public Optimum Optimum { get; }

    public double[] Direction { get; }

    /// <summary>The distance at which some variable has changed by its typical size.</summary>
    public double Reach { get; }

    /// <summary>
    /// The distance to the first bound or rule of a mixture; only the latest estimate unless <see cref="IsStraight"/>.
    /// </summary>
    public double Edge { get; protected set; }

    /// <summary>What lies at the <see cref="Edge"/>.</summary>
    public Obstacle AtEdge { get; protected set; } = new(Limit.Bound);

    public virtual bool IsStraight => true;

    /// <summary>What the latest <see cref="Visit"/> found.</summary>
    public RaySample Last { get; protected set; }

    protected IReadOnlyList<Rule> Rules => Optimum.Problem.Domain.Rules;

    /// <summary>
    /// One variable moving up (<paramref name="sign"/> 1) or down (-1) alone, as <see cref="OneAtATime"/> has it.
    /// </summary>
    public static Ray Along(Optimum optimum, int variable, int sign)
    {
        var ray = new Ray(optimum, Array.ConvertAll(OneAtATime.Direction(optimum, variable), part => (sign * part) + 0));
        if (ray.AtEdge.Limit == Limit.Bound && ray.edges[variable] > ray.Edge * (1 + Tie))
        {
            // Another fraction has reached its bound, which is the edge of the mixture.
            var blocked = Array.IndexOf(ray.edges, ray.Edge);
            ray.AtEdge = new(Limit.Constraint, ray.Rules.First(rule => rule.IsSum && rule.Normal[blocked] != 0).Row);
        }
        else if (ray.AtEdge.Limit == Limit.Bound)
        {
            ray.Edge = ray.edges[variable];
        }

        return ray;
    }

    public virtual IEnumerable<Request> Visit(double t)
    {
        var design = Vectors.Step(Optimum.Point.X, t, Direction);
        for (var j = 0; j < design.Length; j++)
        {
            // Rounding must not leave a variable a hair short of the bound that it has reached.
            design[j] = t >= edges[j] ? BoundAhead(j) : design[j];
        }

        var request = new Request(design);
        yield return request;
        Last = request.Answer.Failed ? new(t, null, new(Limit.Failure)) : new(t, request.Answer);
    }

    /// <summary>Takes a rule for the edge if it comes first.</summary>
    protected void StopAt(Rule rule, double distance)
    {
        if (distance < Edge || (rule is { IsEquality: true, IsSum: false } && distance == Edge))
        {
            (Edge, AtEdge) = (distance, new(Limit.Constraint, rule.Row));
        }
    }

    private double BoundAhead(int j) => Direction[j] > 0 ? Optimum.Problem.Upper[j] : Optimum.Problem.Lower[j];
}
