using Anpi.Recognition;
using Anpi.Search;

namespace Anpi.Device;

/// <summary>Steps the <see cref="Archivist"/>, and starts the database afresh when a technician asks.</summary>
internal sealed class IndexingLoop(
    Storage storage,
    AcousticModel model,
    Judge judge,
    LatestText latest,
    Recorder recorder,
    TimeProvider time,
    Faults faults
) : IDisposable
{
    private const int RetryMs = 2000;
    private const int IdleMs = 200;
    private const long Behind = -1;

    private readonly Connection<Archivist> _archivist = new(storage, faults, database => new Archivist(
        storage.Data,
        database,
        model,
        judge,
        latest,
        recorder,
        time,
        faults
    ));
    private long _indexedThroughId = Behind;

    /// <summary>Every recording up to this one is searchable. It is negative while there is work to do.</summary>
    public long IndexedThroughId => Volatile.Read(ref _indexedThroughId);

    public void Round(CancellationToken stop)
    {
        long closedId = recorder.ClosedId;
        bool isBusy = true;
        bool succeeded = _archivist.Use(archivist => isBusy = Step(archivist));
        Volatile.Write(ref _indexedThroughId, isBusy ? Behind : closedId);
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
