using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Studies.Slurm;

/// <summary>What a study asks of Slurm for one program. What it leaves out is the cluster's default.</summary>
/// <param name="Entry">Where trouble with Slurm is reported.</param>
/// <param name="Tools">How Slurm is reached.</param>
internal sealed record SlurmSettings(Entry Entry, SlurmTools Tools)
{
    public string? Partition { get; init; }

    /// <summary>Slurm counts time in whole minutes.</summary>
    public int? Minutes { get; init; }

    public double? Seconds => 60.0 * Minutes;

    public int? Cores { get; init; }

    public IReadOnlyList<string> Options { get; init; } = [];

    /// <summary>The most jobs in the queue at once. The default fits Slurm's default MaxArraySize.</summary>
    public int MaxJobs { get; init; } = 1000;

    /// <summary>Seconds for a job's files to show here. NFS by default may cache a folder's listing for half of this.</summary>
    public double FileWait { get; init; } = 120;

    public IEnumerable<string> Arguments => Options.Concat(new[]
    {
        Partition is null ? null : $"--partition={Partition}",
        Minutes is null ? null : Invariant($"--time={Minutes}"),
        Cores is null ? null : Invariant($"--cpus-per-task={Cores}"),
    }.OfType<string>());
}
