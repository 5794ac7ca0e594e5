using System.Runtime.InteropServices;

namespace Anpi;

/// <summary>Turns SIGTERM and Ctrl-C into a request to stop, for as long as it exists.</summary>
internal sealed class StopSignal : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration _terminate;
    private readonly PosixSignalRegistration _interrupt;

    public StopSignal()
    {
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, RequestStop);
        _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, RequestStop);
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        _terminate.Dispose();
        _interrupt.Dispose();
        _stop.Dispose();
    }

    private void RequestStop(PosixSignalContext context)
    {
        context.Cancel = true;
        _stop.Cancel();
    }
}
