using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>
/// How far the sides of a box may move outwards on a surrogate's word. There is no limit while each trial on the real model
/// misses by less than half as much as the one before. Otherwise the next move is shorter than the last.
/// </summary>
internal sealed class BoxTrustRegion(BoxSpecification spec)
{
    /// <summary>
    /// A box that misses a criterion by this many times its room tells the surrogate nothing that is of use nearer.
    /// </summary>
    private const double GrossMiss = 10;

    /// <summary>The next move as a multiple of the last: after a gross miss, a poor trial and a good one.</summary>
    private const double AfterGross = 0.25, AfterPoor = 0.5, AfterGood = 2;

    /// <summary>A side that did not move last time may move by this share of the greatest width so far.</summary>
    private const double LeastMove = 0.05;

    private Hyperbox? region;
    private double lastMiss = double.PositiveInfinity;

    /// <summary>The last box that was not a gross miss.</summary>
    public Hyperbox Anchor { get; private set; } = new(spec.Optimum.Point.X, spec.Optimum.Point.X);

    /// <summary>Each variable's greatest width in any anchor.</summary>
    public double[] Widest { get; private set; } = new double[spec.Size];

    public Hyperbox Within(Hyperbox frame) => region is null ? frame
        : new([.. frame.Low.Zip(region.Low, Math.Max)], [.. frame.High.Zip(region.High, Math.Min)]);

    /// <summary>Whether the region, and not the frame, stops some side of a box.</summary>
    public bool Stops(Hyperbox box, Hyperbox frame) => region is not null && Enumerable.Range(0, spec.Size).Any(j =>
        spec.Fixed[j] is null && ((box.Low[j] <= region.Low[j] && box.Low[j] > frame.Low[j])
            || (box.High[j] >= region.High[j] && box.High[j] < frame.High[j])));

    /// <summary>Takes in a trial, and says whether it is the new <see cref="Anchor"/>.</summary>
    public bool Accepts(WorstCaseSearch trial)
    {
        var (box, from) = (trial.Box, Anchor);
        var miss = spec.Acceptance.Criteria.Select(criterion => spec.Share * trial.Worst(criterion) / spec.Margin(criterion, box))
            .Append(0).Max();
        var factor = miss > GrossMiss ? AfterGross : miss > lastMiss / 2 ? AfterPoor : AfterGood;
        (Anchor, lastMiss) = factor == AfterGross ? (Anchor, lastMiss) : (box, miss);
        Widest = [.. Widest.Zip(Anchor.HalfWidths, (width, half) => Math.Max(width, 2 * half))];
        if (factor < 1 || region is not null)
        {
            double[] moves = [.. Widest.Select((width, j) => factor * Math.Max(
                LeastMove * width, Math.Max(Math.Abs(box.Low[j] - from.Low[j]), Math.Abs(box.High[j] - from.High[j]))))];
            region = new(Vectors.Step(Anchor.Low, -1, moves), Vectors.Step(Anchor.High, 1, moves));
        }

        return factor != AfterGross;
    }

    /// <summary>Begins again, with no limit.</summary>
    public void Reset(Hyperbox box) => (Anchor, region, lastMiss) = (box, null, double.PositiveInfinity);
}
