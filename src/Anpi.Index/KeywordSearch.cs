using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>How a keyword is divided: into pieces of about <paramref name="PieceLength"/>, of which <paramref name="Required"/> must be found.</summary>
internal readonly record struct Division(int PieceLength, int Required, int SmallBranch);

/// <summary>
/// One keyword's search by Katsurada's four steps: divide, search the suffix array, filter, verify. It gives exactly
/// what continuous DP over the whole text gives.
/// </summary>
internal sealed class KeywordSearch
{
    private const int VerifyBatch = 1 << 14;

    private readonly Keyword _keyword;
    private readonly Shortlist _shortlist;
    private readonly ContinuousDp _dp;
    private readonly (int Offset, SuffixWalk Walk)[] _pieces;
    private readonly int _required;
    private readonly List<Match> _matches = [];
    private readonly List<int> _starts = [];
    private readonly List<(int Start, int Piece)> _found = [];
    private byte[]? _windows;

    public KeywordSearch(Keyword keyword, Shortlist shortlist, Division division)
    {
        (_keyword, _shortlist, _dp) = (keyword, shortlist, new ContinuousDp(keyword));
        int count = Math.Max(1, keyword.Length / division.PieceLength);
        int Offset(int piece) => piece * keyword.Length / count;
        _pieces = [.. Enumerable.Range(0, count).Select(n => (Offset(n), new SuffixWalk(keyword.Slice(Offset(n), Offset(n + 1) - Offset(n)), division.SmallBranch)))];
        _required = Math.Min(division.Required, count);
    }

    /// <summary>Thresholds that differ by less than this give the pieces the same threshold.</summary>
    public int ThresholdUnit => _pieces.Length - _required + 1;

    private int Threshold => Math.Min(_shortlist.Threshold, _keyword.MaxThreshold);

    public void Scan(Transcript transcript)
    {
        _dp.Reset();
        for (int at = 0; at < transcript.Text.Length; at += Segment.PageSize)
        {
            Collect(transcript.Text[at..Math.Min(at + Segment.PageSize, transcript.Text.Length)], at, transcript.DocumentAt);
        }
    }

    public void Scan(Segment segment)
    {
        _dp.Reset();
        Func<int, long> documentAt = segment.DocumentAt;
        for (int page = 0; page < segment.TextPages; page++)
        {
            Collect(segment.Text(page), page * Segment.PageSize, documentAt);
        }
    }

    /// <summary>Adds every document within <paramref name="threshold"/>, unless that takes more than <paramref name="work"/>.</summary>
    /// <returns>False when the work ran out, or the threshold is too wide for an index to help.</returns>
    public bool Search(Segment segment, int threshold, ref long work)
    {
        // Equation 1: were fewer than m of n pieces within T / (n - m + 1), the rest alone would cost more than T.
        int pieceThreshold = threshold / ThresholdUnit;
        _found.Clear();
        for (int piece = 0; piece < _pieces.Length; piece++)
        {
            (int offset, SuffixWalk walk) = _pieces[piece];
            _starts.Clear();
            if (pieceThreshold > walk.Keyword.MaxThreshold || !walk.Find(segment, pieceThreshold, _starts, ref work))
            {
                return false;
            }

            foreach (int start in _starts)
            {
                _found.Add((start - offset, piece));
            }
        }

        // How far insertions and deletions within the threshold can move a match from where a piece puts it.
        int slack = Math.Max(Affordable([.. Enumerable.Repeat(_keyword.Insertion, _keyword.Length)], threshold), Affordable([.. _keyword.Deletion], threshold));
        Filter(slack);
        Verify(segment, slack);
        return true;
    }

    private static int Affordable(byte[] costs, int threshold)
    {
        Array.Sort(costs);
        int count = 0;
        while (count < costs.Length && (threshold -= costs[count]) >= 0)
        {
            count++;
        }

        return count;
    }

    /// <summary>Leaves in <see cref="_starts"/> the places that have enough different pieces near them.</summary>
    private void Filter(int slack)
    {
        _starts.Clear();
        if (_required > 1)
        {
            _found.Sort();
        }

        for (int first = 0; first < _found.Count; first++)
        {
            ulong pieces = 1UL << _found[first].Piece;
            for (int next = first + 1; _required > 1 && next < _found.Count && _found[next].Start - _found[first].Start <= 2 * slack; next++)
            {
                pieces |= 1UL << _found[next].Piece;
            }

            if ((int)ulong.PopCount(pieces) >= _required)
            {
                _starts.Add(_found[first].Start);
            }
        }
    }

    /// <summary>Copies the text around each place into one run, kept apart by separators, and scans that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Verify(Segment segment, int slack)
    {
        int length = _keyword.Length + 2 * slack, stride = length + 2;
        _windows ??= new byte[VerifyBatch + 3 * _keyword.Length + 2];
        int StartOf(int place) => Math.Clamp(place - slack, 0, Math.Max(0, segment.Shape.Symbols - length));
        for (ReadOnlySpan<int> places = CollectionsMarshal.AsSpan(_starts); !places.IsEmpty;)
        {
            int count = Math.Min(places.Length, _windows.Length / stride);
            Array.Clear(_windows, 0, count * stride);
            for (int n = 0; n < count; n++)
            {
                segment.CopyText(StartOf(places[n]), _windows.AsSpan(n * stride, Math.Min(length, segment.Shape.Symbols)));
            }

            _dp.Reset();
            _matches.Clear();
            _dp.Scan(_windows.AsSpan(0, count * stride), Threshold, _matches);
            foreach (Match match in _matches)
            {
                _shortlist.Add(segment.DocumentAt(StartOf(places[match.End / stride]) + match.End % stride), match.Cost);
            }

            places = places[count..];
        }
    }

    private void Collect(ReadOnlySpan<byte> text, int offset, Func<int, long> documentAt)
    {
        _matches.Clear();
        _dp.Scan(text, Threshold, _matches);
        foreach (Match match in _matches)
        {
            if (match.Cost <= _shortlist.Threshold)
            {
                _shortlist.Add(documentAt(offset + match.End), match.Cost);
            }
        }
    }
}
