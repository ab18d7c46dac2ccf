using System.Runtime.InteropServices;

namespace Leeway.Formulas;

/// <summary>
/// Working space for a tape, laid out as <see cref="HessianLayout"/> says. It knows at which point its values and slopes were
/// found, so that the values, the Jacobian and the Hessian at one point share them.
/// </summary>
internal sealed class Scratch(Tape tape)
{
    private double[]? at;
    private bool hasSlopes;
    private double[] numbers = [];

    /// <summary>At least this many numbers, with the nodes' values, and their slopes if asked, in place.</summary>
    public Span<double> At(ReadOnlySpan<double> columns, int length, bool withSlopes)
    {
        var layout = new HessianLayout(tape.Nodes.Length);
        if (numbers.Length < length)
        {
            Array.Resize(ref numbers, length);
        }

        var values = numbers.AsSpan(HessianLayout.Values);
        if (at is null || !MemoryMarshal.AsBytes(columns).SequenceEqual(MemoryMarshal.AsBytes(at.AsSpan())))
        {
            tape.Run(columns, values);
            (at, hasSlopes) = (at?.Length == columns.Length ? at : new double[columns.Length], false);
            columns.CopyTo(at);
        }

        if (withSlopes && !hasSlopes)
        {
            tape.Differentiate(values, numbers.AsSpan(layout.ByA), numbers.AsSpan(layout.ByB));
            hasSlopes = true;
        }

        return numbers;
    }
}
