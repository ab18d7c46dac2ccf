using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>Where a subsystem's optimum lies, and how far its own variables may go from there.</summary>
/// <param name="Node">The subsystem.</param>
/// <param name="Values">Its own variables, then those given to it.</param>
/// <param name="Scales">Of those.</param>
/// <param name="Box">The bounds and move limits on its own variables.</param>
internal sealed record Neighbourhood(Node Node, double[] Values, double[] Scales, OwnBounds Box)
{
    /// <summary>
    /// Equalities that depend on each other give opposite facets, and the least error in their bends would leave no room between
    /// them. So each is bent outwards by this much.
    /// </summary>
    private const double Play = 0.01;

    public int OwnCount => Node.Own.Length;

    public double[] Given { get; } = Values[Node.Own.Length..];

    /// <summary>The step in scales to an own variable's lower (-1) or upper (1) limit.</summary>
    public double Room(int variable, int side) =>
        ((side < 0 ? Box.Lower : Box.Upper)[variable] - Values[variable]) / Scales[variable];

    public double[] StepTo(double[] given) => [.. given.Select((value, p) => (value - Given[p]) / Scales[OwnCount + p])];

    public double[] OwnAfter(double[] step) =>
        [.. Box.Lower.Select((low, j) => Math.Clamp(Values[j] + (step[j] * Scales[j]), low, Box.Upper[j]))];

    /// <summary>A facet from a slope and a bend that are counted in scales.</summary>
    public Facet FacetOf(double value, double[] slope, Matrix? bend, ActiveSet binding)
    {
        if (binding.Rows.All(entry => entry.Row.IsEquality))
        {
            bend?.AddToDiagonal(-Play);
        }

        for (var k = 0; k < bend?.Entries.Length; k++)
        {
            bend.Entries[k] /= Scales[OwnCount + (k / slope.Length)] * Scales[OwnCount + (k % slope.Length)];
        }

        return new(Node, Given, value, [.. slope.Select((entry, p) => entry / Scales[OwnCount + p])], bend, binding);
    }
}

internal sealed record OwnBounds(double[] Lower, double[] Upper);
