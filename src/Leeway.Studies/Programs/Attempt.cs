using Leeway.Studies.Programs.Lines;

namespace Leeway.Studies.Programs;

/// <summary>How a run of a program ended. The journal stores these numbers.</summary>
internal enum Ending
{
    /// <summary>It gave every output.</summary>
    Succeeded = 0,

    /// <summary>It replied, but with an error or without some output.</summary>
    Declined = 1,

    /// <summary>It ended with a bad status, or with no answer.</summary>
    Crashed = 2,

    TimedOut = 3,

    /// <summary>Something else ended it, such as a user or a shortage of memory.</summary>
    Killed = 4,
}

/// <summary>One run of a program at one design.</summary>
/// <param name="Ending">How it ended.</param>
/// <param name="Reply">Its answer as a line of the JSON protocol, whichever way the program gave it.</param>
internal sealed record Attempt(Ending Ending, string Reply)
{
    /// <summary>For a failure, the end of its standard output and of its error output.</summary>
    public (string Output, string Errors)? Printed { get; init; }

    /// <summary>For a failure, the scratch folder in which it ran, if it had one.</summary>
    public string? Folder { get; init; }

    public static Attempt Failed(Ending ending, string cause) => new(ending, Protocol.Error(cause));
}
