namespace Leeway.Methods.Multilevel;

/// <summary>One row of a node's optimisation: a constraint times a factor, or a facet, less a slack and plus a surplus.</summary>
/// <param name="Row">The constraint's row in the node's piece; 0 for a facet.</param>
/// <param name="Facet">A child's facet.</param>
/// <param name="Factor">Frees the constraint of its units, and may turn it round.</param>
/// <param name="IsEquality">Whether the row must be 0, and not only at most 0.</param>
/// <param name="Slack">The index of the slack, if there is one.</param>
/// <param name="Surplus">That of a second slack, which lets an equality be missed from below.</param>
internal sealed record NodeConstraint(int Row, Facet? Facet, double Factor, bool IsEquality, int? Slack, int? Surplus = null);

/// <summary>A variable that measures a violation. It adds itself to the cumulative constraint, or its square.</summary>
internal readonly record struct Slack(double Lower, bool IsSquared);

/// <summary>What the top pays for violations, and what eq. 7 allows them to be if there is a schedule.</summary>
internal readonly record struct TopPenalty(double Penalty, double? Target);

/// <summary>
/// A node's optimisation (eq. 9) with its cumulative constraint written in slacks, which makes it smooth. A subsystem minimises
/// that constraint (eq. 3). The top minimises the objective and pays for what is left of it (eq. 8), so that it has a solution
/// even when the move limits keep it from every design that its children can meet.
/// </summary>
internal sealed class Formulation
{
    /// <summary>
    /// A subsystem with this much margin has enough. Without an end, a variable with no bound would drift for ever.
    /// </summary>
    private const double AmpleMargin = 0.3;

    private readonly bool sharesSlack;

    /// <param name="isEquality">For each row of the node's piece.</param>
    /// <param name="sizes">For each row of the node's piece.</param>
    /// <param name="children">What stands in for its children.</param>
    /// <param name="form">The form of the cumulative constraint.</param>
    /// <param name="isRelaxed">Whether the equalities are part of it.</param>
    /// <param name="topPenalty">For the top; null for a subsystem.</param>
    public Formulation(
        bool[] isEquality, double[] sizes, Representation[] children, CumulativeConstraint form, bool isRelaxed,
        TopPenalty? topPenalty)
    {
        // Once the schedule's target is 0, eq. 6 holds only if each term is 0, which the top can ask for without squares.
        var isSquared = form == CumulativeConstraint.Squared && topPenalty is not { Target: null };
        (TopPenalty, sharesSlack) = (topPenalty, topPenalty is null && !isSquared);
        Slacks = sharesSlack ? [new(-AmpleMargin, IsSquared: false)] : [];
        for (var row = 1; row < sizes.Length; row++)
        {
            Limits.AddRange((isEquality[row], isRelaxed, sharesSlack) switch
            {
                (false, _, _) => [new(row, null, 1 / sizes[row], false, NewSlack(isSquared))],
                (true, false, _) => [new(row, null, 1 / sizes[row], true, null)],
                (true, true, true) => [new(row, null, 1 / sizes[row], false, 0), new(row, null, -1 / sizes[row], false, 0)],
                (true, true, false) => [new(row, null, 1 / sizes[row], true, NewSlack(isSquared), NewSlack(isSquared))],
            });
        }

        foreach (var facets in children.Select(child => child.Facets).Where(facets => facets.Length > 0))
        {
            var slack = NewSlack(isSquared);
            Limits.AddRange(facets.Select(facet => new NodeConstraint(0, facet, 1, false, slack)));
        }
    }

    public List<NodeConstraint> Limits { get; } = [];

    public List<Slack> Slacks { get; }

    public TopPenalty? TopPenalty { get; }

    public double Cumulative(ReadOnlySpan<double> slacks)
    {
        var sum = 0.0;
        for (var k = 0; k < Slacks.Count; k++)
        {
            sum += Slacks[k].IsSquared ? slacks[k] * slacks[k] : slacks[k];
        }

        return sum;
    }

    /// <summary>The least slacks with which limits of these values hold.</summary>
    public double[] SlacksFor(double[] values)
    {
        double[] slacks = [.. Slacks.Select(slack => slack.Lower)];
        foreach (var (limit, value) in Limits.Zip(values))
        {
            if ((value < 0 ? limit.Surplus ?? limit.Slack : limit.Slack) is { } k)
            {
                slacks[k] = Math.Max(slacks[k], limit.IsEquality ? Math.Abs(value) : value);
            }
        }

        return slacks;
    }

    private int NewSlack(bool isSquared)
    {
        if (!sharesSlack)
        {
            Slacks.Add(new(0, isSquared));
        }

        return Slacks.Count - 1;
    }
}
