namespace Leeway.Numerics;

/// <summary>
/// Anderson's acceleration of the iteration <c>x ← g(x)</c> (J. ACM 12, 1965): the next trial is the blend of recent
/// images whose residuals most nearly cancel. It also converges many iterations that would diverge.
/// </summary>
internal sealed class Anderson
{
    /// <summary>Older steps describe a different part of a nonlinear map, and make the fit ill-conditioned.</summary>
    private const int Memory = 6;

    private const double Dependence = 1e-3;

    private readonly List<(double[] Residual, double[] Image)> history = [];

    public double[] Next(double[] trial, double[] image)
    {
        var residual = Vectors.Step(image, -1, trial);
        var changes = new Matrix(history.Count, trial.Length);
        var target = new double[trial.Length];
        for (var j = 0; j < trial.Length; j++)
        {
            var size = Math.Max(Math.Abs(image[j]), Math.Abs(trial[j]));
            for (var k = 0; k < history.Count && size > 0; k++)
            {
                changes[k, j] = (residual[j] - history[k].Residual[j]) / size;
                target[j] = residual[j] / size;
            }
        }

        var weights = new RowSpace(changes, Dependence).Weights(target);
        var next = (double[])image.Clone();
        for (var k = 0; k < history.Count; k++)
        {
            Vectors.AddScaled(next, weights[k], Vectors.Step(history[k].Image, -1, image));
        }

        history.Insert(0, (residual, image));
        if (history.Count > Memory)
        {
            history.RemoveAt(Memory);
        }

        return next;
    }
}
