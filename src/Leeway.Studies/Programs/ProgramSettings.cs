using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Slurm;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs;

/// <summary>What a study says of a program, however that program is driven.</summary>
internal sealed record ProgramSettings(string Name, Launch Launch, Signature Inputs, Signature Outputs)
{
    /// <summary>Enough to see a pattern in the failures, without filling a disk with meshes.</summary>
    public const int DefaultKeepFailed = 10;

    /// <summary>A marker of 1e30 that has been held in 32 bits is printed as 1.00000002e30.</summary>
    private const double SinglePrecision = 1e-7;

    /// <summary>Seconds for one answer.</summary>
    public double? Timeout { get; init; }

    /// <summary>Null for a program that runs on this machine.</summary>
    public SlurmSettings? Slurm { get; init; }

    /// <summary>The shorter of the timeout and a job's time, in seconds.</summary>
    public double? TimeLimit => new[] { Timeout, Slurm?.Seconds }.Min();

    public DifferenceKind Differences { get; init; }

    /// <summary>Difference steps by input or element, each in the input's units or as a share of its value.</summary>
    public IReadOnlyDictionary<string, (double Size, bool IsShare)> Steps { get; init; } =
        new Dictionary<string, (double, bool)>();

    /// <summary>First guesses by output or element.</summary>
    public IReadOnlyDictionary<string, double> Guesses { get; init; } = new Dictionary<string, double>();

    /// <summary>Files that the program reads although the command does not name them.</summary>
    public IReadOnlyList<string> Depends { get; init; } = [];

    /// <summary>Values that the program gives for an output when it has failed.</summary>
    public IReadOnlyList<double> FailureValues { get; init; } = [];

    /// <summary>Those of the run.</summary>
    public StudyOverrides Overrides { get; init; } = new();

    public bool IsJournalled { get; init; } = true;

    public int KeepFailed { get; init; } = DefaultKeepFailed;

    /// <summary>Each argument, and what follows its '=', in case it is a file.</summary>
    public IEnumerable<string> Mentions => Launch.Arguments
        .SelectMany(word => (string[])[word, word[(word.IndexOf('=') + 1)..]]).Where(word => word.Length > 0).Distinct();

    public double? Step(int input, double value) =>
        Steps.TryGetValue(Inputs[input], out var step) ? step.Size * (step.IsShare ? Math.Abs(value) : 1) : null;

    /// <summary>The answer, or a failure if one of its outputs is a marker.</summary>
    public ModelAnswer Screen(ModelAnswer answer)
    {
        foreach (var (name, value) in answer.Failure is null ? Outputs.Zip(answer.Outputs) : [])
        {
            if (FailureValues.Any(marker => Math.Abs(value - marker) <= SinglePrecision * Math.Abs(marker)))
            {
                return ModelAnswer.Failed($"its output '{name}' is {NumberText.Exact(value)}, which marks a failed run");
            }
        }

        return answer;
    }

    public double? Guess(int output) => Guesses.TryGetValue(Outputs[output], out var guess) ? guess : null;
}
