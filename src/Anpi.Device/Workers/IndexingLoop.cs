using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Steps the <see cref="Archivist"/>, and starts the database afresh when a technician asks.</summary>
internal sealed class IndexingLoop(
    Storage storage,
    AcousticModel model,
    Judge judge,
    LatestText latest,
    Stations stations,
    TimeProvider time,
    Faults faults
) : IDisposable
{
    private const int RetryMs = 2000;
    private const int IdleMs = 200;

    private readonly Connection<Archivist> _archivist = new(storage, faults, database => new Archivist(
        storage.Data,
        database,
        model,
        judge,
        latest,
        stations,
        time,
        faults
    ));

    // What the recorders had closed before the last round, if that found nothing to do.
    private volatile long[] _idleAtClosedIds = [];

    /// <summary>Every recording that has been closed is searchable.</summary>
    public bool HasCaughtUp => _idleAtClosedIds.SequenceEqual(stations.ClosedIds);

    public void Round(CancellationToken stop)
    {
        long[] closedIds = stations.ClosedIds;
        bool isBusy = true;
        bool succeeded = _archivist.Use(archivist => isBusy = Step(archivist));
        _idleAtClosedIds = isBusy ? [] : closedIds;
        if (!succeeded)
        {
            stop.WaitHandle.WaitOne(RetryMs);
        }
        else if (!isBusy)
        {
            stop.WaitHandle.WaitOne(IdleMs);
        }
    }

    public void Dispose() => _archivist.Dispose();

    /// <returns>False when there is nothing to do for now.</returns>
    private bool Step(Archivist archivist)
    {
        if (!File.Exists(storage.Data.RebuildRequest))
        {
            return archivist.Step();
        }

        storage.SetAside(storage.Generation, damage: null);
        File.Delete(storage.Data.RebuildRequest);
        return true;
    }
}
