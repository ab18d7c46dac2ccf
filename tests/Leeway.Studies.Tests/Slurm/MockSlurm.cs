using System.Diagnostics;
using System.Globalization;
using Leeway.Studies.Slurm;

namespace Leeway.Studies.Tests.Slurm;

/// <summary>
/// Stands in for sbatch, squeue and scancel, for faults that a real cluster cannot be made to have on cue. Its jobs run the
/// real batch script, and its time runs 500 times as fast.
/// </summary>
internal sealed class MockSlurm : SlurmTools
{
    public MockSlurm() => Second = TimeSpan.FromMilliseconds(2);

    public static ToolReply Unreachable { get; } = new(1, "", "error: Unable to contact slurm controller (connect failure)\n");

    public List<(string Tool, IReadOnlyList<string> Arguments, double Time)> Calls { get; } = [];

    public List<MockTask> Tasks { get; } = [];

    /// <summary>What becomes of each task as it is submitted.</summary>
    public Action<MockTask> OnSubmit { get; set; } = task => task.Run();

    /// <summary>Answers a command, given how it would be answered by a healthy cluster.</summary>
    public Func<string, Func<ToolReply>, ToolReply?> Answer { get; set; } = (_, healthy) => healthy();

    public int Count(string tool) => Calls.Count(call => call.Tool == tool);

    public override ToolReply? Run(string tool, IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        Calls.Add((tool, arguments, Now));
        string Option(string name) => arguments.Last(word => word.StartsWith(name, StringComparison.Ordinal))[name.Length..];
        return Answer(tool, () => new(0, tool switch
        {
            "sbatch" => Submit(Option("--job-name="), Option("--array=0-").Split('%')[0], arguments[^2], arguments[^1]),
            "squeue" =>
                string.Concat(Tasks.Where(task => task.State is not null && Option("--name=").Split(',').Contains(task.Name))
                .Select(task => $"{task.Name}|{task.Id}|{task.Index}|{task.State}|{task.Reason}\n")),
            _ => Cancel(Option("--name=")),
        }, ""));
    }

    private string Submit(string name, string last, string script, string folder)
    {
        var id = 100 + Tasks.Count;
        for (var index = 0; index <= int.Parse(last, CultureInfo.InvariantCulture); index++)
        {
            Tasks.Add(new(name, id, $"{index}", script, folder));
            OnSubmit(Tasks[^1]);
        }

        return $"a site's greeting\n{id};cluster\n";
    }

    private string Cancel(string name)
    {
        Tasks.FindAll(task => task.Name == name && task.State is "PENDING" or "RUNNING")
            .ForEach(task => task.State = "CANCELLED");
        return "";
    }
}

internal sealed record MockTask(string Name, int Id, string Index, string Script, string Folder)
{
    /// <summary>Null once the controller has forgotten it.</summary>
    public string? State { get; set; } = "PENDING";

    public string Reason { get; set; } = "None";

    public string this[string name] => Path.Combine(Folder, Index, name);

    public void Run()
    {
        File.WriteAllText(this[JobFolder.SlurmLog], "");
        var start = new ProcessStartInfo("/bin/bash", [Script, Folder]) { Environment = { ["SLURM_ARRAY_TASK_ID"] = Index } };
        start.Environment.Remove("SLURM_JOB_ID");
        using var process = Process.Start(start) ?? throw new InvalidOperationException();
        process.WaitForExit();
        State = process.ExitCode == 0 ? "COMPLETED" : "FAILED";
    }
}
