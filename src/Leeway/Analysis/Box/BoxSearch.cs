using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>
/// Finds the largest acceptable box by the exchange method for semi-infinite programs (Blankenship and Falk, JOTA 19, 1976):
/// size the box for the worst points known, look for worse ones in it, and repeat. A costly model has this done on a
/// surrogate, within a trust region, and the surrogate is corrected until it agrees at the worst points. Only a box that passes a
/// worst-case search of the real model is returned; one that does not is shrunk.
/// </summary>
internal sealed class BoxSearch(BoxSpecification spec, Hyperbox firstFrame, Surrogate? surrogate)
{
    /// <summary>Most boxes settle in five exchanges. With many coupled variables, later ones gain less than a per cent.</summary>
    private const int MostExchanges = 20;

    /// <summary>How often the real model may send a box back to be sized again, and how often it may then be shrunk.</summary>
    private const int MostRevisions = 12, MostShrinks = 10;

    /// <summary>A surrogate agrees with the model if it misses by less than this many margins.</summary>
    private const double Agreement = 3;

    /// <summary>Without values to go by, a box is shrunk to this share.</summary>
    private const double BlindShrink = 0.7;

    /// <summary>A failure within this share of the width from a box is what stopped it from growing.</summary>
    private const double Adjacent = 0.01;

    /// <summary>In units. A side as thin as this lies within the rounding of constraints that leave no room.</summary>
    private const double Sliver = 1e-6;

    /// <summary>A surrogate serves a box from which its centre is no more than this share of the width away.</summary>
    private const double Astray = 0.25;

    private readonly List<WorstCaseSearch> tried = [];
    private readonly ScenarioSet scenarios = new(spec);
    private readonly BoxTrustRegion trust = new(spec);
    private Surrogate? plan = surrogate;
    private int exchanges;

    /// <summary>Where the box may lie. Failures narrow it.</summary>
    public Hyperbox Frame { get; private set; } = firstFrame;

    /// <summary>Whether the sizing converged, and the box did not have to be shrunk by much afterwards.</summary>
    public bool IsLargest { get; private set; }

    private NumericProblem Problem => spec.Optimum.Problem;

    private NumericProblem Guide => plan ?? Problem;

    private IReadOnlyList<Criterion> Criteria => spec.Acceptance.Criteria;

    private bool HasRoom => Enumerable.Range(0, spec.Size).All(j =>
        spec.Fixed[j] is { } width ? Frame.High[j] - Frame.Low[j] >= 2 * width : Frame.High[j] > Frame.Low[j]);

    /// <summary>The check that a box has passed; null if none did.</summary>
    public WorstCaseSearch? Run()
    {
        var box = StartAgain();
        for (var revision = 1; HasRoom; revision++)
        {
            box = Exchange(box);
            var isLast = revision == MostRevisions;
            if (plan is not null && !isLast && Check(Problem, box, WorstCaseEffort.GivenPoints) is var trial
                && (!Agrees(trial) || trust.Stops(box, Frame)))
            {
                tried.AddRange(HasWidth(box) ? [trial] : []);
                box = Revise(trial);
                continue;
            }

            var check = CheckFully(box);
            if (check.IsClean || isLast || (plan is null && exchanges >= MostExchanges))
            {
                IsLargest &= plan is null
                    || (Agrees(check) && !trust.Stops(box, Frame) && !spec.Optimum.Derivatives.IsOnKink);
                return Shrunk(check) is { } passed
                    && !tried.Exists(other => ShrunkVolume(other) > Volume(passed.Box) + 1)
                    ? passed
                    : ShrinkTowardsOptimum();
            }

            box = Revise(check);
        }

        return ShrinkTowardsOptimum();
    }

    private Hyperbox StartAgain()
    {
        trust.Reset(SmallBox());
        return trust.Anchor;
    }

