using System.ComponentModel;
using System.Diagnostics;

namespace Leeway.Benchmarks;

/// <summary>Runs the other programs that Leeway is compared with.</summary>
internal static class Peer
{
    /// <summary>The system's Python, which is the one that sees Debian's packages.</summary>
    public static string Interpreter => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>A file in the <c>Peers</c> folder.</summary>
    public static string PathOf(string name) => Path.Combine(AppContext.BaseDirectory, "Peers", name);

    /// <summary>Runs a script from that folder.</summary>
    public static string? Python(string script, params string[] arguments) =>
        Run(Interpreter, ["-B", PathOf(script), .. arguments]);

    /// <summary>What a program prints; null if it is missing or fails.</summary>
    public static string? Run(string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
            var output = process?.StandardOutput.ReadToEnd();
            process?.WaitForExit();
            return process?.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
