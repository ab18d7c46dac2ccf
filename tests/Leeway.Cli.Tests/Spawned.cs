using System.Diagnostics;
using System.Globalization;

namespace Leeway.Cli.Tests;

/// <summary>A real process, for tests that signal it or give it an environment of its own.</summary>
internal sealed class Spawned : IDisposable
{
    /// <summary>Not a measure of speed: it only turns a hang into a failure.</summary>
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> errors;

    public Spawned(string program, IEnumerable<string> arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    public bool HasExited => process.HasExited;

    public static Spawned Leeway(string[] arguments, params (string Name, string Value)[] environment) => new(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
        [typeof(UsageException).Assembly.Location, .. arguments],
        environment);

    /// <summary>Waits for something that must happen while the process lives.</summary>
    public void Await(Func<bool> condition, int milliseconds = 100)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(milliseconds))
        {
            if (clock.Elapsed > Deadline || (HasExited && !condition()))
            {
                Assert.Fail(HasExited ? $"It ended too soon: {Finish()}" : "What was awaited did not happen.");
            }
        }
    }

    public void Signal(string name)
    {
        using var kill = new Spawned("sh", ["-c", "kill -s $0 $1", name, process.Id.ToString(CultureInfo.InvariantCulture)]);
        kill.Finish();
    }

    /// <summary>As <c>kill -9</c>: it has no chance to tidy up, and its children live on.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit(Deadline);
    }

    public Printed Finish()
    {
        Assert.True(process.WaitForExit(Deadline), "It did not end.");
        return new(process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }
}
