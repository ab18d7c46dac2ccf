using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>
/// Finds the largest acceptable box by exchange: size the box for the worst points known, look for worse ones in it, and
/// repeat. A costly model has this done on a surrogate, which is corrected at the worst points until it agrees there. Only a
/// box that passes an inspection of the real model is returned; one that does not is shrunk.
/// </summary>
internal sealed class BoxSearch(Brief brief, Extent firstFrame, Surrogate? surrogate)
{
    /// <summary>Most boxes settle in five exchanges. With many coupled variables, later ones gain less than a per cent.</summary>
    private const int MostExchanges = 20;

    /// <summary>How often the real model may send a box back to be sized again, and how often it may then be shrunk.</summary>
    private const int MostRevisions = 6, MostShrinks = 10;

    /// <summary>Several witnesses at once save exchanges, but each makes the sizing slower.</summary>
    private const int WitnessesForEachWall = 3;

    /// <summary>A surrogate agrees with the model if it misses by less than this many margins.</summary>
    private const double Agreement = 3;

    /// <summary>Without values to go by, a box is shrunk to this share.</summary>
    private const double BlindShrink = 0.7;

    /// <summary>A failure within this share of the width from a box is what stopped it from growing.</summary>
    private const double Adjacent = 0.01;

    /// <summary>In units. A side as thin as this lies within the rounding of constraints that leave no room.</summary>
    private const double Sliver = 1e-6;

    private readonly List<Inspection> tried = [];
    private readonly List<Witness> witnesses = [];
    private Surrogate? plan = surrogate;
    private int exchanges;

    /// <summary>Where the box may lie. Failures narrow it.</summary>
    public Extent Frame { get; private set; } = firstFrame;

    /// <summary>Whether the sizing converged, and the box did not have to be shrunk by much afterwards.</summary>
    public bool IsLargest { get; private set; }

    private NumericProblem Problem => brief.Optimum.Problem;

    private NumericProblem Guide => plan ?? Problem;

    private IReadOnlyList<Wall> Walls => brief.Acceptance.Walls;

    private bool HasRoom => Enumerable.Range(0, brief.Size).All(j =>
        brief.Fixed[j] is { } width ? Frame.High[j] - Frame.Low[j] >= 2 * width : Frame.High[j] > Frame.Low[j]);

    /// <summary>The inspection that a box has passed; null if none did.</summary>
    public Inspection? Run()
    {
        var box = SmallBox();
        for (var revision = 1; HasRoom; revision++)
        {
            box = Exchange(box);
            var isLast = revision == MostRevisions;
            if (plan is not null && !isLast && Inspect(Problem, box, Rigour.Glance) is var glance && !Agrees(glance))
            {
                tried.AddRange(HasWidth(box) ? [glance] : []);
                box = Revise(glance);
                continue;
            }

            var inspection = InspectFully(box);
            if (inspection.IsClean || isLast || (plan is null && exchanges >= MostExchanges))
            {
                IsLargest &= plan is null || (Agrees(inspection) && !brief.Optimum.Derivatives.IsOnKink);
                return Shrunk(inspection) is { } passed
                    && !tried.Exists(other => other.IsClean && Volume(other.Box) > Volume(passed.Box) + 1)
                    ? passed
                    : Retreat();
            }

            box = Revise(inspection);
        }

        return Retreat();
    }

    /// <summary>Small enough for all the variables together to spend less than the loss, as near the optimum as fits.</summary>
    private Extent SmallBox()
    {
        var box = new Extent(new double[brief.Size], new double[brief.Size]);
        for (var j = 0; j < brief.Size; j++)
        {
            var width = brief.Fixed[j] ?? (Math.Min(brief.Units[j], Frame.High[j] - Frame.Low[j]) / (4 * brief.Size));
            box.Low[j] = Math.Max(Frame.Low[j], Math.Min(brief.Optimum.Point.X[j] - width, Frame.High[j] - (2 * width)));
            box.High[j] = Math.Min(Frame.High[j], box.Low[j] + (2 * width));
        }

        return box;
    }

