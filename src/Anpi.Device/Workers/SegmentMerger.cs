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
        _segments.Use(segments => segments.Maintain(wholeTail: false));
        stop.WaitHandle.WaitOne(MergeEveryMs);
    }

    public void Dispose() => _segments.Dispose();
}
