namespace Anpi.Index;

/// <summary>Fills the span with a segment's pages, from the given one on.</summary>
public delegate void PageReader(int firstPage, Span<byte> into);

/// <summary>The unit in which a segment is stored.</summary>
public static class Page
{
    /// <summary>The least that a card and its file system read at once.</summary>
    public const int Size = 4096;

    /// <summary>The rest of a page is left to whoever stores it, for a checksum.</summary>
    public const int Content = Size - sizeof(long);
}
