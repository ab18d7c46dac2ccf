using MathNet.Numerics.LinearAlgebra;

namespace Leeway.Numerics;

/// <summary>
/// Anderson's acceleration of the iteration <c>x ← g(x)</c> (J. ACM 12, 1965): the next trial is the blend of recent
/// images whose residuals most nearly cancel. It also converges iterations that oscillate ever more widely.
/// </summary>
/// <remarks>
/// The plain method is also drawn to a fixed point that the iteration runs away from, where the Jacobian of g has a real
/// eigenvalue above 1. To avoid those, each step is made an implicit Euler step of <c>dx/dt = g(x) - x</c> (pseudo-transient
/// continuation) for as long as the secants show such an eigenvalue.
/// </remarks>
/// <param name="avoidsUnstable">False to seek any fixed point.</param>
internal sealed class Anderson(bool avoidsUnstable)
{
    /// <summary>Older steps describe a different part of a nonlinear map, and make the fit ill-conditioned.</summary>
    private const int LeastMemory = 6;

    private const double Dependence = 1e-3;

    /// <summary>A step away from an unstable point multiplies the distance from it by this.</summary>
    private const double Escape = 4;

    /// <summary>A secant is trusted for this many times the last step. A longer one could leap over the nearest root.</summary>
    private const double Reach = 30;

    private readonly List<(double[] Trial, double[] Residual)> history = [];

    /// <summary>Whether the last step led away from an unstable point.</summary>
    public bool IsEscaping { get; private set; }

    public double[] Next(double[] trial, double[] image)
    {
        var residual = Vectors.Step(image, -1, trial);
        double[] sizes = [.. image.Zip(trial, (after, before) => Math.Max(Math.Abs(after), Math.Abs(before)))];
        double[] Scaled(double[] change) => [.. change.Zip(sizes, (entry, size) => size > 0 ? entry / size : 0)];
        var steps = history.ConvertAll(old => Vectors.Step(trial, -1, old.Trial));
        var changes = history.ConvertAll(old => Vectors.Step(residual, -1, old.Residual));

        var growth = avoidsUnstable ? Growth(steps.ConvertAll(Scaled), changes.ConvertAll(Scaled), trial.Length) : 0;
        var shift = growth * Escape / (Escape - 1);
        var shifted = changes.Zip(steps, (change, step) => Vectors.Step(change, -shift, step)).ToList();
        var weights = new RowSpace(Matrix.FromRows(shifted.ConvertAll(Scaled), trial.Length), Dependence)
            .Weights(Scaled(residual));
        var move = Vectors.Step(new double[trial.Length], 1 / (1 + shift), residual);
        for (var k = 0; k < weights.Length; k++)
        {
            Vectors.AddScaled(move, -weights[k], Vectors.Step(steps[k], 1 / (1 + shift), shifted[k]));
        }

        var longest = Reach * steps.Take(1).Append(residual).Max(step => Vectors.Largest(Scaled(step)));
        var length = Vectors.Largest(Scaled(move));
        history.Insert(0, (trial, residual));
        if (history.Count > Math.Max(LeastMemory, trial.Length))
        {
            history.RemoveAt(history.Count - 1);
        }

        IsEscaping = growth > 0;
        return steps.Count == 0 ? image : Vectors.Step(trial, length > longest ? longest / length : 1, move);
    }

    /// <summary>
    /// The largest eigenvalue of the residual's Jacobian within the span of the steps (a Ritz value), among those that are
    /// more real than imaginary; 0 if none is positive.
    /// </summary>
    private static double Growth(List<double[]> steps, List<double[]> changes, int size)
    {
        var span = new RowSpace(Matrix.FromRows(steps, size), Dependence);
        double[][] jacobian = [.. span.Independent.Select(k => span.Weights(changes[k]))
            .Select(row => span.Independent.Select(k => row[k]).ToArray())];
        return jacobian.Length == 0 || !Array.TrueForAll(jacobian, row => Vectors.AreFinite(row)) ? 0
            : jacobian.Length == 1 ? Math.Max(0, jacobian[0][0])
            : CreateMatrix.DenseOfRowArrays(jacobian).Evd().EigenValues
                .Max(value => value.Real > Math.Abs(value.Imaginary) ? value.Real : 0);
    }
}
