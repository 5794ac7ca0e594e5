using Anpi.Archive;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// Runs retention on a thread of its own, so that no backlog can hold it up. Between passes it looks for damage in
/// the database.
/// </summary>
internal sealed class Caretaker(Storage storage, long maxBytes, OpenRecordings open, Faults faults) : IDisposable
{
    private const int EveryMs = 20_000;
    private const string NoRoom = "the card is nearly full, and there is no old recording left to remove";

    private readonly Retention _retention = new(storage.Data, maxBytes)
    {
        CardOf = storage.CardOf,
        IsOpen = open.Contains,
    };
    private readonly Connection<Database> _connection = new(storage, faults, database => database);
    private readonly Patrol _patrol = new();
    private readonly AutoResetEvent _wake = new(initialState: true);
    private readonly HashSet<long> _trimmedIds = [];
    private string? _loggedObstacle;
    private bool _hasReconciled;

    public void Wake() => _wake.Set();

    public void Round(CancellationToken stop)
    {
        WaitHandle.WaitAny([_wake, stop.WaitHandle], EveryMs);
        TendCard();
        _connection.Use(TendDatabase);
    }

    public void Dispose() => _connection.Dispose();

    private void TendCard()
    {
        try
        {
            storage.Claim();
            Card card = storage.CardOf(storage.Data.Root);
            if (card.IsReadOnly)
            {
                faults.Report(this, Fault.CardReadOnly, card.Refusal(storage.Data.Root)!.Message);
                return;
            }

            MakeRoom();
            storage.OfferInbox();
        }
        catch (Exception error) when (Storage.IsFailure(error))
        {
            faults.ReportStorage(this, error);
        }
    }

    private void MakeRoom()
    {
        Clearance clearance = _retention.MakeRoom();
        _trimmedIds.UnionWith(clearance.Trimmed);

        string? obstacle = clearance.Obstacles is [var first, ..] ? $"retention passed over a file: {first}" : null;
        if (obstacle is not null && obstacle != _loggedObstacle)
        {
            storage.Log(obstacle);
            _loggedObstacle = obstacle;
        }

        string shortage = obstacle is null ? NoRoom : $"the card is nearly full, and {obstacle}";
        faults.Report(this, Fault.CardFull, clearance.HasRoom ? null : shortage);
    }

    private void TendDatabase(Database database)
    {
        Reconcile(database);
        _patrol.Step(database);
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
