using System.Runtime.InteropServices;

namespace Leeway.Formulas;

/// <summary>
/// Working space for a tape, laid out as <see cref="HessianLayout"/> says. It knows at which point its values and slopes were
/// found, so that the values, the Jacobian and the Hessian at one point share them.
/// </summary>
internal sealed class Scratch(Tape tape)
{
    private double[]? at;
    private int orderFound;
    private double[] numbers = [];

    /// <summary>At least this many numbers, with the nodes' values in place, and their slopes if the order is 1 or 2.</summary>
    public Span<double> At(ReadOnlySpan<double> columns, int length, int order)
    {
        var layout = new HessianLayout(tape.Nodes.Length);
        if (numbers.Length < length)
        {
            Array.Resize(ref numbers, length);
        }

        var values = numbers.AsSpan(HessianLayout.Values);
        var lacksCurvature = order == 2 && orderFound < 2 && tape.Calls.Length > 0;
        if (at is null || lacksCurvature || !MemoryMarshal.AsBytes(columns).SequenceEqual(MemoryMarshal.AsBytes(at.AsSpan())))
        {
            tape.Run(columns, values, withCurvature: order == 2);
            (at, orderFound) = (at?.Length == columns.Length ? at : new double[columns.Length], 0);
            columns.CopyTo(at);
        }

        if (order > 0 && orderFound == 0)
        {
            tape.Differentiate(values, numbers.AsSpan(layout.ByA), numbers.AsSpan(layout.ByB));
            orderFound = order;
        }

        return numbers;
    }
}
