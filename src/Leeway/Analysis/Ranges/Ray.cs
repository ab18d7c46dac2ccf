using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Ranges;

/// <summary>What was found at a distance along a ray: a point with values, or else what prevented one.</summary>
internal sealed record Sample(double T, Point? Point, Obstacle? Obstacle = null);

/// <summary>The designs <c>optimum + t · direction</c> for t from 0 up. A subclass may bend the way.</summary>
internal class Ray
{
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
        Last = new(0, optimum.Point);
    }

    public Optimum Optimum { get; }

    public double[] Direction { get; }

    /// <summary>The distance at which some variable has changed by its typical size.</summary>
    public double Reach { get; }

    /// <summary>The distance to the first bound; only the latest estimate unless <see cref="IsStraight"/>.</summary>
    public double Edge { get; protected set; }

    public virtual bool IsStraight => true;

    /// <summary>What the latest <see cref="Visit"/> found.</summary>
    public Sample Last { get; protected set; }

    /// <summary>One variable moving up (<paramref name="sign"/> 1) or down (-1) while the others are held.</summary>
    public static Ray Along(Optimum optimum, int variable, int sign)
    {
        var direction = new double[optimum.Problem.Size];
        direction[variable] = sign;
        return new(optimum, direction);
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

    private double BoundAhead(int j) => Direction[j] > 0 ? Optimum.Problem.Upper[j] : Optimum.Problem.Lower[j];
}
