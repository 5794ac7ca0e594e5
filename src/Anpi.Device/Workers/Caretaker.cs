using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Runs retention on a thread of its own, so that no backlog can hold it up.</summary>
internal sealed class Caretaker(Storage storage, long maxBytes, Faults faults) : IDisposable
{
    private const int EveryMs = 20_000;
    private const string NoRoom = "the card is nearly full, and there is no old recording left to remove";

    private readonly Retention _retention = new(storage.Data, maxBytes);
    private readonly Connection<Database> _connection = new(storage, faults, database => database);
    private readonly AutoResetEvent _wake = new(initialState: true);
    private readonly HashSet<long> _trimmedIds = [];
    private bool _hasReconciled;

    public void Wake() => _wake.Set();

    public void Round(CancellationToken stop)
    {
        WaitHandle.WaitAny([_wake, stop.WaitHandle], EveryMs);
        MakeRoom();
        _connection.Use(Reconcile);
    }

    public void Dispose() => _connection.Dispose();

    private void MakeRoom()
    {
        try
        {
            storage.Claim();
            Intake.Sweep(storage.Data);
            (HashSet<long> trimmedIds, bool hasRoom) = _retention.MakeRoom();
            _trimmedIds.UnionWith(trimmedIds);
            faults.Report(this, Fault.CardFull, hasRoom ? null : NoRoom);
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            faults.ReportStorage(this, error);
        }
    }

    private void Reconcile(Database database)
    {
        // The first time, a kill may have come between removing sound and removing its messages.
        IEnumerable<long> recordings = _hasReconciled ? _trimmedIds : Progress.All(database).Keys;
        _retention.Reconcile(database, recordings);
        _trimmedIds.Clear();
        _hasReconciled = true;
    }
}
