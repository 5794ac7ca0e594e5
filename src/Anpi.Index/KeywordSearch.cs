using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Anpi.Index;

/// <summary>How a keyword is divided: into n <paramref name="Pieces"/>, of which m are <paramref name="Required"/> to be found.</summary>
public readonly record struct Division(int Pieces, int Required, int SmallBranch);

/// <summary>
/// One keyword's search, by a scan or by Katsurada's four steps: divide, search the suffix array, filter, verify.
/// They give exactly what continuous DP over the whole text gives.
/// </summary>
public sealed class KeywordSearch(Keyword keyword, Shortlist shortlist)
{
    private const int VerifyBatch = 1 << 12;

    private readonly ContinuousDp _dp = new(keyword);
    private readonly List<Ending> _matches = [];
    private readonly List<int> _starts = [];
    private readonly List<(int Start, int Piece)> _found = [];
    private (int Offset, SuffixWalk Walk)[] _pieces = [];
    private Division _division;
    private byte[]? _windows;

    public Keyword Keyword => keyword;

    /// <summary>Nothing dearer is of use. It only falls.</summary>
    public int Threshold => Math.Min(shortlist.Threshold, keyword.MaxThreshold);

    public void Scan(Transcript transcript)
    {
        for (int at = 0; at < transcript.Text.Length; at += Segment.PageSize)
        {
            Scan(transcript.Text[at..Math.Min(at + Segment.PageSize, transcript.Text.Length)], isFirst: at == 0);
            Collect(transcript, at);
        }
    }

    /// <summary>Scans the next stretch of a text, and holds its matches for <see cref="Collect"/>.</summary>
    public void Scan(ReadOnlySpan<byte> text, bool isFirst)
    {
        if (isFirst)
        {
            _dp.Reset();
        }

        _matches.Clear();
        _dp.Scan(text, Threshold, _matches);
    }

    /// <param name="offset">Where the last stretch began.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(IDocuments documents, int offset)
    {
        foreach (Ending match in CollectionsMarshal.AsSpan(_matches))
        {
            if (match.Cost <= shortlist.Threshold)
            {
                shortlist.Add(documents.DocumentAt(offset + match.End), match.Cost);
            }
        }
    }

    /// <summary>Adds every document within <paramref name="threshold"/>, unless that takes more than <paramref name="work"/>.</summary>
    /// <returns>False when the work ran out, or the threshold is too wide for an index to help.</returns>
    public bool Search(Segment segment, int threshold, Division division, long work)
    {
        if (division != _division)
        {
            int Offset(int piece) => piece * keyword.Length / division.Pieces;
            _pieces =
            [
                .. Enumerable
                    .Range(0, division.Pieces)
                    .Select(n =>
                        (
                            Offset(n),
                            new SuffixWalk(keyword.Slice(Offset(n), Offset(n + 1) - Offset(n)), division.SmallBranch)
                        )
                    ),
            ];
            _division = division;
        }

        // Equation 1: were fewer than m of n pieces within T / (n - m + 1), the rest alone would cost more than T.
        int pieceThreshold = threshold / (division.Pieces - division.Required + 1);
        long workLimit = segment.Work + work;
        _found.Clear();
        for (int piece = 0; piece < _pieces.Length; piece++)
        {
            (int offset, SuffixWalk walk) = _pieces[piece];
            _starts.Clear();
            if (
                pieceThreshold > walk.Keyword.MaxThreshold
                || !walk.Find(segment, pieceThreshold, _starts, workLimit - _found.Count)
            )
            {
                return false;
            }

            foreach (int start in _starts)
            {
                _found.Add((start - offset, piece));
            }
        }

        // How far insertions and deletions within the threshold can move a match from where a piece puts it.
        int slack = Math.Max(
            Math.Min(keyword.Length, threshold / keyword.Insertion),
            Affordable([.. keyword.Deletion], threshold)
        );
        Filter(slack);
        return Verify(segment, slack, workLimit);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(int slack)
    {
        _starts.Clear();
        if (_division.Required > 1)
        {
            _found.Sort();
        }

        for (int first = 0; first < _found.Count; first++)
        {
            ulong pieces = 1UL << _found[first].Piece;
            for (
                int next = first + 1;
                _division.Required > 1 && next < _found.Count && _found[next].Start - _found[first].Start <= 2 * slack;
                next++
            )
            {
                pieces |= 1UL << _found[next].Piece;
            }

            if ((int)ulong.PopCount(pieces) >= _division.Required)
            {
                _starts.Add(_found[first].Start);
            }
        }
    }

    /// <summary>Copies the text around each place into one run, kept apart by separators, and scans that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Verify(Segment segment, int slack, long workLimit)
    {
        int length = keyword.Length + 2 * slack,
            stride = length + 2;
        _windows ??= new byte[VerifyBatch + 3 * keyword.Length + 2];
        int StartOf(int place) => Math.Clamp(place - slack, 0, Math.Max(0, segment.Shape.Symbols - length));
        for (ReadOnlySpan<int> places = CollectionsMarshal.AsSpan(_starts); !places.IsEmpty; )
        {
            int count = Math.Min(places.Length, _windows.Length / stride);
            Array.Clear(_windows, 0, count * stride);
            for (int n = 0; n < count; n++)
            {
                if (segment.Work > workLimit)
                {
                    return false;
                }

                segment.CopyText(
                    StartOf(places[n]),
                    _windows.AsSpan(n * stride, Math.Min(length, segment.Shape.Symbols))
                );
            }

            Scan(_windows.AsSpan(0, count * stride), isFirst: true);
            foreach (Ending match in _matches)
            {
                shortlist.Add(segment.DocumentAt(StartOf(places[match.End / stride]) + match.End % stride), match.Cost);
            }

            places = places[count..];
        }

        return true;
    }
}