    private Extent Exchange(Extent box)
    {
        if (witnesses.Count == 0 && Inspect(Guide, box, Rigour.Quick) is { Spots.Count: > 0 } first)
        {
            Record(first, wall => wall.Row == 0 || brief.Acceptance.IsActive(wall.Row));
        }

        exchanges = plan is null ? exchanges : 0;
        do
        {
            var sizing = new LargestBox(brief, Guide, Frame, box, [.. witnesses]);
            var (sized, status) = sizing.Solve();
            IsLargest = status == Status.Optimal;
            var inspection = Inspect(Guide, sized, Rigour.Quick);
            var blocker = !IsLargest && sizing.LastFailure is { } last && sized.IsNear(last, Adjacent) ? last : null;
            if ((inspection.Failure ?? blocker) is { } failure)
            {
                Frame = FailureFence.Exclude(brief, Frame, failure);
                box = SmallBox();
                continue;
            }

            if (status == Status.Infeasible || !Record(inspection, _ => false))
            {
                return sized;
            }

            // A box that is far too large is a worse start than one that fits.
            box = Factor(inspection) is { } factor ? Shrink(sized, Math.Max(factor, 1e-3)) : SmallBox();
        }
        while (++exchanges < MostExchanges && HasRoom);

        IsLargest = false;
        return box;
    }

    /// <summary>
    /// Makes witnesses of the points beyond each wall, and of the worst point of some others. Says if any is new.
    /// </summary>
    private bool Record(Inspection inspection, Func<Wall, bool> always)
    {
        var count = witnesses.Count;
        foreach (var wall in Walls.Where(wall => inspection.Spread(wall) > 0 && !Problem.IsEquality[wall.Row]))
        {
            var worst = inspection.Worst(wall);
            var bad = inspection.Ranked(wall).TakeWhile((spot, k) =>
                wall.Overshoot(spot.Point) > Math.Max(0, worst / 2) || (k == 0 && always(wall)));
            foreach (var position in bad.Select(spot => spot.Position).Take(WitnessesForEachWall))
            {
                Add(wall, position);

                // Without the opposite corner, the next box would only slide away from this one.
                if (wall.Row == 0)
                {
                    Add(wall, Array.ConvertAll(position, t => 0 - t));
                }
            }
        }

        return witnesses.Count > count;
    }

    private void Add(Wall wall, double[] position)
    {
        if (!witnesses.Exists(other => other.Wall == wall && ExactVector.Comparer.Equals(other.Position, position)))
        {
            witnesses.Add(new(wall, position));
        }
    }

    private Inspection InspectFully(Extent box) => Inspect(Problem, box, plan is null ? Rigour.Exact : Rigour.Costly(brief.Size));

    /// <summary>
    /// A costly model is shown only the surrogate's worst point for each wall, and the witnesses that come near.
    /// </summary>
    private Inspection Inspect(NumericProblem problem, Extent box, Rigour rigour)
    {
        var known = witnesses.ConvertAll(witness => witness.Position);
        if (!problem.IsCheap)
        {
            var planned = Inspect(Guide, box, Rigour.Quick with { Restarts = Rigour.Exact.Restarts });
            known = [.. Walls.Where(wall => planned.Spread(wall) > 0 || wall.Row == 0).SelectMany(wall => planned.Ranked(wall)
                .Where((spot, k) => k == 0 || wall.Overshoot(spot.Point) > -Agreement * brief.Margin(wall, box))
                .Take(WitnessesForEachWall)).Select(spot => spot.Position)];
        }

        return new(brief, problem, Guide, box, known, rigour);
    }

    private bool Agrees(Inspection glance) => glance.IsClean && Walls.All(wall =>
        glance.Spots.Max(spot => wall.Overshoot(Guide.Evaluate(spot.Point.X))) is var planned
        && brief.Margin(wall, glance.Box) * Agreement is var allowed
        && (planned < -allowed || planned - glance.Worst(wall) < allowed));

