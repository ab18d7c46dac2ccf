using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality.Sensitivities;

/// <summary>A constraint row, or a variable's lower (-1) or upper (1) bound.</summary>
internal readonly record struct Restraint(int Index, int BoundSide = 0)
{
    public bool IsBound => BoundSide != 0;
}

/// <summary>
/// The limits that an optimum is taken to follow when something changes: those with a price, and the equalities, less
/// any that depend on the ones before them. Everything is in the scaled units of a <see cref="Linearisation"/>.
/// </summary>
internal sealed class BindingSet
{
    /// <summary>A limit with less than this share in a blend of unit normals is not part of it.</summary>
    private const double LeastShare = 1e-4;

    private readonly Optimum optimum;
    private readonly Restraint[] candidates;

    public BindingSet(Optimum optimum)
    {
        this.optimum = optimum;
        Local = new(optimum.Problem, optimum.Point, optimum.Derivatives, optimum.Scales);
        candidates = [.. Touching().Where(limit => IsEquality(limit) || Push(limit) != 0).OrderBy(limit => Push(limit) == 0)];
        Span = SpanOf(candidates);
        Members = [.. Span.Independent.Select(k => candidates[k])];
    }

    public Linearisation Local { get; }

    public RowSpace Span { get; }

    public Restraint[] Members { get; }

    public bool IsEquality(Restraint limit) => !limit.IsBound && optimum.Problem.IsEquality[limit.Index];

    /// <summary>The multiplier of a limit's scaled normal. An inequality's is never negative.</summary>
    public double Push(Restraint limit) => limit.IsBound
        ? Math.Abs(optimum.BoundMultipliers[limit.Index]) * Local.Scales[limit.Index]
        : optimum.Multipliers[limit.Index] * Local.RowSizes[limit.Index - 1];

    /// <summary>The shortest step that changes each member by the amount given.</summary>
    public double[] Step(Func<Restraint, double> change) => Span.ShortestStep([.. candidates.Select(change)]);

    /// <summary>
    /// The limits at the optimum whose normals are blends of each other's, so that they can trade their prices.
    /// </summary>
    public Restraint[] Entangled()
    {
        Restraint[] touching = [.. Touching()];
        var span = SpanOf(touching);
        var found = new HashSet<Restraint>();
        foreach (var k in Enumerable.Range(0, touching.Length).Except(span.Independent))
        {
            var shares = span.Weights(Normal(touching[k]));
            found.UnionWith(touching.Where((_, other) => other == k || Math.Abs(shares[other]) > LeastShare));
        }

        return [.. touching.Where(found.Contains)];
    }

    private IEnumerable<Restraint> Touching() =>
        optimum.AtBound.Select((side, j) => new Restraint(j, side)).Where(limit => limit.IsBound).Concat(
            Enumerable.Range(1, optimum.Problem.Rows - 1)
                .Where(row => optimum.IsActive[row] || optimum.Problem.IsEquality[row]).Select(row => new Restraint(row)));

    private RowSpace SpanOf(Restraint[] limits) => new(
        Matrix.FromRows([.. limits.Select(Normal)], Local.Size),
        Local.Dependence(limits.Where(limit => !limit.IsBound).Select(limit => limit.Index - 1)));

    private double[] Normal(Restraint limit)
    {
        if (!limit.IsBound)
        {
            return Local.Normals.Row(limit.Index - 1).ToArray();
        }

        var normal = new double[Local.Size];
        normal[limit.Index] = limit.BoundSide;
        return normal;
    }
}
