using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// Finds a readjusted end of a costly model, by predictor and corrector. The end is found on a surrogate within a trust
/// region, and tried on the model. After a long step the slopes are measured again; after a short one the values are enough.
/// It is done when a surrogate with slopes measured beside the best acceptable design predicts no more than that has reached.
/// </summary>
internal sealed class SurrogateProfileSearch(ProfileContext context, Surrogate surrogate, ProfileTarget target)
{
    /// <summary>An end takes about five trials, and one at the edge of a failing region about twenty.</summary>
    private const int MostTrials = 30;

    /// <summary>In units: the predicted end lies one away.</summary>
    private const double FirstRadius = 2;

    /// <summary>Slopes are reused within this share of the distance from the optimum, for this many steps.</summary>
    private const double Near = 0.05, MostReuses = 3;

    /// <summary>
    /// The first step may overshoot by this many losses, as it does in a bent valley. Later ones must do better.
    /// </summary>
    private const double FirstOvershoot = 30;

    /// <summary>A last correction aims this share of its miss beyond an inequality, so that it lands inside.</summary>
    private const double Overcorrection = 0.25;

    private readonly Surrogate atOptimum = surrogate;
    private Surrogate guide = surrogate;
    private Point centre = context.Optimum.Point;
    private Point measured = context.Optimum.Point;
    private Point best = target.Known;
    private double radius = FirstRadius;
    private double overshoot = FirstOvershoot;
    private double stepLength = 1;
    private int reuses;
    private bool hasStrayed;
    private bool hasRestarted;
    private int sinceFailure = MostTrials;

    /// <summary>Null until the search has first converged. A restart may then revise it.</summary>
    public ProfileEnd? End { get; private set; }

    private Optimum Optimum => context.Optimum;

    private double Reach => Math.Max(ProfileContext.LeastDistance, context.Distance(Optimum.Point.X, centre.X));

    public IEnumerable<Request> Run()
    {
        var obstacle = new Obstacle(Limit.Unknown);
        for (var trial = 0; trial < MostTrials && radius > context.Accuracy.BisectionPrecision * Reach / 4; trial++)
        {
            if (Readjustment() is { } readjusted)
            {
                var correction = new Request(Vectors.Step(centre.X, stepLength, Vectors.Step(readjusted, -1, centre.X)));
                yield return correction;
                Learn(correction.Answer, wasOnRegionEdge: false);
                (radius, stepLength) = (WayLeft(), ReferenceEquals(centre, correction.Answer) ? 1 : stepLength / 2);
                continue;
            }

            var plan = new ProfileSubproblem(context, guide, target, context.Around(centre.X, radius)) { Margins = Margins() }
                .Solve(trial == 0 ? target.Guess : centre.X);
            if (plan.Point is { } reached && IsReached(plan, reached) && (!HasSlopesNear(best) || (hasStrayed && !hasRestarted)))
            {
                // An end with slopes measured beside it stands until the restart passes it.
                End = HasSlopesNear(best) && !Optimum.Derivatives.IsOnKink ? new(best, plan.Obstacle) : null;
                if (!Restart())
                {
                    break;
                }

                continue;
            }

            if (plan.Point is not { } planned || IsReached(plan, planned) || target.Progress(best) > target.Horizon)
            {
                obstacle = target.Progress(best) > target.Horizon ? new(Limit.None) : plan.Obstacle;
                break;
            }

            var request = new Request(planned.X);
            yield return request;
            Learn(request.Answer, plan.IsOnRegionEdge);
        }

        if (obstacle.Limit == Limit.Unknown && End is { Obstacle.Limit: not Limit.Unknown })
        {
            End = End with { IsUnconfirmed = true };
            yield break;
        }

        // On a kink slopes tell of one side only, so they cannot show that the others are at their best.
        var isDoubtful = Optimum.Derivatives.IsOnKink && obstacle.Limit is Limit.Loss or Limit.Constraint;
        var isAtFailure = obstacle.Limit == Limit.Unknown && sinceFailure <= 2
            && context.Distance(best.X, centre.X) <= Near * Reach;
        End = new(best, isDoubtful ? new(Limit.Unknown) : obstacle) { IsAtFailure = isAtFailure };
    }

