using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Leeway.Aerospace.Propellers.Euler;

/// <summary>
/// Reads and writes a grid's array a vector at a time. It checks no bounds: every array comes from <see cref="Grid.NewArray"/>,
/// whose margins cover the widest stencil and vector from any index between <see cref="Grid.First"/> and <see cref="Grid.End"/>.
/// </summary>
internal readonly ref struct Field(double[] values)
{
    private readonly ref double start = ref MemoryMarshal.GetArrayDataReference(values);

    public Vector<double> this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector.LoadUnsafe(ref start, (nuint)index);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => value.StoreUnsafe(ref start, (nuint)index);
    }

    public static implicit operator Field(double[] values) => new(values);
}

/// <summary>An array for each conserved quantity.</summary>
internal sealed class Conserved(Grid grid)
{
    public const int Count = 5;

    public double[][] All { get; } = [.. Enumerable.Range(0, Count).Select(_ => grid.NewArray())];

    public double[] Mass => All[0];

    /// <summary>Momentum along the axis.</summary>
    public double[] Axial => All[1];

    /// <summary>Momentum away from the axis.</summary>
    public double[] Radial => All[2];

    /// <summary>Angular momentum about the axis, which unlike tangential momentum is conserved.</summary>
    public double[] Angular => All[3];

    public double[] Energy => All[4];

    public void CopyFrom(Conserved other)
    {
        for (var n = 0; n < Count; n++)
        {
            other.All[n].CopyTo(All[n], 0);
        }
    }
}
