using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>A step in scales, with the multipliers that go with it.</summary>
/// <param name="Move">The change of each variable.</param>
/// <param name="Multipliers">Of the scaled constraints.</param>
/// <param name="OnBounds">The variables that a bound stops.</param>
/// <param name="IsRelaxed">Whether the tangents could not all be met, so that the step only comes as near as it can.</param>
/// <param name="IsCut">Whether the trust region shortened it.</param>
internal sealed record Step(double[] Move, double[] Multipliers, int[] OnBounds, bool IsRelaxed, bool IsCut)
{
    public double Length => Vectors.Largest(Move);
}

/// <summary>
/// The quadratic model at one point, and the steps that it proposes. Where the tangents cannot be met within the trust
/// region, it follows Byrd and Omojokun: find how near a somewhat shorter step can come, and ask only for that.
/// </summary>
internal sealed class Subproblem
{
    /// <summary>The share of the trust region spent on coming near the constraints; the rest is left for the objective.</summary>
    private const double NormalShare = 0.8;

    /// <summary>The price of a whole-radius step in the search for least violation, as a share of the squared violation.</summary>
    private const double Damping = 1e-6;

    private readonly ConvexHessian convex;
    private readonly int[] binding;
    private readonly int boundCount;

    public Subproblem(Linearisation local, Matrix hessian, double[] weights, int[] onBounds)
    {
        (Local, Hessian) = (local, hessian);
        binding = [.. Enumerable.Range(0, local.Values.Length).Where(k => local.IsEquality[k] || weights[k + 1] > 0)];
        boundCount = onBounds.Length;
        convex = ConvexHessian.Of(hessian, local.NormalsOf(onBounds, binding), local.Steepness);
    }

    public Linearisation Local { get; }

    public Matrix Hessian { get; }

    /// <summary>The change of the objective that the model expects.</summary>
    public double Change(double[] move) => Vectors.Dot(Local.Gradient, move) + (Hessian.Quadratic(move) / 2);

    public Step Propose(double radius) => Solve(Local.Values, radius, isRelaxed: false) ?? Relaxed(radius);

    /// <summary>The step again, allowing for how far the constraints proved to be from their tangents (a second-order correction).</summary>
    public Step? Correct(Step step, Point reached, double radius)
    {
        var values = Vectors.Step(Local.ValuesAt(reached), -1, Local.Normals.Times(step.Move));
        return Solve(step.IsRelaxed ? Forgiving(values, Local.Predict(step.Move)) : values, radius, step.IsRelaxed);
    }

    private double[] Forgiving(double[] values, double[] misses) =>
        [.. values.Select((value, k) => value - (Local.IsEquality[k] ? misses[k] : Math.Max(0, misses[k])))];

    private Step? Solve(double[] values, double radius, bool isRelaxed)
    {
        var region = Local.Region(values, radius);
        if (QuadraticProgram.Solve(convex.Factors, Local.Gradient, region) is not { } solution)
        {
            return null;
        }

        var (move, multipliers) = (solution.X, solution.Multipliers);
        if (convex.Forces(move) is { } forces)
        {
            for (var k = 0; k < binding.Length; k++)
            {
                ref var multiplier = ref multipliers[binding[k]];
                multiplier = Local.IsEquality[binding[k]] ? multiplier + forces[boundCount + k]
                    : multiplier > 0 ? Math.Max(0, multiplier + forces[boundCount + k]) : 0;
            }
        }

        int[] onBounds = [.. Enumerable.Range(0, move.Length).Where(j => solution.BoundMultipliers[j] != 0 && Math.Abs(move[j]) < radius)];
        return new(move, multipliers, onBounds, isRelaxed, IsCut: Vectors.Largest(move) >= 0.99 * radius);
    }

    private Step Relaxed(double radius)
    {
        var nearest = LeastViolation(NormalShare * radius);
        var step = Solve(Forgiving(Local.Values, Local.Predict(nearest)), radius, isRelaxed: true)
            ?? new(nearest, new double[Local.Values.Length], [], IsRelaxed: true, IsCut: false);
        return step with { IsCut = step.IsCut || Vectors.Largest(nearest) >= 0.99 * NormalShare * radius };
    }

    /// <summary>Least squares on the tangents' violations, with a slack for each constraint.</summary>
    private double[] LeastViolation(double radius)
    {
        var (size, count) = (Local.Size, Local.Values.Length);
        var region = Local.Region(Local.Values, radius);
        var normals = new Matrix(count, size + count);
        var hessian = Matrix.Identity(size + count);
        var reach = Math.Min(1, Local.Violation(Local.Values) / radius);
        for (var k = 0; k < count; k++)
        {
            Local.Normals.Row(k).CopyTo(normals.Row(k));
            normals[k, size + k] = -1;
        }

        for (var j = 0; j < size; j++)
        {
            hessian[j, j] = Math.Max(Damping * reach * reach, Damping * Damping);
        }

        var elastic = region with
        {
            Normals = normals,
            Lower = [.. region.Lower, .. Vectors.Filled(count, double.NegativeInfinity)],
            Upper = [.. region.Upper, .. Vectors.Filled(count, double.PositiveInfinity)],
        };
        return QuadraticProgram.Solve(Cholesky.Of(hessian)!, new double[size + count], elastic)?.X[..size] ?? new double[size];
    }
}
