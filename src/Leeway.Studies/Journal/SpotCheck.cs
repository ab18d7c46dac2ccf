using Leeway.Studies.Programs;
using Leeway.Studies.Programs.Lines;

namespace Leeway.Studies.Journal;

/// <summary>What came of running a journalled design again.</summary>
internal enum Recheck
{
    /// <summary>It would have cost too much.</summary>
    Skipped,

    Agrees,

    /// <summary>The program now gives another answer, and gives it twice.</summary>
    Differs,

    /// <summary>No two of the three answers agree, so the program is noisy.</summary>
    Varies,

    Fails,
}

/// <summary>Runs a journalled design again, to find a change of the program that its fingerprint cannot show.</summary>
internal static class SpotCheck
{
    /// <summary>A design that took no longer than this is cheap beside the risk of a stale optimum.</summary>
    public const double CheapSeconds = 10;

    public static Recheck Run(
        IRunner runner, ProgramSettings settings, IReadOnlyList<double> inputs, ModelAnswer recorded,
        CancellationToken cancellation)
    {
        try
        {
            return Outputs() is not { } first ? Recheck.Fails
                : first.SequenceEqual(recorded.Outputs) ? Recheck.Agrees
                : Outputs()?.SequenceEqual(first) is true ? Recheck.Differs
                : Recheck.Varies;
        }
        catch (StudyException)
        {
            // A journal may be read on a machine where its program cannot run.
            return Recheck.Fails;
        }

        IReadOnlyList<double>? Outputs()
        {
            var attempt = runner.Run(inputs, cancellation);
            if (attempt.Folder is { } scratch)
            {
                RunsFolder.Discard(scratch);
            }

            cancellation.ThrowIfCancellationRequested();
            return Protocol.Read(attempt.Reply, settings.Inputs, settings.Outputs) is { Failure: null } answer
                ? answer.Outputs
                : null;
        }
    }
}