    /// <summary>Small enough for all the variables together to spend less than the loss, as near the optimum as fits.</summary>
    private Hyperbox SmallBox()
    {
        var box = new Hyperbox(new double[spec.Size], new double[spec.Size]);
        for (var j = 0; j < spec.Size; j++)
        {
            var width = spec.Fixed[j] ?? (Math.Min(spec.Units[j], Frame.High[j] - Frame.Low[j]) / (4 * spec.Size));
            box.Low[j] = Math.Max(Frame.Low[j], Math.Min(spec.Optimum.Point.X[j] - width, Frame.High[j] - (2 * width)));
            box.High[j] = Math.Min(Frame.High[j], box.Low[j] + (2 * width));
        }

        return box;
    }

    private Hyperbox Exchange(Hyperbox box)
    {
        if (scenarios.All.Count == 0 && Check(Guide, box, WorstCaseEffort.Quick) is { Points.Count: > 0 } first)
        {
            scenarios.Record(first, criterion => criterion.Row == 0 || spec.Acceptance.IsActive(criterion.Row));
        }

        exchanges = plan is null ? exchanges : 0;
        do
        {
            var sizing = new LargestBox(spec, Guide, trust.Within(Frame), box, [.. scenarios.All]);
            var (sized, status) = sizing.Solve();
            IsLargest = status == Status.Optimal;
            var check = Check(Guide, sized, WorstCaseEffort.Quick);
            var blocker = !IsLargest && sizing.LastFailure is { } last && sized.IsNear(last, Adjacent) ? last : null;
            if ((check.Failure ?? blocker) is { } failure)
            {
                Frame = FailureExclusion.Exclude(spec, Frame, failure);
                box = StartAgain();
                continue;
            }

            if (status == Status.Infeasible || !scenarios.Record(check))
            {
                return sized;
            }

            // A box that is far too large is a worse start than one that fits.
            box = Factor(check) is { } factor ? Shrink(sized, Math.Max(factor, 1e-3)) : trust.Anchor;
        }
        while (++exchanges < MostExchanges && HasRoom);

        IsLargest = false;
        return box;
    }

    private WorstCaseSearch CheckFully(Hyperbox box) =>
        Check(Problem, box, plan is null ? WorstCaseEffort.Exact : WorstCaseEffort.Costly(spec.Size));

    /// <summary>
    /// A costly model is shown only the surrogate's worst point for each criterion, and the scenarios that come near or have
    /// their own.
    /// </summary>
    private WorstCaseSearch Check(NumericProblem problem, Hyperbox box, WorstCaseEffort effort)
    {
        var known = scenarios.All.Select(scenario => scenario.Position).ToList();
        if (!problem.IsCheap)
        {
            var planned = Check(Guide, box, WorstCaseEffort.Quick with { Restarts = WorstCaseEffort.Exact.Restarts });
            known = [.. Criteria.Where(criterion => planned.Spread(criterion) > 0 || criterion.Row == 0)
                .SelectMany(criterion => planned.Ranked(criterion)
                    .Where((spot, k) => k == 0 || criterion.Excess(spot.Point) > -Agreement * spec.Margin(criterion, box))
                    .Take(ScenarioSet.ForEachCriterion)).Select(spot => spot.Position),
                .. scenarios.All.Where(scenario => scenario.Model is not null).Select(scenario => scenario.Position)];
        }

        return new(spec, problem, Guide, box, known, effort);
    }

    private bool Agrees(WorstCaseSearch trial) => trial.IsClean && Criteria.All(criterion =>
        trial.Points.Max(at => scenarios.Planned(criterion, at, Guide)) is var planned
        && spec.Margin(criterion, trial.Box) * Agreement is var allowed
        && (planned < -allowed || planned - trial.Worst(criterion) < allowed));

