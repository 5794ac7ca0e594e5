namespace Anpi.Index;

/// <summary>
/// Looks prefixes up in one segment's suffix array after another. The first entry of every page is in memory, so a prefix
/// costs one page, however large the segment. For one thread.
/// </summary>
internal sealed class SuffixArray
{
    private readonly ulong[] _entries = new ulong[SuffixPage.MaxEntries];
    private (Segment? Segment, int Page, int Count) _decoded;

    /// <summary>How many pages it has read.</summary>
    public int Reads { get; private set; }

    /// <summary>How many pages begin under the prefix. It reads nothing.</summary>
    public static int PagesUnder(Segment segment, Prefix prefix) =>
        CountBelow(segment.Top, prefix.Last + 1) - CountBelow(segment.Top, prefix.First);

    public bool Holds(Segment segment, Prefix prefix)
    {
        if (PagesUnder(segment, prefix) > 0)
        {
            return true;
        }

        int page = CountBelow(segment.Top, prefix.First) - 1;
        return page >= 0 && !Under(segment, page, prefix).IsEmpty;
    }

    /// <summary>Adds the pages of the text that hold the prefix. A page may come more than once.</summary>
    public void AddTextPages(Segment segment, Prefix prefix, List<int> pages)
    {
        int first = Math.Max(0, CountBelow(segment.Top, prefix.First) - 1);
        int end = CountBelow(segment.Top, prefix.Last + 1);
        for (int page = first; page < end; page++)
        {
            foreach (ulong entry in Under(segment, page, prefix))
            {
                pages.Add(Prefix.PageOf(entry));
            }
        }
    }

    private static int CountBelow(ReadOnlySpan<ulong> rising, ulong entry)
    {
        int at = rising.BinarySearch(entry);
        return at >= 0 ? at : ~at;
    }

    private ReadOnlySpan<ulong> Under(Segment segment, int page, Prefix prefix)
    {
        if (_decoded.Segment != segment || _decoded.Page != page)
        {
            _decoded = (segment, page, SuffixPage.Decode(segment.SuffixPage(page), _entries));
            Reads++;
        }

        ReadOnlySpan<ulong> entries = _entries.AsSpan(0, _decoded.Count);
        return entries[CountBelow(entries, prefix.First)..CountBelow(entries, prefix.Last + 1)];
    }
}
