using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Search.Edges;

/// <summary>
/// Measures where an edge lies and which way it faces, from nothing but whether designs fail. Points are scaled, and a
/// direction is one unit long and leads towards the failures.
/// </summary>
internal sealed class EdgeProbe(NumericProblem problem, ScaledBox box)
{
    /// <summary>
    /// When so many designs in a row have worked on the way to a failure, that failure may have been a stray one.
    /// </summary>
    private const int Suspicious = 4;

    /// <summary>Each step of the search for a bracket is this many times the last.</summary>
    private const double Widening = 4;

    /// <summary>
    /// A normal must predict a further point to this angle. If it does not, a corner or a sharp bend was too near.
    /// </summary>
    private const double Verification = 0.02;

    /// <summary>It is then measured again from points this many times closer together, or else at the widest spacing.</summary>
    private const double Closer = 16;

    /// <summary>
    /// Inputs that are rounded make a staircase of the edge, whose normal only a spacing as wide as this shows.
    /// </summary>
    private const double Widest = 3e-3;

    /// <summary>In spacings: an edge that is further off than this runs almost along the direction of the search.</summary>
    private const double Steepest = 100;

    private readonly List<Point> failed = [];

    /// <summary>Whether the last normal could be verified only at the widest spacing.</summary>
    private bool isRough;
    private int measurements;
    private int verified;

    /// <summary>Whether most normals could not be verified at the spacing that was asked for, or a closer one.</summary>
    public bool IsRagged => 2 * verified < measurements;

    public bool Works(double[] point)
    {
        var found = problem.Evaluate(box.DesignAt(point));
        if (found.Failed)
        {
            failed.Add(found);
        }

        return !found.Failed;
    }

    /// <summary>Why the model fails beside a point; null if it is not seen to, or no edge has been met.</summary>
    public string? FailureBeside(double[] point)
    {
        double Distance(Point other) => Vectors.Largest(Vectors.Step(box.PointOf(other.X), -1, point));
        string? Nearest() => failed.Where(other => Distance(other) < 2 * Widest).MinBy(Distance)?.Failure;
        if (measurements > 0 && Nearest() is null)
        {
            RoughNormal(point, Widest);
        }

        return measurements > 0 ? Nearest() : null;
    }

    /// <summary>Whether a failure has another just beyond it, as a stray one has not.</summary>
    public bool IsInFailingRegion(double[] failing, double[] working) =>
        !Works(Vectors.Step(failing, 0.01, Vectors.Step(failing, -1, working)));

    /// <summary>The last point that works along a line, by bisection; null if the edge is not within reach.</summary>
    /// <param name="guess">Where on the line the edge is expected.</param>
    /// <param name="direction">Of the line.</param>
    /// <param name="doubt">How far off the guess is likely to be.</param>
    /// <param name="precision">How near to the edge the point must be.</param>
    /// <param name="reach">How far from the guess to look.</param>
    public double[]? Locate(double[] guess, double[] direction, double doubt, double precision, double reach)
    {
        var (failures, working, successes) = (new Stack<double>(), double.NaN, 0);
        for (var (next, stride) = (-doubt / 2, doubt); Math.Abs(next) <= reach;)
        {
            if (Works(Vectors.Step(guess, next, direction)))
            {
                (working, successes) = (next, successes + 1);
                while (failures.TryPeek(out var stray) && stray < working)
                {
                    failures.Pop();
                    successes = 0;
                }
            }
            else if (!(failures.TryPeek(out var nearest) && nearest < next))
            {
                failures.Push(next);
                successes = 0;
            }
            else
            {
                successes++;
            }

            if (double.IsNaN(working) || failures.Count == 0)
            {
                (next, stride) = (next + (failures.Count == 0 ? stride : -stride), Widening * stride);
            }
            else if (successes == Suspicious || failures.Peek() - working > 1.01 * precision)
            {
                next = successes == Suspicious ? failures.Peek() + (precision / 3) : (working + failures.Peek()) / 2;
            }
            else
            {
                return Vectors.Step(guess, working, direction);
            }
        }

        return null;
    }

