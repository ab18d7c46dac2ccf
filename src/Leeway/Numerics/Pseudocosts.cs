namespace Leeway.Numerics;

/// <summary>
/// How much branching on each decision has raised the bound, down and up, for each unit that it moved. A decision that has not
/// been branched on gets the mean of the others.
/// </summary>
internal sealed class Pseudocosts(int count)
{
    /// <summary>A side that gains nothing counts as this share of the mean, so that the other side still tells.</summary>
    private const double LeastShare = 1e-4;

    private readonly (double Sum, int Count)[] gains = new (double, int)[2 * count];
    private (double Sum, int Count) all;

    private double Mean => all.Sum > 0 ? all.Sum / all.Count : 1;

    public void Record(int decision, bool isUp, double distance, double gain)
    {
        if (distance > 0 && Math.Max(0, gain) / distance is var rate && double.IsFinite(rate))
        {
            ref var own = ref gains[(2 * decision) + (isUp ? 1 : 0)];
            (own, all) = ((own.Sum + rate, own.Count + 1), (all.Sum + rate, all.Count + 1));
        }
    }

    private double Gain(int decision, bool isUp, double distance) =>
        distance * (gains[(2 * decision) + (isUp ? 1 : 0)] is { Count: > 0 } own
            ? Math.Max(own.Sum / own.Count, LeastShare * Mean)
            : Mean);

    /// <summary>The product rule: a good branch raises the bound on both sides.</summary>
    public double Score(int decision, double down, double up) => Gain(decision, false, down) * Gain(decision, true, up);
}
