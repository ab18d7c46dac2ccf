using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.LevenbergMarquardt;

/// <summary>A step in scales.</summary>
/// <param name="Move">The change of each variable.</param>
/// <param name="Damping">Marquardt's λ. It is 0 unless the trust region shortened the step.</param>
/// <param name="Targets">The constraints' values that the step was asked to remove.</param>
/// <param name="Multipliers">Of the scaled constraints.</param>
internal sealed record DampedMove(double[] Move, double Damping, double[] Targets, double[] Multipliers)
{
    public double Length => Vectors.Norm(Move);
}

/// <summary>The linear least-squares problem at one point, and the steps that it proposes.</summary>
internal sealed class DampedSubproblem(Linearisation local, GaussNewtonModel model)
{
    /// <summary>The share of the trust region spent on coming near the constraints; the rest is left for the residuals.</summary>
    private const double NormalShare = 0.8;

    /// <summary>A step's length need match the radius only to this share.</summary>
    private const double Slack = 0.05;

    /// <summary>Enough to halve the whole range of a double's exponent down to the slack.</summary>
    private const int MostBisections = 20;

    /// <summary>The normal equations get this share of each diagonal entry added, and its square of the largest.</summary>
    private const double Regularisation = 1e-12;

    private readonly double[] gradient = model.Gradient(model.Residuals);

    public Linearisation Local => local;

    public GaussNewtonModel Model => model;

    private Matrix Hessian => field ??= NormalMatrix();

    /// <summary>The best step within a radius; null if the constraints' tangents contradict each other.</summary>
    public DampedMove? Propose(double radius)
    {
        if (Targets(radius) is not { } targets || Solve(gradient, targets, 0) is not { } step)
        {
            return null;
        }

        if (step.Length <= (1 + Slack) * radius || model.Resolved.Length == 0)
        {
            return step;
        }

        var low = Math.Log(Slack * model.Resolved.Min(model.Curvature));
        var high = Math.Log(Math.Max(Vectors.Norm(gradient) / radius, model.Resolved.Max(model.Curvature)) / Slack);
        for (var count = 0; count < MostBisections && Math.Abs((step?.Length ?? radius) - radius) > Slack * radius; count++)
        {
            var middle = (low + high) / 2;
            step = Solve(gradient, targets, Math.Exp(middle));
            (low, high) = step?.Length > radius ? (middle, high) : (low, middle);
        }

        return step;
    }

    /// <summary>The step again, allowing for how far the residuals and constraints proved to be from their tangents.</summary>
    /// <param name="step">As proposed.</param>
    /// <param name="bent">The residuals at the end of a trial, less what their tangents put down to its move.</param>
    /// <param name="misses">By how much the constraints missed their tangents there.</param>
    public DampedMove? Correct(DampedMove step, double[] bent, double[] misses) =>
        Solve(model.Gradient(bent), Vectors.Step(step.Targets, 1, misses), step.Damping);

    /// <summary>The fall in the sum of squares that the tangents expect.</summary>
    public double Reduction(double[] move)
    {
        var change = model.Change(move);
        return -(2 * Vectors.Dot(model.Residuals, change)) - Vectors.Dot(change, change);
    }

    /// <summary>Violations that the radius cannot remove are removed in part (Vardi, SIAM J. Numer. Anal. 22, 1985).</summary>
    private double[]? Targets(double radius)
    {
        if (local.Violation(local.Values) == 0)
        {
            return local.Values;
        }

        return local.Region(local.Values, double.PositiveInfinity).Nearest() is { } nearest
            && Math.Min(1, NormalShare * radius / Vectors.Norm(nearest)) is var share
                ? [.. local.Values.Select((value, k) => local.IsEquality[k] || value > 0 ? share * value : value)]
                : null;
    }

    /// <summary>The free step comes from the singular values. The less accurate normal equations only project it.</summary>
    private DampedMove? Solve(double[] slopes, double[] targets, double damping)
    {
        var free = new double[local.Size];
        foreach (var k in model.Resolved)
        {
            Vectors.AddScaled(free, -slopes[k] / (model.Curvature(k) + damping), model.Axes.Row(k));
        }

        var region = local.Region(targets, double.PositiveInfinity);
        if (targets.Length == 0 && !free.Where((move, j) => move < region.Lower[j] || move > region.Upper[j]).Any())
        {
            return new(free, damping, targets, []);
        }

        return Cholesky.Of(Hessian, 2 * damping) is { } factors
            && QuadraticProgram.Solve(factors, Array.ConvertAll(factors.Times(free), entry => -entry), region) is { } solution
                ? new(solution.X, damping, targets, solution.Multipliers)
                : null;
    }

    private Matrix NormalMatrix()
    {
        var hessian = new Matrix(local.Size, local.Size);
        for (var k = 0; k < local.Size; k++)
        {
            hessian.AddOuter(2 * model.Curvature(k), model.Axes.Row(k), model.Axes.Row(k));
        }

        var floor = Vectors.Largest(hessian.Entries) is > 0 and var largest ? Regularisation * largest : 1;
        for (var j = 0; j < local.Size; j++)
        {
            hessian[j, j] += Regularisation * (hessian[j, j] + floor);
        }

        return hessian;
    }
}
