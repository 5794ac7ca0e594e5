using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>
/// Picks the messages whose best phones are nearest to a question. A small archive is scanned whole. In a large one only
/// the names are, and the rest is searched through the suffix arrays, no more widely than a match can be told from chance.
/// For one thread.
/// </summary>
internal sealed class FirstPass(DataFolder data, Database database, long cacheBytes)
{
    // Below this many hours everything that aligns at all is a candidate.
    private const double SmallHours = 4;
    private const double SmallFloorNats = -15;

    private const double CostPerNat = 4;

    // Outside the names of a large archive, the threshold lets through at most about this many matches by chance.
    private const double ChanceMatches = 30;

    // This covers the doubts of a spoken question. The cheapest error in a typed one, a near vowel, costs over 3.
    private const double PieceNats = 2.5;

    private readonly SegmentReader _segments = new(data, database, cacheBytes);
    private readonly Messages _messages = new(database);

    /// <summary>Above <see cref="SmallHours"/>, a candidate reaches this length-corrected score, by its cost in nats.</summary>
    public double MinScore { get; init; } = 0.62;

    /// <summary>There it also lies within this of the best one. The verdict gives nothing further behind a chance.</summary>
    public double BeamNats { get; init; } = 15;

    /// <summary>A text of up to this many pages is scanned whole: 8 MB, which is about 80 hours of unbroken speech.</summary>
    public int ScannedPages { get; init; } = 2048;

    /// <summary>A larger one may cost a question this many reads at random, which is 10 MB. Most take a quarter of it.</summary>
    public int RandomReads { get; init; } = 2500;

    /// <summary>To be called within a <see cref="Database.Read"/>. It may name messages that have been deleted.</summary>
    public Candidate[] Run(
        PosteriorMatcher[] matchers,
        double hours,
        int size,
        bool exhaustive,
        Deadline deadline,
        IdRange? within = null
    )
    {
        if (matchers.Length == 0)
        {
            return [];
        }

        matchers = Array.ConvertAll(matchers, matcher => matcher.ForBestPhones);
        bool isSmall = hours < SmallHours;
        double reachNats = matchers.Max(matcher => ReachNats(matcher, isSmall));
        double costPerNat = Math.Min(CostPerNat, (Keyword.Never - 1) / reachNats);
        int maxCost = (int)(reachNats * costPerNat);
        int beamCost = isSmall ? Keyword.Never : (int)(BeamNats * costPerNat);

        var shortlist = new Shortlist(size, maxCost, beamCost, _messages.Exists);
        var keywords = new Keywords(matchers, costPerNat);
        return _segments.Use(within ?? IdRange.All, text =>
        {
            var search = new TextSearch(keywords.All, shortlist, deadline);
            search.Scan(text.Tail);
            Search(text.Segments, search, keywords, exhaustive);
            search.Scan(text.Unindexed);
            return shortlist.Best();
        });
    }

    /// <inheritdoc cref="SegmentReader.ReportDamage"/>
    public void ReportDamage() => _segments.ReportDamage();

    private void Search(Segment[] segments, TextSearch search, Keywords keywords, bool exhaustive)
    {
        long pages = segments.Sum(segment => (long)segment.Shape.TextPages);
        if (pages <= ScannedPages)
        {
            search.ScanText(segments);
            return;
        }

        search.ScanNames(segments);
        Division[] divisions = Divide(keywords, segments, symbols: pages * Page.Content);
        if (exhaustive)
        {
            search.ScanText(segments, divisions, IndexedText.Morae);
        }
        else
        {
            search.Search(segments, divisions, IndexedText.Morae);
        }
    }

    /// <summary>A score is a log likelihood ratio against chance, so chance reaches it at no more than one place in e^score.</summary>
    private Division[] Divide(Keywords keywords, Segment[] segments, long symbols)
    {
        double leastScore = Math.Log(symbols / ChanceMatches);
        var divider = new KeywordDivider(segments, IndexedText.Morae, RandomReads / keywords.All.Length);
        Division DivisionOf(PosteriorMatcher matcher, Keyword keyword) =>
            divider.Divide(keyword, keywords.CostOf(matcher.BestScore - leastScore), keywords.CostOf(PieceNats));

        return [.. keywords.Matchers.Zip(keywords.All, DivisionOf)];
    }

    /// <summary>How far below a perfect match a candidate may lie.</summary>
    private double ReachNats(PosteriorMatcher matcher, bool isSmall) =>
        isSmall ? matcher.BestScore - SmallFloorNats : LengthCorrection.Threshold(MinScore, matcher.KeySlots.Length);

    /// <summary>A question's readings, with costs that fit a byte.</summary>
    private sealed record Keywords(PosteriorMatcher[] Matchers, double CostPerNat)
    {
        public Keyword[] All { get; } = [.. Matchers.Select(matcher => matcher.ToKeyword(CostPerNat))];

        public int CostOf(double nats) => (int)Math.Clamp(nats * CostPerNat, 0, Keyword.Never - 1);
    }
}
