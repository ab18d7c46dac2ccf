using static System.FormattableString;

namespace Leeway.Studies.Programs.Lines;

/// <summary>
/// A program that is kept alive and has not flushed its reply waits for us while we wait for it. That looks just like a long
/// evaluation, so it is never ended: the user is told, once.
/// </summary>
internal sealed class FlushHint(ProgramSettings settings)
{
    public const string Advice = "a program that is kept alive must end each reply with a new line, and flush its output";

    private int isGiven;

    /// <summary>The variables that make Python and GNU Fortran write their output at once.</summary>
    public static string[] Unbuffered => ["PYTHONUNBUFFERED", "GFORTRAN_UNBUFFERED_PRECONNECTED"];

    /// <summary>Gives the hint if the first reply is slow, unless this is disposed of first.</summary>
    public IDisposable? Watch() => settings.Overrides.Tell is null || isGiven == 1
        ? null
        : new Timer(_ => Give(), null, settings.Overrides.FirstReply, Timeout.InfiniteTimeSpan);

    private void Give()
    {
        if (Interlocked.Exchange(ref isGiven, 1) == 0)
        {
            var seconds = settings.Overrides.FirstReply.TotalSeconds;
            settings.Overrides.Tell?.Invoke(
                Invariant($"note: Model '{settings.Name}' has not replied in {seconds} s. It may be working, but {Advice}."));
        }
    }
}