    /// <summary>Takes in what the real model showed, and gives the box from which to size the next.</summary>
    private Hyperbox Revise(WorstCaseSearch check)
    {
        var box = check.Box;
        if (check.Failure is { } failure)
        {
            Frame = FailureExclusion.Exclude(spec, Frame, failure);
            return StartAgain();
        }

        scenarios.Record(check);
        if (plan is null || !trust.Accepts(check))
        {
            return plan is null ? box : trust.Anchor;
        }

        scenarios.Localise(check, plan);

        // Values alone cannot correct a surrogate far from where its slopes were measured, so it follows the box.
        if (!box.IsNear(plan.Centre, Astray) && check.Points is [var (_, middle), ..]
            && Problem.Differentiate(middle, spec.Optimum.Scales, Effort.Quick) is { } slopes)
        {
            plan = plan.MovedTo(middle, slopes, spec.Units);
        }

        // A fit over a side that has become thin would put an enormous curvature there, and keep it thin.
        double[] lengths = [.. plan.Centre.Select((x, j) =>
            Math.Max(trust.Widest[j] / 2, Math.Max(Math.Abs(box.High[j] - x), Math.Abs(x - box.Low[j]))))];
        var worstLast =
            check.Points.OrderBy(spot => Criteria.Count(criterion => criterion.Excess(spot.Point) >= check.Worst(criterion)));
        plan = plan.Fitted([.. worstLast.Select(spot => spot.Point)], lengths, spec.Optimum.Derivatives.Noise);
        return box;
    }

    private WorstCaseSearch? Shrunk(WorstCaseSearch check)
    {
        for (var shrinks = 0; !check.IsClean; shrinks++)
        {
            if (shrinks == MostShrinks || Factor(check) is not { } factor || spec.Fixed.All(width => width is not null))
            {
                return null;
            }

            factor *= 1 - Math.Min(1 - BlindShrink, spec.Share * Math.Pow(4, shrinks));
            IsLargest &= factor > 1 - (Agreement * Math.Sqrt(spec.Share) / 10);
            if (check.Failure is null)
            {
                scenarios.Record(check);
            }

            check = CheckFully(Shrink(check.Box, factor));
        }

        return HasWidth(check.Box) ? check : null;
    }

    private bool HasWidth(Hyperbox box) =>
        box.HalfWidths.Index().All(side => spec.Fixed[side.Index] is not null || side.Item > Sliver * spec.Units[side.Index]);

    /// <summary>
    /// Where a surrogate has misled, the boxes that were tried are drawn in towards the optimum until one passes.
    /// </summary>
    private WorstCaseSearch? ShrinkTowardsOptimum()
    {
        IsLargest = false;
        var box = tried.OrderByDescending(ShrunkVolume).ThenByDescending(trial => Volume(trial.Box)).FirstOrDefault()?.Box;
        for (var k = 0; box is not null && k < MostShrinks; k++)
        {
            if (Check(Problem, box, WorstCaseEffort.GivenPoints) is { Failure: null } trial && Factor(trial) > 0.5
                && Shrunk(CheckFully(box)) is { } passed)
            {
                return passed;
            }

            var shift = Vectors.Step(spec.Optimum.Point.X, -1, box.Centre);
            box = Shrink(
                new(Problem.Clamp(Vectors.Step(box.Low, 0.5, shift)), Problem.Clamp(Vectors.Step(box.High, 0.5, shift))), 0.5);
        }

        return null;
    }

    private double ShrunkVolume(WorstCaseSearch trial) =>
        Factor(trial) is { } factor ? Volume(Shrink(trial.Box, factor)) : double.NegativeInfinity;

    private double Volume(Hyperbox box) =>
        box.HalfWidths.Select((width, j) => spec.Fixed[j] is null ? spec.Weights[j] * Math.Log(width) : 0).Sum();

    /// <summary>The scaling at which every convex criterion is met; null if even the centre is not acceptable.</summary>
    private double? Factor(WorstCaseSearch check)
    {
        if (check.Points is not [var (middle, centre), ..] || Vectors.Largest(middle) > Adjacent
            || Criteria.Any(criterion => criterion.Excess(centre) > 0))
        {
            return null;
        }

        return check.Failure is not null ? BlindShrink : Criteria.Where(criterion => check.Worst(criterion) > 0)
            .Select(criterion => criterion.Excess(centre) / (criterion.Excess(centre) - check.Worst(criterion)))
            .DefaultIfEmpty(1).Min();
    }

    private Hyperbox Shrink(Hyperbox box, double factor) =>
        box.Scaled([.. spec.Fixed.Select(width => width is null ? factor : 1)]);
}
