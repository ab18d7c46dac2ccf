using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Programs;

/// <summary>A way of getting one answer from a program. It may be used by several threads at once.</summary>
internal interface IRunner
{
    /// <summary>Everything in the study, besides the command, that decides what the answer will be.</summary>
    IEnumerable<string> Identity { get; }

    /// <summary>The files that the program is known to read, from the study's folder.</summary>
    IEnumerable<string> Sources { get; }

    /// <summary>Paths that the command may name, from the study's folder. The program may read them or write them.</summary>
    IEnumerable<string> Mentions { get; }

    /// <summary>The files in the scratch folder that are read afterwards.</summary>
    IEnumerable<string> Results => [];

    /// <summary>Whether a reply counts whatever the program's status, since it is never waited for when run here.</summary>
    bool IgnoresStatus => false;

    /// <summary>Whether a run goes on from an earlier one, so that only the run now asked for can be repeated.</summary>
    bool HasState => false;

    /// <exception cref="OperationCanceledException">It was cancelled, and the program has been ended.</exception>
    /// <exception cref="StudyException">The set-up is broken, whatever the design.</exception>
    Attempt Run(IReadOnlyList<double> inputs, CancellationToken cancellation);

    /// <summary>The first half of <see cref="Run"/>, for a program that something else will start.</summary>
    /// <exception cref="FormatException">A value does not fit its place in a template.</exception>
    Errand Prepare(IReadOnlyList<double> inputs, string scratch);

    /// <summary>The second half: the answer of a program that has ended, from its folder and the files of its output.</summary>
    Attempt Collect(string scratch, string outputFile, string errorFile, Transcript transcript);

    /// <summary>The nearest value of an input that can reach the program.</summary>
    double Round(int input, double value) => value;

    /// <summary>The gap between such values.</summary>
    double Resolution(int input, double value) => 0;

    /// <summary>What the user should know of the runs since the last call.</summary>
    IEnumerable<string> TakeNotes() => [];

    /// <summary>Ends any process that is still alive. A later run starts another.</summary>
    void Rest()
    {
    }
}
