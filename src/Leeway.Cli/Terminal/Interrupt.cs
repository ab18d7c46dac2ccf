using System.Runtime.InteropServices;

namespace Leeway.Cli.Terminal;

/// <summary>The first Ctrl-C or termination signal asks the run to stop and report. The second ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    /// <summary>
    /// A signal this soon after the first is the same request: <c>timeout</c> signals both the process and its group.
    /// </summary>
    private static readonly TimeSpan Echo = TimeSpan.FromSeconds(0.5);

    private readonly Lock gate = new();
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly TextWriter error;
    private readonly TimeProvider clock;
    private long? firstSignal;

    public Interrupt(TextWriter error, TimeProvider? clock = null)
    {
        (this.error, this.clock) = (error, clock ?? TimeProvider.System);
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, EndPrograms),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, EndPrograms),
        ];
    }

    public CancellationToken Token => source.Token;

    /// <summary>Takes one signal, and says whether the process lives on to report.</summary>
    public bool Survives()
    {
        lock (gate)
        {
            if (firstSignal is { } first)
            {
                return clock.GetElapsedTime(first) < Echo;
            }

            firstSignal = clock.GetTimestamp();
        }

        error.WriteLine("\nStopping with the best design so far. Press Ctrl-C again to end at once.");
        source.Cancel();
        return true;
    }

    /// <summary>The source holds no resources, and is left alive for a signal that is already being handled.</summary>
    public void Dispose()
    {
        foreach (var registration in registrations)
        {
            registration.Dispose();
        }
    }

    /// <summary>These signals end the process at once. Cancelling first takes the study's programs with it.</summary>
    private void EndPrograms(PosixSignalContext signal) => source.Cancel();

    private void OnSignal(PosixSignalContext signal) => signal.Cancel = Survives();
}
