using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.LevenbergMarquardt;

/// <summary>A step tried on the real problem. Its merit is the sum of squares plus a penalty on the violation.</summary>
internal sealed class DampedTrial
{
    /// <summary>A step is kept if it gains this share of what was expected.</summary>
    public const double LeastRatio = 1e-4;

    /// <summary>The trust region shrinks below the first share, and grows above the second.</summary>
    public const double PoorRatio = 0.25, GoodRatio = 0.75;

    /// <summary>A correction longer than this share of its step is no longer of the second order.</summary>
    private const double MostBend = 0.5;

    /// <summary>A correction is tried only if it should gain this share of what the step was expected to.</summary>
    private const double LeastRelief = 0.1;

    private const int MostCorrections = 4;

    private readonly DampedSubproblem subproblem;
    private readonly Linearisation local;
    private readonly DampedMove step;
    private readonly double penalty;

    public DampedTrial(DampedSubproblem subproblem, DampedMove step)
    {
        (this.subproblem, local, this.step, Point) = (subproblem, subproblem.Local, step, subproblem.Local.Point);
        var reduction = subproblem.Reduction(step.Move);
        var relief = local.Violation(local.Values) - local.Violation(local.Predict(step.Move));
        penalty = 2 * Math.Max(Vectors.Norm(step.Multipliers), relief > 0 ? -reduction / relief : 0);
        Expected = reduction + (penalty * relief);
    }

    /// <summary>The fall of the merit that the tangents expect.</summary>
    public double Expected { get; }

    /// <summary>Where it led, once it has been run.</summary>
    public Point Point { get; private set; }

    /// <summary>The share of the expected fall that came about.</summary>
    public double Ratio => Point.Failed ? double.NegativeInfinity : (Merit(local.Point) - Merit(Point)) / Expected;

    public void Run() => Point = local.Problem.Evaluate(local.Design(step.Move));

    /// <summary>
    /// Bends a disappointing step to follow a curved valley. The trial itself shows the residuals' second derivatives along it,
    /// so this is geodesic acceleration (Transtrum and Sethna, arXiv:1201.5885) at one evaluation a time.
    /// </summary>
    public void Correct(FitResiduals residuals)
    {
        for (var count = 0; count < MostCorrections && !Point.Failed && Ratio <= GoodRatio; count++)
        {
            var move = local.StepTo(Point.X);
            var bent = Vectors.Step(residuals.At(Point), -1, subproblem.Model.Change(move));
            var misses = Vectors.Step(local.ValuesAt(Point), -1, local.Predict(move));
            if (subproblem.Correct(step, bent, misses)?.Move is not { } corrected
                || Vectors.Norm(Vectors.Step(corrected, -1, step.Move)) > MostBend * step.Length)
            {
                return;
            }

            var left = Vectors.Step(bent, 1, subproblem.Model.Change(corrected));
            var hope = Vectors.Dot(left, left) + (penalty * local.Violation(Vectors.Step(local.Predict(corrected), 1, misses)));
            if (hope > Math.Min(Merit(local.Point) - (PoorRatio * Expected), Merit(Point) - (LeastRelief * Expected))
                || local.Problem.Evaluate(local.Design(corrected)) is not { Failed: false } next || Merit(next) >= Merit(Point))
            {
                return;
            }

            Point = next;
        }
    }

    private double Merit(Point point) => point.Objective + (penalty * local.Violation(local.ValuesAt(point)));
}
