using System.ComponentModel;
using System.Diagnostics;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Slurm;

/// <summary>What one of Slurm's commands printed. The status is null if it had to be ended.</summary>
internal sealed record ToolReply(int? Status, string Output, string Errors);

/// <summary>Runs sbatch, squeue and scancel, with no shell, and keeps the time by which they are paced.</summary>
internal class SlurmTools
{
    /// <summary>
    /// The commands give up on a silent controller well within this, but sbatch retries a full queue for longer.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Variables that would hide our jobs from us, send them elsewhere, or make a command wait.</summary>
    private static readonly string[] Interfering = ["SQUEUE_", "SCANCEL_", "SBATCH_CLUSTERS", "SLURM_CLUSTERS"];

    /// <summary>
    /// Inside a job, variables with these beginnings describe that job. An srun in ours would take them for its own options.
    /// </summary>
    private static readonly string[] OfOuterJob = ["SLURM_", "SLURMD_", "SRUN_CPUS_PER_TASK", "PMI_", "PMIX_"];

    /// <summary>The exceptions: a site's or a user's settings, which hold in any job.</summary>
    private static readonly string[] Lasting =
        ["SLURM_CONF", "SLURM_JWT", "SLURM_MPI_TYPE", "SLURM_EXIT_", "SLURM_KILL_BAD_EXIT", "SLURM_PMIX_", "PMIX_MCA_"];

    private readonly long began = Stopwatch.GetTimestamp();

    /// <summary>How long each second of waiting lasts. Tests shorten it.</summary>
    public TimeSpan Second { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>A slurm.conf to use in place of the machine's.</summary>
    public string? Configuration { get; init; }

    /// <summary>In seconds, from an arbitrary start.</summary>
    public double Now => Stopwatch.GetElapsedTime(began) / Second;

    public void Wait(double seconds, CancellationToken cancellation)
    {
        cancellation.WaitHandle.WaitOne(seconds * Second);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Null if there is no such command.</summary>
    public virtual ToolReply? Run(string tool, IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        using var process = Start(tool, arguments);
        if (process is null)
        {
            return null;
        }

        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        using (cancellation.Register(() => ProcessTree.End(process)))
        {
            if (!Task.WaitAll([output, errors], Patience) || !process.WaitForExit(Patience))
            {
                ProcessTree.End(process);
                return new(null, "", $"{tool} did not answer");
            }
        }

        cancellation.ThrowIfCancellationRequested();
        return new(process.ExitCode, output.Result, errors.Result);
    }

    private Process? Start(string tool, IReadOnlyList<string> arguments)
    {
        if (Launch.Find(tool, "") is not { } path)
        {
            return null;
        }

        var start = new ProcessStartInfo(path, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        var isInJob = start.Environment.ContainsKey("SLURM_JOB_ID");
        foreach (var name in start.Environment.Keys.ToList())
        {
            bool IsAmong(string[] prefixes) => prefixes.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal));
            if (name == "SBATCH_WAIT" || IsAmong(Interfering) || (isInJob && IsAmong(OfOuterJob) && !IsAmong(Lasting)))
            {
                start.Environment.Remove(name);
            }
        }

        if (Configuration is not null)
        {
            start.Environment["SLURM_CONF"] = Configuration;
        }

        try
        {
            return Process.Start(start);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
