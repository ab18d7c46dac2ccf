using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// One of a subsystem's constraints, or a facet of one of its children, near the subsystem's optimum. It is free of units, and a
/// function of the steps of the subsystem's own variables and then of those given to it, each counted in its scale.
/// </summary>
/// <param name="Value">At the optimum.</param>
/// <param name="Slope">By each step.</param>
/// <param name="SecondDerivatives">The second derivatives, with each pair of steps listed once.</param>
internal sealed record Tangent(double Value, double[] Slope, (int First, int Second, double Entry)[] SecondDerivatives)
{
    /// <summary>Its row in the subsystem's piece; 0 for a child's facet.</summary>
    public int Row { get; init; }

    /// <summary>What that row was divided by.</summary>
    public double Size { get; init; } = 1;

    public bool IsEquality { get; init; }

    public Facet? Facet { get; init; }

    /// <summary>A whole number above 0 that names the same limit in every cycle.</summary>
    public double Key => Facet is null ? Row : (ExactVector.Digest([Facet.Owner.Number, Facet.Binding.Key >> 12]) >> 12) + 1;

    /// <param name="facet">A child's facet.</param>
    /// <param name="values">The parent's own and given values.</param>
    /// <param name="scales">Of those.</param>
    public static Tangent Of(Facet facet, double[] values, double[] scales)
    {
        var (places, given) = (facet.Owner.Places, facet.Owner.GivenBy(values));
        var (slope, bends) = (new double[values.Length], new List<(int, int, double)>());
        foreach (var (a, entry) in facet.SlopeAt(given).Index())
        {
            slope[places[a]] = entry * scales[places[a]];
            for (var b = 0; b <= a && facet.Hessian is not null; b++)
            {
                bends.Add((places[a], places[b], facet.Hessian[a, b] * scales[places[a]] * scales[places[b]]));
            }
        }

        return new(facet.At(given), slope, [.. bends]) { Facet = facet };
    }

    /// <summary>The value and the slopes after a step.</summary>
    public (double Value, double[] Slope) After(double[] step)
    {
        var slope = (double[])Slope.Clone();
        foreach (var (first, second, entry) in SecondDerivatives)
        {
            slope[first] += entry * step[second];
            slope[second] += first == second ? 0 : entry * step[first];
        }

        return (Value + ((Vectors.Dot(Slope, step) + Vectors.Dot(slope, step)) / 2), slope);
    }

    /// <summary>How far it is above 0 after a step, or on either side of 0 if it is an equality.</summary>
    public double ExcessAfter(double[] step) => After(step).Value is var value && IsEquality ? Math.Abs(value) : value;

    public void AddHessianTo(Matrix hessian, double weight)
    {
        foreach (var (first, second, entry) in SecondDerivatives)
        {
            hessian[first, second] += weight * entry;
            hessian[second, first] += first == second ? 0 : weight * entry;
        }
    }
}
