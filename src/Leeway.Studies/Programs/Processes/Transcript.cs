using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Processes;

/// <summary>The end of what a program has printed, and the failures that quote it.</summary>
/// <param name="command">Where a broken set-up is reported.</param>
internal sealed class Transcript(Entry command)
{
    /// <summary>More than this for one answer is a program stuck in a loop that prints.</summary>
    public const long FloodBytes = 1L << 30;

    public Tail Output { get; } = new();

    public Tail Errors { get; } = new();

    /// <summary>Many programs print their errors with their other output.</summary>
    private string LastWords => Errors.Ending is { } errors
        ? $"; its error output ends: {errors}"
        : Output.Ending is { } output ? $"; its output ends: {output}" : "";

    /// <summary>Whether a status is that of SIGHUP, SIGINT, SIGKILL or SIGTERM.</summary>
    public static bool IsInterruption(int status) => status is 129 or 130 or 137 or 143;

    public Attempt Reply(string line) => new(Ending.Succeeded, line) { Printed = (Output.Text, Errors.Text) };

    public Attempt Failure(Ending ending, string cause) =>
        Attempt.Failed(ending, cause + LastWords) with { Printed = (Output.Text, Errors.Text) };

    public Attempt TimedOut(double? seconds, string advice = "") =>
        Failure(Ending.TimedOut, Invariant($"it gave no answer within the timeout of {seconds} s{advice}"));

    /// <summary>The failure for a status that is not accepted. Those from 126 up are the ones that shells give on Unix.</summary>
    /// <exception cref="StudyException">The program, or one that it needs, cannot be run at all.</exception>
    public Attempt Explain(int status, long printed, bool hasWorked) => status switch
    {
        _ when printed > FloodBytes => Failure(Ending.Crashed, "it was stopped after printing 1 GB"),
        126 or 127 when !hasWorked => throw command.Fault(
            Invariant($"the program, or something that it needs, cannot be run (status {status}){LastWords}")),
        _ when IsInterruption(status) =>
            Failure(Ending.Killed, Invariant($"it was ended from outside, by signal {status - 128}")),
        _ => Failure(Ending.Crashed, Invariant($"it ended with status {status}")),
    };
}
