using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Slurm;

namespace Leeway.Studies.Programs;

/// <summary>What a study says of a program, however that program is driven.</summary>
internal sealed record ProgramSettings(string Name, Launch Launch, IReadOnlyList<string> Inputs, IReadOnlyList<string> Outputs)
{
    /// <summary>Enough to see a pattern in the failures, without filling a disk with meshes.</summary>
    public const int DefaultKeepFailed = 10;

    /// <summary>Seconds for one answer.</summary>
    public double? Timeout { get; init; }

    /// <summary>Null for a program that runs on this machine.</summary>
    public SlurmSettings? Slurm { get; init; }

    /// <summary>The shorter of the timeout and a job's time, in seconds.</summary>
    public double? TimeLimit => new[] { Timeout, Slurm?.Seconds }.Min();

    public DifferenceKind Differences { get; init; }

    /// <summary>Difference steps by input, each in the input's units or as a share of its value.</summary>
    public IReadOnlyDictionary<string, (double Size, bool IsShare)> Steps { get; init; } =
        new Dictionary<string, (double, bool)>();

    /// <summary>First guesses by output.</summary>
    public IReadOnlyDictionary<string, double> Guesses { get; init; } = new Dictionary<string, double>();

    /// <summary>Files that the program reads although the command does not name them.</summary>
    public IReadOnlyList<string> Depends { get; init; } = [];

    public bool IsJournalled { get; init; } = true;

    public int KeepFailed { get; init; } = DefaultKeepFailed;

    /// <summary>Each argument, and what follows its '=', in case it is a file.</summary>
    public IEnumerable<string> Mentions => Launch.Arguments
        .SelectMany(word => (string[])[word, word[(word.IndexOf('=') + 1)..]]).Where(word => word.Length > 0).Distinct();

    public double? Step(int input, double value) =>
        Steps.TryGetValue(Inputs[input], out var step) ? step.Size * (step.IsShare ? Math.Abs(value) : 1) : null;

    public double? Guess(int output) => Guesses.TryGetValue(Outputs[output], out var guess) ? guess : null;
}
