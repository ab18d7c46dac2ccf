using Leeway.Analysis.Ranges;
using Leeway.Optimality;

namespace Leeway.Analysis.Box;

/// <summary>What is asked of a box.</summary>
/// <param name="Acceptance">What is acceptable.</param>
/// <param name="Units">For each variable, about how far it can go alone.</param>
/// <param name="Weights">The power of each width in the volume.</param>
/// <param name="Fixed">The half-widths that the user has set.</param>
internal sealed record BoxSpecification(Acceptance Acceptance, double[] Units, double[] Weights, double?[] Fixed)
{
    /// <summary>
    /// The share of a criterion's room that is left unused, so that the errors of the solver or surrogate fit in it.
    /// </summary>
    private const double ExactMargin = 1e-6, CostlyMargin = 1e-2;

    /// <summary>A criterion with no slope at the optimum keeps this share of its tolerance.</summary>
    private const double LeastMargin = 1e-3;

    public Optimum Optimum => Acceptance.Optimum;

    public int Size => Units.Length;

    public double Share => Optimum.Problem.IsCheap ? ExactMargin : CostlyMargin;

    /// <summary>By how much the worst point of a box is to meet a criterion.</summary>
    public double Margin(Criterion criterion, Hyperbox box)
    {
        var room = criterion.Row == 0
            ? Acceptance.Loss ?? 0
            : Optimum.Derivatives.Variation(criterion.Row, [.. box.HalfWidths.Zip(Units, Math.Min)]);
        return criterion.Row == 0
            ? (Share * room) + Math.Min(room / 4, Acceptance.NoiseMargin * criterion.Noise)
            : Math.Max(Share * room, LeastMargin * Optimum.Tolerances[criterion.Row]) + (Acceptance.NoiseMargin * criterion.Noise)
                + criterion.Ceiling;
    }
}
