using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// The typical sizes that the analysis works with. A search may size a variable by its value, which is no size at all for
/// one whose best value is 0. Steps of that size would see only noise, and a range would be called endless too soon.
/// </summary>
internal static class WorkingScales
{
    /// <summary>A size whose effect is less than this share of the loss is a tenth of the range, or less.</summary>
    private const double Negligible = 0.01;

    /// <summary>A typical size is needed only to within this factor.</summary>
    private const double Step = 10;

    /// <summary>Widens each size that has a negligible effect to the distance at which it has one.</summary>
    public static Optimum Widen(Optimum optimum, double loss)
    {
        var curvatures = OneAtATime.Curvatures(optimum, optimum.Problem.Hessian(optimum.Point, optimum.Multipliers));
        var slopes = OneAtATime.Slopes(optimum, 0);
        return optimum with { Scales = [.. optimum.Scales.Select(Widened)] };

        double Widened(double scale, int j)
        {
            // A slope with no curvature may be rounding alone, and would give an absurd size.
            var effect = new Parabola(-Negligible * loss, Math.Abs(slopes[j]), Math.Abs(curvatures[j]));
            var least = curvatures[j] != 0 && double.IsFinite(effect.Crossing) ? effect.Crossing : 0;
            while (least > Step * scale && IsTooFar(j, least))
            {
                least /= Step;
            }

            return Math.Max(scale, least);
        }

        // At a minimum of higher order, such as that of x⁴, the curvature is near 0 and says nothing of any distance.
        bool IsTooFar(int j, double distance) =>
            optimum.Problem.Evaluate(Vectors.Step(optimum.Point.X, distance, OneAtATime.Direction(optimum, j))) is var point
            && !(Math.Abs(SecondDifference.Rise(optimum, point, optimum.Multipliers)) <= loss);
    }
}
