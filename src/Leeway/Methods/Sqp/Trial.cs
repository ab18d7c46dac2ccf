using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>A step as it turned out on the real model.</summary>
/// <param name="Point">Where it led.</param>
/// <param name="Ratio">The merit's real fall as a share of the one expected.</param>
internal sealed record Trial(Point Point, double Ratio)
{
    /// <summary>
    /// A step must deliver this share of its promise; above <see cref="GoodRatio"/> the model is trusted further.
    /// </summary>
    public const double LeastRatio = 1e-4, PoorRatio = 0.2, GoodRatio = 0.7;

    private const int MostCorrections = 3;

    /// <summary>Steps this closely in line, each a steady share of the last, are converging only linearly.</summary>
    private const double InLine = 0.98, LeastShare = 0.3, MostShare = 0.92;

    /// <summary>Evaluates a step, and corrects it for the constraints' curvature while that promises to save it.</summary>
    public static Trial Of(Subproblem model, Step step, Merit merit, double radius)
    {
        var (problem, last) = (model.Local.Problem, step);
        var trial = At(model.Local, step.Move, merit);

        // A correction costs one evaluation, which is little beside the differences that an accepted step calls for.
        var wanted = problem.IsCheap ? PoorRatio : GoodRatio;
        for (var count = 0;
            count < MostCorrections && !trial.Point.Failed && (trial.Ratio < wanted || !merit.IsNearEnough(trial.Point));
            count++)
        {
            var needed = Math.Max(PoorRatio, merit.IsNearEnough(trial.Point) ? trial.Ratio + PoorRatio : 0);
            if (merit.RatioIfCorrected(trial.Point, last) < needed
                || model.Correct(last, trial.Point, 1.2 * radius) is not { } corrected
                || Vectors.Largest(Vectors.Step(corrected.Move, -1, last.Move)) > step.Length
                || (At(model.Local, corrected.Move, merit) is var second && second.Ratio <= trial.Ratio))
            {
                break;
            }

            (trial, last) = (second, corrected);
        }

        return trial;
    }

    /// <summary>
    /// Near a degenerate optimum each step is a fixed share of the last. This tries the point that they add up to (Aitken's
    /// extrapolation), and keeps it if it is better.
    /// </summary>
    public Trial Extrapolated(Linearisation local, Merit merit, double[] earlier)
    {
        var (last, move) = (local.StepTo(earlier), local.StepTo(Point.X));
        var share = Vectors.Norm(move) / Vectors.Norm(last);
        var isSteady = share is > LeastShare and < MostShare
            && -Vectors.Dot(last, move) > InLine * Vectors.Norm(last) * Vectors.Norm(move);
        if (!isSteady)
        {
            return this;
        }

        var far = At(local, Vectors.Step(new double[move.Length], 1 / (1 - share), move), merit);
        return far.Ratio > Ratio ? far : this;
    }

    private static Trial At(Linearisation local, double[] move, Merit merit)
    {
        var point = local.Problem.Evaluate(local.Design(move));
        return new(point, merit.Ratio(point));
    }
}
