namespace Anpi.Index;

/// <summary>
/// Searches many segments with thresholds that widen step by step, so that close matches come first and narrow the
/// search for the rest. A segment is scanned instead as soon as its index has cost as much as a scan would.
/// </summary>
internal static class WideningSearch
{
    // The paper's choices for speed are pieces of six phones and m = 1.
    private static readonly Division Division = new(PieceLength: 6, Required: 1, SmallBranch: 48);

    // An estimate, not yet measured: reading one suffix at random takes as long as scanning this many symbols.
    private const int SymbolsPerSuffix = 100, MinWork = 4000;

    /// <param name="tail">Documents that are in no segment yet.</param>
    /// <param name="step">How much each round widens the threshold.</param>
    public static void Run(Keyword keyword, IReadOnlyList<Segment> segments, IEnumerable<Transcript> tail, Shortlist shortlist, int step, bool exhaustive)
    {
        var search = new KeywordSearch(keyword, shortlist, Division);
        foreach (Transcript transcript in tail)
        {
            search.Scan(transcript);
        }

        List<Segment> open = [.. segments], toScan = [];
        int Limit() => Math.Min(shortlist.Threshold, keyword.MaxThreshold);
        for (int searched = -1; !exhaustive && searched < Limit() && open.Count > 0; shortlist.Best())
        {
            searched = Math.Min(Limit(), searched + step * search.ThresholdUnit);
            foreach (Segment segment in open.ToArray())
            {
                long work = Math.Max(MinWork, segment.Shape.Symbols / SymbolsPerSuffix);
                if (!search.Search(segment, searched, ref work))
                {
                    open.Remove(segment);
                    toScan.Add(segment);
                }
            }
        }

        foreach (Segment segment in exhaustive ? open : toScan)
        {
            search.Scan(segment);
        }
    }
}
