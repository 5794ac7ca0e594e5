namespace Anpi.Index;

/// <summary>Fills the span with a segment's page.</summary>
internal delegate void PageReader(int page, Span<byte> into);

/// <summary>
/// A fixed number of page buffers shared by all segments, for one thread. When they are all in use, a random one is
/// taken: unlike least-recently-used, that keeps most of its hits when a scan is a little larger than the cache.
/// </summary>
internal sealed class PageCache(long budgetBytes)
{
    private readonly List<(byte[]?[] Pages, int Page)> _loaded = [];
    private readonly Random _random = new(1);
    private byte[]? _spare;

    /// <summary>The buffer is valid until the next call.</summary>
    public byte[] Load(byte[]?[] pages, int page, PageReader read)
    {
        _spare ??= GC.AllocateUninitializedArray<byte>(Segment.PageSize, pinned: true);
        read(page, _spare);
        byte[] buffer = pages[page] = _spare;
        _spare = null;
        if ((_loaded.Count + 1L) * Segment.PageSize < budgetBytes || _loaded.Count == 0)
        {
            _loaded.Add((pages, page));
            return buffer;
        }

        int victim = _random.Next(_loaded.Count);
        (byte[]?[] owner, int number) = _loaded[victim];
        (_spare, owner[number], _loaded[victim]) = (owner[number], null, (pages, page));
        return buffer;
    }

    /// <summary>Lets go of the pages of a segment that no longer exists.</summary>
    public void Forget(byte[]?[] pages) => _loaded.RemoveAll(entry => entry.Pages == pages);
}
