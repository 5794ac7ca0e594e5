using System.Runtime.CompilerServices;

namespace Anpi.Index;

/// <param name="Symbols">The length of the text, separators included.</param>
public readonly record struct SegmentShape(int Symbols, int Documents, long FirstId)
{
    public int Suffixes => Symbols - 2 * Documents;
}

/// <summary>
/// An immutable text with its suffix array, read by pages: 1 byte a symbol, 3 a suffix and 8 a document.
/// The pages hold the text, then the suffixes that do not begin with a separator, then each document's start and id.
/// </summary>
public sealed class Segment : IDocuments
{
    /// <summary>With its row's header, a page just fills one of SQLite's pages of 16 KB.</summary>
    public const int PageSize = 16_320,
        MaxSymbols = 1 << 24;

    // Estimates for x64, in units of one suffix read at random: reading a page that the system has in memory, and the
    // vector instructions' worth of DP cells that take as long.
    private const int PageWork = 150,
        VectorsPerWork = 32;
    private const int SuffixesPerPage = PageSize / 3,
        DocumentsPerPage = PageSize / 8;

    private readonly byte[]?[] _pages;
    private readonly PageReader _read;
    private readonly PageCache _cache;
    private readonly int _suffixPage,
        _documentPage;

    public Segment(SegmentShape shape, PageReader read, PageCache cache)
    {
        (Shape, _read, _cache) = (shape, read, cache);
        _suffixPage = PagesFor(shape.Symbols, PageSize);
        _documentPage = _suffixPage + PagesFor(shape.Suffixes, SuffixesPerPage);
        _pages = new byte[]?[_documentPage + PagesFor(shape.Documents, DocumentsPerPage)];
    }

    public SegmentShape Shape { get; }

    public int TextPages => _suffixPage;

    /// <summary>What its walks have cost so far, in suffixes read.</summary>
    public long Work { get; private set; }

    /// <summary>The pages are made as they are asked for, so they take no memory.</summary>
    public static (SegmentShape Shape, IEnumerable<byte[]> Pages) Build(Transcript transcript)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(transcript.Text.Length, MaxSymbols);
        var shape = new SegmentShape(transcript.Text.Length, transcript.Ids.Count, transcript.Ids[0]);
        int[] suffixes = SuffixArray.Build(transcript.Text);
        return (
            shape,
            transcript
                .Pages(PageSize)
                .Concat(Pages(shape.Suffixes, 3, n => suffixes[2 * shape.Documents + n]))
                .Concat(
                    Pages(shape.Documents, 8, n =>
                        (long)checked((uint)(transcript.Ids[n] - shape.FirstId)) << 32 | (uint)transcript.Starts[n]
                    )
                )
        );
    }

    /// <summary>One keyword's share of what a scan would cost, in the units of <see cref="Work"/>.</summary>
    public long ScanWork(int keywordLength, int keywords) =>
        (long)Shape.Symbols * keywordLength / ContinuousDp.Width / VectorsPerWork
        + (long)PageWork * _pages.Take(TextPages).Count(page => page is null) / keywords;

    /// <summary>For a scan. Valid until this or another segment is next read.</summary>
    public ReadOnlySpan<byte> Text(int page) =>
        (_pages[page] is null && !_cache.HasRoomForText ? _cache.Pass(page, _read) : Page(page)).AsSpan(
            0,
            Math.Min(PageSize, Shape.Symbols - page * PageSize)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte Symbol(int position) => Page((int)((uint)position / PageSize))[(uint)position % PageSize];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Suffix(int rank)
    {
        Work++;
        ReadOnlySpan<byte> bytes = Page(_suffixPage + (int)((uint)rank / SuffixesPerPage))
            .AsSpan((int)((uint)rank % SuffixesPerPage * 3), 3);
        return bytes[0] | bytes[1] << 8 | bytes[2] << 16;
    }

    public void CopyText(int position, Span<byte> into)
    {
        Work++;
        while (!into.IsEmpty)
        {
            int count = Math.Min(into.Length, PageSize - position % PageSize);
            Page(position / PageSize).AsSpan(position % PageSize, count).CopyTo(into);
            position += count;
            into = into[count..];
        }
    }

    public long DocumentAt(int position)
    {
        int low = 0;
        for (int high = Shape.Documents; high - low > 1; )
        {
            int middle = (low + high) / 2;
            (low, high) = (int)Document(middle) <= position ? (middle, high) : (low, middle);
        }

        return Shape.FirstId + (Document(low) >>> 32);
    }

    public void Close() => _cache.Forget(_pages);

    private long Document(int number) =>
        BitConverter.ToInt64(Page(_documentPage + number / DocumentsPerPage), number % DocumentsPerPage * 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte[] Page(int page) => _pages[page] ?? Load(page);

    private byte[] Load(int page)
    {
        Work += PageWork;
        return _cache.Keep(_pages, page, _read, isText: page < _suffixPage);
    }

    private static int PagesFor(int items, int perPage) => (items + perPage - 1) / perPage;

    private static IEnumerable<byte[]> Pages(int items, int width, Func<int, long> item)
    {
        for (int first = 0; first < items; first += PageSize / width)
        {
            byte[] page = new byte[Math.Min(PageSize / width, items - first) * width];
            for (int n = first, at = 0; at < page.Length; n++)
            {
                for (long value = item(n), left = width; left > 0; left--, value >>= 8)
                {
                    page[at++] = (byte)value;
                }
            }

            yield return page;
        }
    }
}
