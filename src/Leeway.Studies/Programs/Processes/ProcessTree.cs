using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Leeway.Studies.Programs.Processes;

/// <summary>
/// Starts a program so that all it starts can be ended. Following parents misses a process whose parent has gone, so where
/// <c>setsid</c> exists the program also leads a process group. That tool becomes the program, under the same process id.
/// </summary>
internal static class ProcessTree
{
    private const int KillSignal = 9;

    /// <summary>Linux's EAGAIN and ENOMEM.</summary>
    private const int TooManyProcesses = 11, NoMemory = 12;

    private static readonly string? GroupStarter = OperatingSystem.IsLinux() ? Launch.Find("setsid", "") : null;

    public static Process Start(Launch launch, IEnumerable<string> arguments, string folder, IEnumerable<string> switches)
    {
        var start = GroupStarter is null
            ? new ProcessStartInfo(launch.Program, arguments)
            : new ProcessStartInfo(GroupStarter, arguments.Prepend(launch.Program));
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach (var name in switches)
        {
            start.Environment.TryAdd(name, "1");
        }

        try
        {
            return Process.Start(start) ?? throw launch.Entry.Fault("the program could not be started");
        }
        catch (Win32Exception error) when (OperatingSystem.IsLinux() && error.NativeErrorCode is TooManyProcesses or NoMemory)
        {
            throw new InsufficientMemoryException(error.Message, error);
        }
        catch (Win32Exception error)
        {
            throw launch.Entry.Fault($"the program could not be started: {new Win32Exception(error.NativeErrorCode).Message}");
        }
    }

    public static void End(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is AggregateException or Win32Exception or InvalidOperationException)
        {
            // It has just ended, or some descendant belongs to another user. The rest have been ended.
        }
    }

    /// <summary>Ends whatever is left in the group of a program that has just ended.</summary>
    public static void EndGroup(int leader)
    {
        if (GroupStarter is not null)
        {
            _ = Kill(-leader, KillSignal);
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);
}
