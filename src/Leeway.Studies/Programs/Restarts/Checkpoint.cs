using System.Buffers.Binary;
using System.Security.Cryptography;

namespace Leeway.Studies.Programs.Restarts;

/// <summary>The state that a run of a restarting program has left, and the runs that led to it.</summary>
/// <param name="before">What the run went on from; null if it started from the program's own first guess.</param>
/// <param name="request">The run's inputs and counters, and last the <see cref="Id"/> of <paramref name="before"/>.</param>
/// <param name="outputs">What the run gave.</param>
internal sealed class Checkpoint(Checkpoint? before, double[] request, IReadOnlyList<double> outputs)
{
    /// <summary>The id of no state at all.</summary>
    public const long Cold = 0;

    /// <summary>An id travels among a request's numbers, and a double holds this many bits exactly.</summary>
    private const int IdBits = 52;

    public Checkpoint? Before => before;

    public IReadOnlyList<double> Request => request;

    /// <summary>
    /// A digest of every request and answer so far. A run that retraces the journal thus arrives at the same ids, and a program
    /// that has changed does not. Journals and folder names hold ids, so their form must never change.
    /// </summary>
    public long Id { get; } = IdOf(request, outputs);

    public static long IdOf(IReadOnlyList<double> request, IReadOnlyList<double> outputs)
    {
        var bytes = new byte[sizeof(double) * (request.Count + outputs.Count)];
        foreach (var (k, value) in request.Concat(outputs).Index())
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(sizeof(double) * k), value);
        }

        return Cold + 1 + (long)(BinaryPrimitives.ReadUInt64LittleEndian(SHA256.HashData(bytes)) >> (64 - IdBits));
    }
}
