using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// The whole Hessian of every row of a costly model, to plan with. It reuses the steps along the axes that measured the
/// curvature, and adds one evaluation for each pair. An entry that is lost in noise, or whose corner fails, is 0.
/// </summary>
internal static class RowCurvatures
{
    public static Matrix[] Of(Optimum optimum, MeasuredCurvature? measured)
    {
        var (size, rows) = (optimum.Problem.Size, optimum.Problem.Rows);
        Matrix[] hessians = [.. Enumerable.Range(0, rows).Select(_ => new Matrix(size, size))];
        var axes = measured?.IndependentAxes() ?? [];
        var known = Enumerable.Range(0, axes.Count).Where(j => axes[j].IsMeasured).ToList();
        var pairs = known.SelectMany(a => known.Where(b => b < a).Select(b => (A: a, B: b))).ToList();
        var corners = optimum.Problem.Evaluate([.. pairs.Select(pair => Vectors.Step(
            Vectors.Step(optimum.Point.X, axes[pair.A].Step, axes[pair.A].Direction), axes[pair.B].Step,
                axes[pair.B].Direction))]);
        for (var row = 0; row < rows; row++)
        {
            var weights = new double[rows];
            weights[row] = 1;
            var noise = Math.Max(optimum.Derivatives.Noise[row], Vectors.Epsilon * Math.Abs(optimum.Point.Values[row]));
            foreach (var j in known.Where(j => Math.Abs(axes[j].Curvature(weights)) > axes[j].Floor(noise)))
            {
                hessians[row][j, j] = axes[j].Curvature(weights);
            }

            foreach (var ((a, b), corner) in pairs.Zip(corners))
            {
                var rise = SecondDifference.Rise(optimum, corner, weights)
                    - axes[a].Rise(weights, false) - axes[b].Rise(weights, false);
                hessians[row][a, b] = hessians[row][b, a] =
                    Math.Abs(rise) > SecondDifference.NoiseGain * noise ? rise / (axes[a].Step * axes[b].Step) : 0;
            }
        }

        return hessians;
    }
}
