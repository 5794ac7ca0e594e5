namespace Anpi.Index;

/// <summary>Documents in memory, as the pages that a segment stores.</summary>
/// <param name="firstId">No document has a lower id, or one 2^32 higher.</param>
public sealed class Transcript(long firstId = 0)
{
    /// <summary>What a document takes besides its symbols.</summary>
    public const int BytesPerDocument = TextPage.SeparatorsPerDocument + TextPage.LabelBytes;

    // A longer document is stored in parts, which overlap by the longest match.
    private const int LongestPart = 1024;
    private const int Overlap = 2 * Keyword.MaxLength;

    private readonly List<byte[]> _pages = [];

    public long FirstId => firstId;

    public int PageCount => _pages.Count;

    /// <summary>The symbols, and what the documents take besides.</summary>
    public int Bytes { get; private set; }

    internal IReadOnlyList<byte[]> Pages => _pages;

    /// <summary>A document of this length adds no more pages than this.</summary>
    public static int MostPagesFor(int symbols) => 1 + symbols / (LongestPart - Overlap);

    /// <param name="symbols">Each from 1 to 47.</param>
    public void Add(long id, ReadOnlySpan<byte> symbols) =>
        Add(new Label(checked((uint)(id - firstId)), Repeats: 0), symbols);

    internal void Add(Label label, ReadOnlySpan<byte> symbols)
    {
        while (symbols.Length > LongestPart)
        {
            AddPart(label, symbols[..LongestPart]);
            symbols = symbols[(LongestPart - Overlap)..];
        }

        AddPart(label, symbols);
    }

    private void AddPart(Label label, ReadOnlySpan<byte> symbols)
    {
        while (_pages.Count == 0 || !new TextPage(_pages[^1]).TryAdd(label, symbols))
        {
            _pages.Add(new byte[Page.Size]);
        }

        Bytes += symbols.Length + BytesPerDocument;
    }
}
