namespace Anpi.Index;

/// <summary>
/// Keeps the pages that every search scans, first come first served: a scan of more than fits would push out of any other
/// kind of cache every page before its next use. Pages that are read at random are not kept. For one thread.
/// </summary>
public sealed class PageCache(long budgetBytes)
{
    /// <summary>A scan reads this many pages at once.</summary>
    internal const int RunPages = 16;

    private readonly Dictionary<(Segment Segment, int FirstPage), byte[]> _runs = [];
    private readonly byte[] _passing = new byte[RunPages * Page.Size];
    private long _bytes;

    /// <summary>Lets go of the pages of a segment that no longer exists.</summary>
    public void Forget(Segment segment)
    {
        foreach ((Segment Segment, int) key in _runs.Keys.Where(key => key.Segment == segment).ToArray())
        {
            _bytes -= _runs[key].Length;
            _runs.Remove(key);
        }
    }

    /// <summary>Valid until the next read.</summary>
    internal Span<byte> Run(Segment segment, PageReader read, int firstPage, int pages)
    {
        if (_runs.TryGetValue((segment, firstPage), out byte[]? run))
        {
            return run;
        }

        if (_bytes + pages * Page.Size > budgetBytes)
        {
            return Pass(read, firstPage, pages);
        }

        // Pinned, it is never copied from one generation to the next.
        run = GC.AllocateUninitializedArray<byte>(pages * Page.Size, pinned: true);
        read(firstPage, run);
        _runs[(segment, firstPage)] = run;
        _bytes += run.Length;
        return run;
    }

    /// <summary>Valid until the next read.</summary>
    internal Span<byte> Pass(PageReader read, int firstPage, int pages = 1)
    {
        Span<byte> passing = _passing.AsSpan(0, pages * Page.Size);
        read(firstPage, passing);
        return passing;
    }
}