    /// <summary>A direction that crosses the edge at a point on it: the sum of the coordinate steps that fail.</summary>
    public double[] RoughNormal(double[] point, double spacing) => [.. Matrix.Identity(point.Length).RowList().Select(axis =>
        (Works(Vectors.Step(point, spacing, axis)) ? 0.0 : 1) - (Works(Vectors.Step(point, -spacing, axis)) ? 0 : 1))];

    /// <summary>The edge's tangent plane at a point close to it; null if the edge is lost.</summary>
    /// <param name="point">Within a small share of the spacing of the edge.</param>
    /// <param name="direction">Across the edge.</param>
    /// <param name="spacing">Of the points that are located.</param>
    /// <param name="expected">The facet that this is thought to be, which saves bisections if it is right.</param>
    public Facet? Measure(double[] point, double[] direction, double spacing, Facet? expected)
    {
        double[] spacings = spacing >= Widest ? [spacing, spacing / Closer] : isRough ? [Widest, spacing] : [spacing, Widest];
        Facet? first = null;
        measurements++;
        foreach (var tried in spacings)
        {
            var measured = Tangent(box.Inset(point, 2 * tried), direction, tried, first ?? expected);
            if (measured is { IsVerified: true })
            {
                (isRough, verified) = (tried > spacing, verified + (tried <= spacing ? 1 : 0));
                return measured;
            }

            first ??= measured;
        }

        return first;
    }

    private Facet? Tangent(double[] point, double[] direction, double spacing, Facet? expected)
    {
        var (precision, reach) = (Facet.Precision * spacing, Steepest * spacing);
        if (Locate(point, direction, 16 * precision, precision / 2, reach) is not { } anchor)
        {
            return null;
        }

        var prior = expected?.Gradient(anchor);
        var doubt = Math.Clamp(
            expected is { IsVerified: true } ? expected.Doubt * expected.DistanceTo(anchor) : 1, Facet.Precision, 1);
        var (normal, check) = ((double[])direction.Clone(), (double[])anchor.Clone());
        foreach (var across in new RowSpace(Matrix.FromRows([direction], direction.Length)).NullSpace().RowList())
        {
            var guess = prior is null ? 0 : -Vectors.Dot(prior, across) / Math.Max(Vectors.Dot(prior, direction), 1 / Steepest);
            var beside = Vectors.Step(Vectors.Step(anchor, spacing, across), guess * spacing, direction);
            if (Locate(beside, direction, doubt * spacing, precision, reach) is not { } found)
            {
                return null;
            }

            var step = Vectors.Step(found, -1, anchor);
            Vectors.AddScaled(normal, -(Vectors.Dot(step, direction) + (precision / 4)) / spacing, across);
            Vectors.AddScaled(check, -1 / Math.Sqrt(direction.Length), step);
        }

        Vectors.Scale(normal, 1 / Vectors.Norm(normal));
        var allowed = Verification * spacing / Vectors.Dot(normal, direction);
        return new(anchor, normal, spacing)
        {
            IsVerified = Works(Vectors.Step(check, -allowed, direction)) && !Works(Vectors.Step(check, allowed, direction))
                && !(spacing < Widest && IsTread(anchor, normal, Vectors.Step(check, -1, anchor))),
        };
    }

    /// <summary>Whether a plane is only one step of a staircase, so that designs well beyond it work a little way off.</summary>
    private bool IsTread(double[] anchor, double[] normal, double[] along)
    {
        var (beyond, stretch) = (Vectors.Step(anchor, Widest / 4, normal), Widest / Vectors.Norm(along));
        return double.IsFinite(stretch)
            && (Works(Vectors.Step(beyond, stretch, along)) || Works(Vectors.Step(beyond, -stretch, along)));
    }
}