    /// <summary>Takes in what the real model showed, and gives the box from which to size the next.</summary>
    private Extent Revise(Inspection inspection)
    {
        var box = inspection.Box;
        if (inspection.Failure is { } failure)
        {
            Frame = FailureFence.Exclude(brief, Frame, failure);
            return SmallBox();
        }

        Record(inspection, _ => false);
        double[] lengths =
            [.. brief.Optimum.Point.X.Select((x, j) => Math.Max(Math.Abs(box.High[j] - x), Math.Abs(x - box.Low[j])))];
        var worstLast =
            inspection.Spots.OrderBy(spot => Walls.Count(wall => wall.Overshoot(spot.Point) >= inspection.Worst(wall)));
        plan = plan?.Fitted([.. worstLast.Select(spot => spot.Point)], lengths, brief.Optimum.Derivatives.Noise);
        return box;
    }

    private Inspection? Shrunk(Inspection inspection)
    {
        for (var shrinks = 0; !inspection.IsClean; shrinks++)
        {
            if (shrinks == MostShrinks || Factor(inspection) is not { } factor || brief.Fixed.All(width => width is not null))
            {
                return null;
            }

            factor *= 1 - Math.Min(1 - BlindShrink, brief.Share * Math.Pow(4, shrinks));
            IsLargest &= factor > 1 - (Agreement * Math.Sqrt(brief.Share) / 10);
            if (inspection.Failure is null)
            {
                Record(inspection, _ => false);
            }

            inspection = InspectFully(Shrink(inspection.Box, factor));
        }

        return HasWidth(inspection.Box) ? inspection : null;
    }

    private bool HasWidth(Extent box) =>
        box.HalfWidths.Index().All(side => brief.Fixed[side.Index] is not null || side.Item > Sliver * brief.Units[side.Index]);

    /// <summary>
    /// Where a surrogate has misled, the boxes that were tried are drawn in towards the optimum until one passes.
    /// </summary>
    private Inspection? Retreat()
    {
        IsLargest = false;
        var box = tried.OrderByDescending(glance => glance.IsClean).ThenByDescending(glance => Volume(glance.Box))
            .FirstOrDefault()?.Box;
        for (var k = 0; box is not null && k < MostRevisions; k++)
        {
            if (Inspect(Problem, box, Rigour.Glance) is { Failure: null } glance && Factor(glance) > 0.5
                && Shrunk(InspectFully(box)) is { } passed)
            {
                return passed;
            }

            var shift = Vectors.Step(brief.Optimum.Point.X, -1, box.Centre);
            box = Shrink(
                new(Problem.Clamp(Vectors.Step(box.Low, 0.5, shift)), Problem.Clamp(Vectors.Step(box.High, 0.5, shift))), 0.5);
        }

        return null;
    }

    private double Volume(Extent box) =>
        box.HalfWidths.Select((width, j) => brief.Fixed[j] is null ? brief.Weights[j] * Math.Log(width) : 0).Sum();

    /// <summary>The shrinking that brings every convex wall back; null if even the centre is not acceptable.</summary>
    private double? Factor(Inspection inspection)
    {
        if (inspection.Spots is not [var (middle, centre), ..] || Vectors.Largest(middle) > Adjacent
            || Walls.Any(wall => wall.Overshoot(centre) > 0))
        {
            return null;
        }

        return inspection.Failure is not null ? BlindShrink : Walls.Where(wall => inspection.Worst(wall) > 0)
            .Select(wall => wall.Overshoot(centre) / (wall.Overshoot(centre) - inspection.Worst(wall))).DefaultIfEmpty(1).Min();
    }

    private Extent Shrink(Extent box, double factor) => box.Scaled([.. brief.Fixed.Select(width => width is null ? factor : 1)]);
}
