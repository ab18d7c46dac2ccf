using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>A step in scales, with the multipliers that go with it.</summary>
/// <param name="Move">The change of each variable.</param>
/// <param name="Multipliers">Of the scaled constraints.</param>
/// <param name="OnBounds">The variables that a bound stops.</param>
/// <param name="IsCut">Whether the trust region shortened it.</param>
internal sealed record Step(double[] Move, double[] Multipliers, int[] OnBounds, bool IsCut)
{
    /// <summary>Whether the tangents could not all be met, so that the step only comes as near to them as it can.</summary>
    public bool IsRelaxed { get; init; }

    public double Length => Vectors.Largest(Move);
}

/// <summary>The quadratic model at one point, and the steps that it proposes.</summary>
internal sealed class Subproblem
{
    /// <summary>The share of the trust region spent on coming near the constraints; the rest is left for the objective.</summary>
    private const double NormalShare = 0.8;

    private ConvexHessian convex;
    private int[] bindingRows;
    private int[] bindingBounds;

    public Subproblem(Linearisation local, Matrix hessian, double[] multipliers, int[] onBounds)
    {
        (Local, Hessian, Multipliers, bindingBounds) = (local, hessian, multipliers, onBounds);
        bindingRows = Vectors.Where(local.Values.Length, k => local.IsEquality[k] || multipliers[k + 1] > 0);
        convex = Convexified();
    }

    public Linearisation Local { get; }

    public Matrix Hessian { get; }

    /// <summary>The weights of the rows in <see cref="Hessian"/>.</summary>
    public double[] Multipliers { get; }

    /// <summary>The change of the objective that the model expects.</summary>
    public double Change(double[] move) => Vectors.Dot(Local.Gradient, move) + (Hessian.Quadratic(move) / 2);

    public Step Propose(double radius, bool mindsObjective = true) =>
        Solve(Local.Values, radius) ?? Relaxed(radius, mindsObjective);

    /// <summary>
    /// The step again, allowing for how far the constraints proved to be from their tangents (a second-order correction).
    /// </summary>
    public Step? Correct(Step step, Point reached, double radius)
    {
        var values = Vectors.Step(Local.ValuesAt(reached), -1, Local.Normals.Times(step.Move));
        return step.IsRelaxed ? step with { Move = NormalStep.Within(Local, values, radius) } : Solve(values, radius);
    }

    private ConvexHessian Convexified() =>
        ConvexHessian.Of(Hessian, Local.NormalsOf(bindingBounds, bindingRows), Local.Steepness);

    /// <summary>
    /// Curvature added across a limit holds back a step that leaves it, so it is taken away again. Returns whether any was.
    /// </summary>
    private bool Release(QuadraticSolution solution)
    {
        var before = bindingRows.Length + bindingBounds.Length;
        if (!convex.IsStiffened)
        {
            return false;
        }

        bindingRows = Array.FindAll(bindingRows, k => Local.IsEquality[k] || solution.Multipliers[k] > 0);
        bindingBounds = Array.FindAll(bindingBounds, j => solution.BoundMultipliers[j] != 0);
        var isFewer = bindingRows.Length + bindingBounds.Length < before;
        convex = isFewer ? Convexified() : convex;
        return isFewer;
    }

    private Step? Solve(double[] values, double radius)
    {
        var region = Local.Region(values, radius);
        if (QuadraticProgram.Solve(convex.Factors, Local.Gradient, region) is not { } solution)
        {
            return null;
        }

        if (Release(solution))
        {
            return Solve(values, radius);
        }

        var (move, multipliers) = (convex.IsShifted ? Lengthened(solution, region) : solution.X, solution.Multipliers);
        if (convex.Forces(solution.X) is { } forces)
        {
            for (var k = 0; k < bindingRows.Length; k++)
            {
                ref var multiplier = ref multipliers[bindingRows[k]];
                multiplier = Local.IsEquality[bindingRows[k]] ? multiplier + forces[bindingBounds.Length + k]
                    : multiplier > 0 ? Math.Max(0, multiplier + forces[bindingBounds.Length + k]) : 0;
            }
        }

        var onBounds = Vectors.Where(move.Length, j => solution.BoundMultipliers[j] != 0 && Math.Abs(move[j]) < radius);
        return new(move, multipliers, onBounds, IsCut: Vectors.Largest(move) >= 0.99 * radius);
    }

    /// <summary>
    /// Curvature that was added in every direction holds back a step along a level valley. This carries it on, along the
    /// limits that it rests on, to the true model's minimum or the first limit in the way.
    /// </summary>
    private double[] Lengthened(QuadraticSolution solution, Polytope region)
    {
        var free = new RowSpace(Local.NormalsOf(
            [.. Enumerable.Range(0, Local.Size).Where(j => solution.BoundMultipliers[j] != 0)],
            [.. Enumerable.Range(0, region.Limits.Length).Where(k => Local.IsEquality[k] || solution.Multipliers[k] != 0)]))
                .NullSpace();
        var slope = Vectors.Step(Local.Gradient, 1, Hessian.Times(solution.X));
        var direction = free.TransposedTimes(free.Times(slope));
        var (fall, curvature) = (Vectors.Dot(direction, direction), Hessian.Quadratic(direction));
        Vectors.Scale(direction, -1);
        var length = Math.Min(
            curvature != 0 ? fall / Math.Abs(curvature) : double.PositiveInfinity, region.Reach(solution.X, direction));
        return double.IsFinite(length) && fall > 1e-24 * Vectors.Dot(slope, slope)
            ? Vectors.Step(solution.X, length, direction)
            : solution.X;
    }

    /// <summary>
    /// As Byrd and Omojokun do: find how near a somewhat shorter step can come to the tangents, and ask only for that.
    /// </summary>
    private Step Relaxed(double radius, bool mindsObjective)
    {
        var nearest = NormalStep.Within(Local, Local.Values, NormalShare * radius);
        var misses = Local.Predict(nearest);
        var forgiven = Local.Values.Select((value, k) => value - (Local.IsEquality[k] ? misses[k] : Math.Max(0, misses[k])));
        var move = mindsObjective ? Solve([.. forgiven], radius)?.Move : null;
        var isCut = Vectors.Largest(nearest) >= 0.99 * NormalShare * radius;
        return new(move ?? nearest, new double[misses.Length], [], isCut) { IsRelaxed = true };
    }
}
