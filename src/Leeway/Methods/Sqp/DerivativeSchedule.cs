using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.Sqp;

/// <summary>Gets slopes as cheaply as will do, and better ones each time that the search stalls.</summary>
/// <remarks>
/// Once the binding limits have settled, the step along them depends only on the slopes along them, and the step back onto
/// them needs no accurate slopes, since their values show the miss. Then an iteration costs one evaluation for each free
/// direction rather than for each variable, and none at a vertex.
/// </remarks>
internal sealed class DerivativeSchedule(NumericProblem problem, Scales scales)
{
    /// <summary>All the slopes are measured again after this many scales of travel, or this many steps.</summary>
    private const double MostTravel = 0.3;
    private const int MostSteps = 8;

    /// <summary>A variable within this many scales of a bound leaves a joint difference no room.</summary>
    private const double Clearance = 1e-2;

    /// <summary>
    /// Such steps learn less about curvature, which outweighs the saving unless they need under this share of the slopes.
    /// </summary>
    private const double MostShare = 0.6;

    private Effort effort = Effort.Quick;
    private Matrix? enough;
    private double travel;
    private int steps;

    /// <summary>Asking twice at one point gives all the slopes the second time.</summary>
    public Derivatives? At(Point point)
    {
        var directions = effort == Effort.Quick ? enough : null;
        enough = null;
        return directions is null ? scales.Differentiate(point, effort) : problem.Refresh(point, scales.Values, directions);
    }

    /// <summary>Works out which slopes will be needed after a step.</summary>
    public void Follow(Linearisation local, Step step, Trial trial)
    {
        (travel, steps) = local.Derivatives.IsPartial ? (travel + step.Length, steps + 1) : (step.Length, 0);
        var isSettled = !step.IsRelaxed && !step.IsCut && trial.Ratio >= Trial.GoodRatio
            && travel <= MostTravel && steps < MostSteps;
        if (isSettled && !problem.HasExactDerivatives
            && FreeDirections(local, step, trial.Point) is var free && free.Rows < MostShare * local.Size)
        {
            enough = free;
        }
    }

    /// <summary>After a stall, arranges for better slopes. Returns whether there are any to be had.</summary>
    /// <param name="wasMisled">
    /// Whether steps gained nothing however short they were, which shows that the slopes are wrong.
    /// </param>
    public bool Sharpen(bool wasMisled)
    {
        if (problem.HasExactDerivatives || problem.SurveyNoise())
        {
            return !problem.HasExactDerivatives;
        }

        var before = effort;
        effort = effort == Effort.Quick ? Effort.Careful : wasMisled ? Effort.Close : effort;
        return effort > before;
    }

    private static Matrix FreeDirections(Linearisation local, Step step, Point reached)
    {
        var room = local.Region(local.Values, double.PositiveInfinity, reached.X);
        int[] near = [.. Enumerable.Range(0, local.Size).Where(j => Math.Min(-room.Lower[j], room.Upper[j]) < Clearance)];
        int[] binding = [.. Enumerable.Range(0, local.Values.Length).Where(k => step.Multipliers[k] != 0)];
        var joint = new RowSpace(local.NormalsOf(near, binding), local.Dependence(binding)).NullSpace().RowList();
        joint.ForEach(direction => Array.ForEach(near, j => direction[j] = 0));
        return Matrix.FromRows([.. local.NormalsOf([.. near.Except(step.OnBounds)], []).RowList(), .. joint], local.Size);
    }
}
