using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Runs retention on a thread of its own, so that no backlog can hold it up.</summary>
internal sealed class Caretaker(Storage storage, long maxBytes, Faults faults) : IDisposable
{
    private const int EveryMs = 20_000;

    private readonly Retention _retention = new(storage.Data, maxBytes);
    private readonly Connection<Database> _connection = new(storage, faults, database => database);
    private readonly AutoResetEvent _wake = new(initialState: true);
    private readonly HashSet<long> _trimmed = [];
    private bool _tidied;

    public void Wake() => _wake.Set();

    public void Round(CancellationToken stop)
    {
        WaitHandle.WaitAny([_wake, stop.WaitHandle], EveryMs);
        try
        {
            storage.Claim();
            Intake.Sweep(storage.Data);
            (HashSet<long> trimmed, bool hasRoom) = _retention.MakeRoom();
            _trimmed.UnionWith(trimmed);
            faults.Report(
                this,
                Fault.CardFull,
                hasRoom ? null : "the card is nearly full, and there is no old recording left to remove"
            );
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            faults.ReportStorage(this, error);
        }

        _connection.Use(database =>
        {
            // The first time, a kill may have come between removing sound and removing its messages.
            _retention.Reconcile(database, _tidied ? _trimmed : Progress.All(database).Keys);
            _trimmed.Clear();
            _tidied = true;
        });
    }

    public void Dispose() => _connection.Dispose();
}
