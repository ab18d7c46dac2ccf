using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// A subsystem's least cumulative constraint as a function of its ancestors' variables (eq. 4a), for as long as the same limits
/// bind. The parent keeps every facet at most 0.
/// </summary>
/// <param name="Owner">The subsystem.</param>
/// <param name="Centre">The values of <see cref="Node.Given"/> at which it was taken.</param>
/// <param name="Value">There.</param>
/// <param name="Slope">By each of those, in the user's units.</param>
/// <param name="Hessian">The second derivatives, if they are used.</param>
/// <param name="Binding">The limits that make it up.</param>
internal sealed record Facet(Node Owner, double[] Centre, double Value, double[] Slope, Matrix? Hessian, ActiveSet Binding)
{
    public double At(double[] given)
    {
        var move = Vectors.Step(given, -1, Centre);
        return Value + Vectors.Dot(Slope, move) + (Hessian is null ? 0 : Hessian.Quadratic(move) / 2);
    }

    public double[] SlopeAt(double[] given) =>
        Hessian is null ? Slope : Vectors.Step(Slope, 1, Hessian.Times(Vectors.Step(given, -1, Centre)));
}

/// <summary>The limits that bind together in a subsystem.</summary>
/// <param name="Rows">Each row with its multiplier, which may be negative for an equality.</param>
/// <param name="Bounds">Each own variable that rests on its lower (-1) or upper (1) bound or move limit.</param>
internal sealed record ActiveSet((Tangent Row, double Multiplier)[] Rows, (int Variable, int Side)[] Bounds)
{
    /// <summary>The same for the same limits, in any order and in any cycle.</summary>
    public ulong Key => ExactVector.Digest(
    [
        .. Rows.Select(entry => Math.Sign(entry.Multiplier) * entry.Row.Key).Order(),
        .. Bounds.Select(bound => bound.Side * (bound.Variable + 0.5)).Order(),
    ]);
}
