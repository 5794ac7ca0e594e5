using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>What a page says of one of its documents.</summary>
/// <param name="Offset">Its id, less the first id of its transcript.</param>
/// <param name="Repeats">Where the <see cref="NameText"/> lists older documents with the same symbols; 0 when there are none.</param>
internal readonly record struct Label(uint Offset, int Repeats);

/// <summary>
/// Whole documents end to end, so that a page can be searched with no other. Two separators follow each: a match can step
/// over one symbol, as an insertion, but never over two. The labels grow backwards from the counts at the page's end.
/// </summary>
internal readonly ref struct TextPage(Span<byte> bytes)
{
    public const byte Separator = 0;
    public const int SeparatorsPerDocument = 2;
    public const int LabelBytes = 8;

    private const int CountsAt = Page.Content - 2 * sizeof(ushort);

    private readonly Span<byte> _bytes = bytes;

    public ReadOnlySpan<byte> Text => _bytes[..Counts[0]];

    public int Documents => Counts[1];

    /// <summary>The length of the text, and the number of documents.</summary>
    private Span<ushort> Counts => MemoryMarshal.Cast<byte, ushort>(_bytes[CountsAt..Page.Content]);

    public Label LabelOf(int document) => MemoryMarshal.Read<Label>(_bytes[LabelAt(document)..]);

    /// <returns>False when there is no room for it.</returns>
    public bool TryAdd(Label label, ReadOnlySpan<byte> symbols)
    {
        int end = Text.Length + symbols.Length + SeparatorsPerDocument;
        if (end > LabelAt(Documents))
        {
            return false;
        }

        symbols.CopyTo(_bytes[Text.Length..]);
        MemoryMarshal.Write(_bytes[LabelAt(Documents)..], label);
        Counts[0] = (ushort)end;
        Counts[1]++;
        return true;
    }

    private static int LabelAt(int document) => CountsAt - LabelBytes * (document + 1);
}
