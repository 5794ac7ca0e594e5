using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>A text that knows which document a position is in.</summary>
public interface IDocuments
{
    long DocumentAt(int position);
}

/// <summary>
/// Documents end to end in memory. Two separators follow each: a match can step over one symbol, as an insertion,
/// but never over two, so none runs from one document into the next.
/// </summary>
public sealed class Transcript : IDocuments
{
    public const byte Separator = 0;

    private readonly List<byte> _text = [];
    private readonly List<int> _starts = [];
    private readonly List<long> _ids = [];

    public ReadOnlySpan<byte> Text => CollectionsMarshal.AsSpan(_text);

    public IReadOnlyList<int> Starts => _starts;

    public IReadOnlyList<long> Ids => _ids;

    /// <param name="symbols">Each from 1 to 47.</param>
    public void Add(long id, ReadOnlySpan<byte> symbols)
    {
        _starts.Add(_text.Count);
        _ids.Add(id);
        _text.AddRange(symbols);
        _text.Add(Separator);
        _text.Add(Separator);
    }

    public IEnumerable<byte[]> Pages(int size)
    {
        for (int at = 0; at < _text.Count; at += size)
        {
            yield return Text[at..Math.Min(at + size, _text.Count)].ToArray();
        }
    }

    public void Clear()
    {
        _text.Clear();
        _starts.Clear();
        _ids.Clear();
    }

    public long DocumentAt(int position) =>
        _starts.BinarySearch(position) is var at && at >= 0 ? _ids[at] : _ids[~at - 1];
}
