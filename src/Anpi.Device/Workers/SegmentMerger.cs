using Anpi.Archive;

namespace Anpi.Device;

/// <summary>Maintains the index's segments now and then.</summary>
internal sealed class SegmentMerger(Storage storage, Faults faults) : IDisposable
{
    private const int MergeEveryMs = 30_000;

    private readonly Connection<SegmentWriter> _segments = new(storage, faults, database => new SegmentWriter(
        storage.Data,
        database
    ));

    public void Round(CancellationToken stop)
    {
        // The wait comes first, because a merge reads tens of megabytes and a start has more urgent work.
        bool isStopped = stop.WaitHandle.WaitOne(MergeEveryMs);
        if (!isStopped)
        {
            _segments.Use(segments => segments.Maintain(wholeTail: false));
        }
    }

    public void Dispose() => _segments.Dispose();
}
