using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>How many pages each section of a segment has, in their order. The top of the suffix array follows them.</summary>
public readonly record struct SegmentShape(int TextPages, int NamePages, int RepeatPages, int SuffixPages)
{
    internal int NamesAt => TextPages;

    internal int RepeatsAt => NamesAt + NamePages;

    internal int SuffixesAt => RepeatsAt + RepeatPages;

    internal int TopAt => SuffixesAt + SuffixPages;
}

/// <summary>
/// An immutable text with its <see cref="NameText"/> and its suffix array, read by pages. The text takes a byte a symbol and
/// ten a document, and the array under three bytes a suffix. Spans are valid until any segment of the same cache is next read.
/// </summary>
public sealed class Segment(SegmentShape shape, long firstId, PageReader read, PageCache cache)
{
    /// <summary>An entry of the suffix array can name no more pages of text.</summary>
    public const int MaxTextPages = 1 << Prefix.PageBits;

    private const int TopsPerPage = Page.Content / sizeof(ulong);

    internal delegate void PageVisitor(TextPage page);

    public SegmentShape Shape => shape;

    internal long FirstId => firstId;

    /// <summary>The first entry of each page of the suffix array.</summary>
    internal ulong[] Top => field ??= ReadTop();

    /// <param name="write">Given each page in turn, and may change what lies beyond its content.</param>
    public static SegmentShape Build(Transcript text, NameText names, SuffixStarts starts, Action<byte[]> write)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(text.PageCount, MaxTextPages);
        (Transcript distinct, byte[][] repeats) = names.Pack();
        foreach (byte[] page in text.Pages.Concat(distinct.Pages).Concat(repeats))
        {
            write(page);
        }

        List<ulong> top = [];
        foreach ((byte[] page, ulong first) in Index.SuffixPage.Encode(new SuffixSorter(text, starts).Batches()))
        {
            write(page);
            top.Add(first);
        }

        foreach (ulong[] entries in top.Chunk(TopsPerPage))
        {
            byte[] page = new byte[Page.Size];
            MemoryMarshal.AsBytes(entries.AsSpan()).CopyTo(page);
            write(page);
        }

        return new SegmentShape(text.PageCount, distinct.PageCount, repeats.Length, top.Count);
    }

    internal void ScanText(Deadline deadline, PageVisitor visit) => Scan(0, shape.TextPages, deadline, visit);

    internal void ScanNames(Deadline deadline, PageVisitor visit) =>
        Scan(shape.NamesAt, shape.NamePages, deadline, visit);

    internal TextPage TextPage(int page) => new(cache.Pass(read, page));

    internal ReadOnlySpan<byte> SuffixPage(int page) => cache.Pass(read, shape.SuffixesAt + page);

    /// <summary>The older documents that hold a stretch of the names, newest first.</summary>
    /// <param name="list">From <see cref="Label.Repeats"/>.</param>
    internal IEnumerable<long> Repeats(int list)
    {
        int count = (int)RepeatNumbers(list).First();
        return RepeatNumbers(list + 1).Take(count).Select(offset => firstId + offset);
    }

    private IEnumerable<uint> RepeatNumbers(int from)
    {
        (int page, int skipped) = Math.DivRem(from, NameText.RepeatsPerPage);
        for (; ; page++, skipped = 0)
        {
            uint[] numbers = [.. MemoryMarshal.Cast<byte, uint>(cache.Pass(read, shape.RepeatsAt + page))];
            for (int at = skipped; at < NameText.RepeatsPerPage; at++)
            {
                yield return numbers[at];
            }
        }
    }

    private void Scan(int firstPage, int pages, Deadline deadline, PageVisitor visit)
    {
        for (int done = 0; done < pages && deadline.Allows(); done += PageCache.RunPages)
        {
            Span<byte> run = cache.Run(this, read, firstPage + done, Math.Min(PageCache.RunPages, pages - done));
            for (int at = 0; at < run.Length; at += Page.Size)
            {
                visit(new TextPage(run.Slice(at, Page.Size)));
            }
        }
    }

    private ulong[] ReadTop()
    {
        ulong[] top = new ulong[shape.SuffixPages];
        for (int at = 0; at < top.Length; at += TopsPerPage)
        {
            Span<ulong> entries = MemoryMarshal.Cast<byte, ulong>(cache.Pass(read, shape.TopAt + at / TopsPerPage));
            entries[..Math.Min(TopsPerPage, top.Length - at)].CopyTo(top.AsSpan(at));
        }

        return top;
    }
}
