namespace Anpi.Index;

/// <summary>
/// Searches many segments for one or more keywords with thresholds that widen step by step, so that close matches come
/// first and narrow the search for the rest. A segment is scanned instead when its index would cost more. The
/// shortlist ends the same either way, unless the deadline cuts the search short.
/// </summary>
/// <param name="step">How much each round widens the threshold: a little less than the cheapest usual error.</param>
public sealed class WideningSearch(IReadOnlyList<Keyword> keywords, Shortlist shortlist, int step, Deadline deadline)
{
    // The paper's choices are m = 1 and pieces of six phones. Each round adds a piece, down to three phones, because a
    // piece that must match almost exactly is far cheaper to find than a longer one with an error.
    private const int LongestPiece = 6,
        ShortestPiece = 3,
        SmallBranch = 8;

    // A round that may not be the last is a bet, so it gets this share of what a scan would cost.
    private const int BetShare = 5;

    private readonly KeywordSearch[] _searches = [.. keywords.Select(keyword => new KeywordSearch(keyword, shortlist))];

    /// <summary>For text that is in no segment.</summary>
    public void Scan(IEnumerable<Transcript> transcripts)
    {
        foreach (Transcript transcript in transcripts.TakeWhile(_ => deadline.Allows()))
        {
            Array.ForEach(_searches, search => search.Scan(transcript));
        }
    }

    public void Scan(IEnumerable<Segment> segments)
    {
        foreach (Segment segment in segments)
        {
            Scan(segment, _searches);
        }
    }

    /// <param name="segments">The one to search first comes first.</param>
    public void Search(IReadOnlyList<Segment> segments)
    {
        Segment[] largestFirst = [.. segments.OrderByDescending(segment => segment.Shape.Symbols)];
        HashSet<Segment>[] done = [.. _searches.Select(search => Widen(search, largestFirst))];
        foreach (Segment segment in segments)
        {
            Scan(segment, [.. _searches.Where((_, n) => !done[n].Contains(segment))]);
        }
    }

    /// <returns>The segments that were searched to the final threshold.</returns>
    private HashSet<Segment> Widen(KeywordSearch search, Segment[] largestFirst)
    {
        int length = search.Keyword.Length,
            fewest = Math.Max(1, length / LongestPiece),
            most = Math.Max(1, length / ShortestPiece);
        Segment[] open = largestFirst;
        for (
            int round = fewest, searched = -1;
            searched < search.Threshold && open.Length > 0;
            round++, shortlist.Trim()
        )
        {
            searched = Math.Min(search.Threshold, round * step - 1);
            bool isLast = searched == search.Threshold;
            var division = new Division(Math.Min(round, most), Required: 1, SmallBranch);
            // Where the index loses on one segment it loses on those that are no larger, and in every wider round.
            open =
            [
                .. open.TakeWhile(segment =>
                    deadline.Allows()
                    && search.Search(
                        segment,
                        searched,
                        division,
                        segment.ScanWork(length, keywords.Count) / (isLast ? 1 : BetShare)
                    )
                ),
            ];
        }

        return [.. open];
    }

    /// <summary>Each page is read once, however many keywords there are.</summary>
    private void Scan(Segment segment, KeywordSearch[] searches)
    {
        for (int page = 0; searches.Length > 0 && page < segment.TextPages && deadline.Allows(); page++)
        {
            ReadOnlySpan<byte> text = segment.Text(page);
            foreach (KeywordSearch search in searches)
            {
                search.Scan(text, isFirst: page == 0);
            }

            // Only now, since looking a document up may read another page into the same buffer.
            foreach (KeywordSearch search in searches)
            {
                search.Collect(segment, page * Segment.PageSize);
            }
        }
    }
}