    /// <summary>
    /// After a large overshoot the surrogate knows the sides of a valley far better than its floor, so the variable is held
    /// while the others go down to the floor. Null if that would gain little.
    /// </summary>
    private double[]? Readjustment()
    {
        var before = Overshoot(centre);
        return target.Row == 0 && centre.X.Length > 1 && before > Near && stepLength > Near
            && new FixedVariableProblem(context, guide, target.Variable, centre.X, Math.Max(radius, Reach / 2))
                .Solve() is ({ } point, true, _)
            && centre.Objective - point.Objective > Near * context.Acceptance.Loss && Overshoot(point) < before ? point.X : null;
    }

    /// <summary>
    /// In units, twice the way from the floor of a valley to its end, if the loss grows as the square of the distance.
    /// </summary>
    private double WayLeft()
    {
        var ratio = context.Acceptance.Loss / Math.Max(0, centre.Objective - Optimum.Point.Objective) ?? 1;
        return Reach * Math.Clamp(2 * Math.Abs(Math.Sqrt(ratio) - 1), Near, 1);
    }

    private bool IsReached(ProfileSolution plan, Point planned) =>
        !plan.IsOnRegionEdge && plan.Obstacle.Limit != Limit.Unknown && !context.IsBeyond(planned, best, target)
            && (plan.Obstacle.Limit != Limit.Bound || target.Row > 0 || target.Progress(best) >= target.Progress(planned))
            && target.Progress(planned) >= target.Progress(best) - (Near * Math.Max(target.Progress(best), target.Unit));

    private double[]? Margins() => Overshoot(centre) > Near ? null : [.. centre.Values.Select((value, row) =>
        row == 0 || Optimum.Problem.IsEquality[row] || value <= context.Tolerance(centre, row) ? 0 : Overcorrection * value)];

    private void Learn(Point point, bool wasOnRegionEdge)
    {
        var step = context.Distance(centre.X, point.X);
        sinceFailure = point.Failed ? 0 : sinceFailure + 1;
        if (point.Failed || step == 0)
        {
            radius = step / 2;
            return;
        }

        best = context.Accepts(point, target) && target.Progress(point) > target.Progress(best) ? point : best;
        End = End is not null && context.IsBeyond(best, End.Point, target) ? new(best, new(Limit.Unknown)) : End;
        var (before, after) = (Overshoot(centre), Overshoot(point));
        hasStrayed |= after > Near;
        if (after > Math.Max(before, before < Near ? overshoot : 0) && after > Near)
        {
            (guide, radius) =
                (guide.Fitted([point], [.. context.Units.Select(unit => unit * step / 4)], Optimum.Derivatives.Noise), step / 2);
            return;
        }

        overshoot = after > Near ? Math.Max(Near, overshoot / 2) : overshoot;
        radius *= wasOnRegionEdge && after < 1 && sinceFailure > 1 ? 3 : 1;
        centre = point;
        var mayReuse = ++reuses <= MostReuses && HasSlopesNear(point);
        if (mayReuse || !Measure(guide, point))
        {
            guide = guide.Through(point);
        }
    }

    private bool HasSlopesNear(Point point) => context.Distance(measured.X, point.X) <= Near * Reach;

    /// <summary>
    /// Goes on from the best design, with slopes measured beside it and the optimum's curvature. What was learned far outside
    /// the acceptable region can make the surrogate so stiff that any design looks like the end.
    /// </summary>
    private bool Restart()
    {
        (centre, hasRestarted, radius) = (best, true, Math.Max(radius, Reach / 2));
        var isMeasured = Measure(atOptimum, HasSlopesNear(best) ? measured : best);
        guide = guide.Through(best);
        return isMeasured;
    }

    private bool Measure(Surrogate prior, Point point)
    {
        if (Optimum.Problem.Differentiate(point, Optimum.Scales, Effort.Quick) is not { } slopes)
        {
            return false;
        }

        (guide, measured, reuses) = (prior.MovedTo(point, slopes, context.Units), point, 0);
        return true;
    }

    /// <summary>How unacceptable a design is: in losses, or in what a unit changes a constraint by.</summary>
    private double Overshoot(Point point) =>
        context.Acceptance.Criteria.Where(criterion => criterion.Row == 0 || criterion.Row != target.Row)
            .Select(criterion => Math.Max(0, criterion.Excess(point)) / SizeOf(criterion.Row)).DefaultIfEmpty().Max();

    private double SizeOf(int row) => row == 0 ? context.Acceptance.Loss ?? 1
        : Math.Max(
            Optimum.Derivatives.Variation(row, context.Units),
            Math.Max(Math.Abs(Optimum.Point.Values[row]), Optimum.Tolerances[row]));
}
