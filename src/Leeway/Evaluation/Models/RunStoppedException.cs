namespace Leeway.Evaluation.Models;

/// <summary>Unwinds a method or an analysis when no more evaluations may be made. It never leaves the library.</summary>
internal sealed class RunStoppedException(StopReason reason, string message) : Exception(message)
{
    public StopReason Reason { get; } = reason;
}
