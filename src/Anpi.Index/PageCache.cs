namespace Anpi.Index;

/// <summary>Fills the span with a segment's page.</summary>
public delegate void PageReader(int page, Span<byte> into);

/// <summary>
/// A fixed number of page buffers shared by all segments, for one thread. Most of them keep text for good, first come
/// first served: a scan of more than fits would push out of any other kind of cache every page before its next use.
/// The rest hold whatever a walk reads, and a random one of them gives way.
/// </summary>
public sealed class PageCache(long budgetBytes)
{
    private const int WalkShare = 6;

    private readonly List<(byte[]?[] Pages, int Page)> _text = [],
        _walked = [];
    private readonly Stack<byte[]> _free = [];
    private readonly Random _random = new(1);

    private long Capacity => budgetBytes / Segment.PageSize;

    public bool HasRoomForText => _text.Count < Capacity - Capacity / WalkShare;

    /// <summary>Reads a page and enters it in <paramref name="pages"/>, until it has to give way.</summary>
    public byte[] Keep(byte[]?[] pages, int page, PageReader read, bool isText)
    {
        byte[] buffer = pages[page] = Pass(page, read);
        _free.Pop();
        if (isText && HasRoomForText)
        {
            _text.Add((pages, page));
        }
        else if (_walked.Count <= Capacity / WalkShare)
        {
            _walked.Add((pages, page));
        }
        else
        {
            int victim = _random.Next(_walked.Count);
            Release(_walked[victim]);
            _walked[victim] = (pages, page);
        }

        return buffer;
    }

    /// <summary>Reads a page into a buffer that is valid until the next call.</summary>
    public byte[] Pass(int page, PageReader read)
    {
        if (_free.Count == 0)
        {
            _free.Push(GC.AllocateUninitializedArray<byte>(Segment.PageSize, pinned: true));
        }

        read(page, _free.Peek());
        return _free.Peek();
    }

    /// <summary>Lets go of the pages of a segment that no longer exists.</summary>
    public void Forget(byte[]?[] pages)
    {
        _text.RemoveAll(entry => entry.Pages == pages && Release(entry));
        _walked.RemoveAll(entry => entry.Pages == pages && Release(entry));
    }

    private bool Release((byte[]?[] Pages, int Page) entry)
    {
        _free.Push(entry.Pages[entry.Page]!);
        entry.Pages[entry.Page] = null;
        return true;
    }
}
