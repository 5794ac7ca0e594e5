using System.Runtime.CompilerServices;

namespace Anpi.Index;

/// <summary>One keyword's search under a <see cref="Division"/>. The suffix array only says which pages are worth scanning.</summary>
internal sealed class DividedSearch
{
    // A piece counts for a match that ends no more than the keyword's length, and this many insertions, after it begins.
    private const int Insertions = 4;

    private readonly KeywordSearch _search;
    private readonly SuffixStarts _starts;
    private readonly SuffixWalk[] _walks;
    private readonly KeywordSearch.Rule _rule;
    private readonly int _threshold;
    private readonly int _reach;
    private readonly int _longestMatch;

    public DividedSearch(Keyword keyword, Division division, SuffixStarts starts, Shortlist shortlist)
    {
        _search = new KeywordSearch(keyword, shortlist);
        _starts = starts;
        _walks = [.. division.Pieces.Select(piece => new SuffixWalk(keyword.Slice(piece), division.PieceThreshold))];
        _rule = HoldsPiece;
        _threshold = division.Threshold;
        _reach = keyword.Length + Insertions;
        _longestMatch = 2 * keyword.Length;
    }

    /// <summary>Katsurada's second step: finds the nodes under which a piece matches.</summary>
    public List<Prefix> FindPieces(SuffixArray suffixes, Segment segment)
    {
        List<Prefix> found = [];
        bool Take(Prefix prefix)
        {
            found.Add(prefix);
            return true;
        }

        foreach (SuffixWalk walk in _walks)
        {
            walk.Find(suffixes, segment, Take);
        }

        return found;
    }

    /// <summary>His last step: finds the matches of the whole keyword around each place in the page that has such a prefix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Verify(TextPage page, long firstId, Prefix prefix)
    {
        Span<byte> symbols = stackalloc byte[prefix.Length];
        for (int depth = 0; depth < symbols.Length; depth++)
        {
            symbols[depth] = prefix.SymbolAt(depth);
        }

        ReadOnlySpan<byte> text = page.Text;
        for (int from = 0; text[from..].IndexOf(symbols) is >= 0 and int skipped; from += skipped + 1)
        {
            int start = Math.Max(0, from + skipped - _longestMatch);
            int end = Math.Min(text.Length, from + skipped + _reach);
            _search.Scan(page, firstId, start..end, _threshold, _rule);
        }
    }

    public void Scan(TextPage page, long firstId) => _search.Scan(page, firstId, Range.All, _threshold, _rule);

    private bool HoldsPiece(ReadOnlySpan<byte> text, int end)
    {
        for (int at = end; at >= 0 && at > end - _reach && text[at] != TextPage.Separator; at--)
        {
            if (_starts.At(text, at) && BeginsWithPiece(text[at..]))
            {
                return true;
            }
        }

        return false;
    }

    private bool BeginsWithPiece(ReadOnlySpan<byte> suffix)
    {
        foreach (SuffixWalk walk in _walks)
        {
            if (walk.Finds(suffix))
            {
                return true;
            }
        }

        return false;
    }
}
