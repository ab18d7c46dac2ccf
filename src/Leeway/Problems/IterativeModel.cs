using static System.FormattableString;

namespace Leeway;

/// <summary>
/// A solver that marches towards its answer, and whose inputs may change on the way. The one-shot method converges the
/// design together with it; other methods converge it at each design, starting from an earlier solution.
/// </summary>
public abstract class IterativeModel : Model
{
    /// <summary>A solution has converged when its residual is at most this.</summary>
    public abstract double Tolerance { get; }

    /// <summary>A solution that has not converged after this many iterations at one design has failed.</summary>
    public virtual int MaxIterations => 1_000_000;

    /// <summary>Whether each advance has a cost of its own, such as starting a program, so that they should be few.</summary>
    internal virtual bool IsSlowToResume => false;

    /// <summary>A new solution, from the solver's own first guess. The caller disposes of it.</summary>
    public abstract Solution Start();

    /// <summary>Converges a new solution.</summary>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        using var solution = Start();
        return Converge(solution, inputs, null, cancellation).Answer;
    }

    /// <summary>
    /// Advances a solution until it converges or fails, in batches that are small beside the iterations so far, or beside
    /// those still to come. Each batch's end and length are shown to <paramref name="watch"/>.
    /// </summary>
    internal Iterate Converge(
        Solution solution, IReadOnlyList<double> inputs, Action<Iterate, int>? watch, CancellationToken cancellation)
    {
        const int LeastBatch = 5, Overshoot = 16;
        var (peak, toCome) = ((Residual: 0.0, At: 0), 0.0);
        for (var done = 0; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var batch = Math.Max(Math.Max(LeastBatch, done / Overshoot), (int)Math.Min(done, toCome / 2));
            var last = solution.Advance(inputs, batch, cancellation);
            done += batch;
            watch?.Invoke(last, batch);
            if (last.Answer.Failure is not null || last.Residual <= Tolerance)
            {
                return last;
            }

            if (done >= MaxIterations || !double.IsFinite(last.Residual))
            {
                var reason = Invariant(
                    $"after {done} iterations the residual is {last.Residual:G2}, above the tolerance of {Tolerance:G2}");
                return last with { Answer = ModelAnswer.Failed(reason) };
            }

            // At the mean rate since the residual's peak, which is seldom slower than the rate to come.
            peak = last.Residual >= peak.Residual ? (last.Residual, done) : peak;
            toCome = IsSlowToResume && done > peak.At
                ? (done - peak.At) * Math.Log(last.Residual / Tolerance) / Math.Log(peak.Residual / last.Residual)
                : 0;
        }
    }
}

/// <summary>The state of an iterative solver. One thread uses it at a time; different solutions may run side by side.</summary>
public abstract class Solution : IDisposable
{
    /// <summary>Runs this many iterations at these inputs, from wherever the solution stands.</summary>
    public abstract Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation);

    /// <summary>An independent solution in the same state; null if the solver cannot make one.</summary>
    public virtual Solution? Copy() => null;

    /// <summary>The whole state, for <see cref="Restore"/>; null if the solver cannot give it.</summary>
    public virtual byte[]? Save() => null;

    /// <summary>Takes on a state that <see cref="Save"/> gave. Returns false, with nothing changed, if it does not fit.</summary>
    public virtual bool Restore(ReadOnlySpan<byte> state) => false;

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Releases what the solution holds, such as a process.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}

/// <summary>Where a solution stands after some iterations.</summary>
/// <param name="Answer">Its outputs as they are now, or why it has broken down.</param>
/// <param name="Residual">How far it is from converged.</param>
public sealed record Iterate(ModelAnswer Answer, double Residual);
