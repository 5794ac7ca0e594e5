using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>
/// Gathers the stretches of a text that are always searched in full. A stretch that recurs is stored once, under its newest
/// document. The older ones are in a list of repeats: their number, and then their offsets, newest first.
/// </summary>
public sealed class NameText(long firstId)
{
    internal const int RepeatsPerPage = Page.Content / sizeof(uint);

    private readonly List<byte> _symbols = [];
    private readonly List<Stretch> _stretches = [];

    public void Add(long id, ReadOnlySpan<byte> symbols)
    {
        _stretches.Add(new Stretch(_symbols.Count, symbols.Length, checked((uint)(id - firstId))));
        _symbols.AddRange(symbols);
    }

    internal (Transcript Distinct, byte[][] RepeatPages) Pack()
    {
        var distinct = new Transcript(firstId);

        // No list begins at 0, which stands for none.
        List<uint> repeats = [0];
        _stretches.Sort(BySymbolsThenNewest);
        for (int first = 0; first < _stretches.Count; )
        {
            Stretch newest = _stretches[first];
            int older = CountSameAfter(first);
            distinct.Add(new Label(newest.Offset, older == 0 ? 0 : repeats.Count), SymbolsOf(newest));
            if (older > 0)
            {
                repeats.Add((uint)older);
                repeats.AddRange(_stretches.Slice(first + 1, older).Select(stretch => stretch.Offset));
            }

            first += 1 + older;
        }

        return (distinct, repeats.Count == 1 ? [] : [.. repeats.Chunk(RepeatsPerPage).Select(ToPage)]);
    }

    private static byte[] ToPage(uint[] numbers)
    {
        byte[] page = new byte[Page.Size];
        MemoryMarshal.AsBytes(numbers.AsSpan()).CopyTo(page);
        return page;
    }

    private int CountSameAfter(int first)
    {
        int next = first + 1;
        while (next < _stretches.Count && SymbolsOf(_stretches[next]).SequenceEqual(SymbolsOf(_stretches[first])))
        {
            next++;
        }

        return next - first - 1;
    }

    private int BySymbolsThenNewest(Stretch one, Stretch other)
    {
        int order = SymbolsOf(one).SequenceCompareTo(SymbolsOf(other));
        return order != 0 ? order : other.Offset.CompareTo(one.Offset);
    }

    private ReadOnlySpan<byte> SymbolsOf(Stretch stretch) =>
        CollectionsMarshal.AsSpan(_symbols).Slice(stretch.Start, stretch.Length);

    private readonly record struct Stretch(int Start, int Length, uint Offset);
}
