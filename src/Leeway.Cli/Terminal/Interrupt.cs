using System.Runtime.InteropServices;

namespace Leeway.Cli.Terminal;

/// <summary>The first Ctrl-C or termination signal asks the run to stop and report. The second ends the process.</summary>
internal sealed class Interrupt : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private readonly TextWriter error;

    public Interrupt(TextWriter error)
    {
        this.error = error;
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGHUP, EndPrograms),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, EndPrograms),
        ];
    }

    public CancellationToken Token => source.Token;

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

    private void OnSignal(PosixSignalContext signal)
    {
        if (!source.IsCancellationRequested)
        {
            signal.Cancel = true;
            error.WriteLine("\nStopping with the best design so far. Press Ctrl-C again to end at once.");
            source.Cancel();
        }
    }
}
