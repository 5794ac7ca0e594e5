using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>Answers questions over one archive: the suffix arrays pick candidates, and the judge ranks them. For one thread.</summary>
internal sealed class Searcher(DataFolder data, Database database, Judge judge, long cacheBytes = Searcher.DefaultCacheBytes)
{
    public const long DefaultCacheBytes = 48 << 20;
    public const int MaxHits = 1000;

    private const int Candidates = 100;
    private const double CostPerNat = 4;

    // Below this many hours everything that aligns at all is a candidate. Above, a match must stand out from chance
    // (which reaches the log of the number of phones) and lie within the beam of the best one.
    private const double SmallHours = 4, PhonesPerHour = 50_000, BelowChanceNats = 15, BeamNats = 20;

    private readonly Segments _segments = new(database, cacheBytes);
    private readonly Messages _messages = new(database);

    /// <param name="wanted">At least this many hits are returned when there are that many candidates.</param>
    public Answer Search(Question question, int wanted = 0, bool exhaustive = false) => database.Read(() =>
    {
        var coverage = Coverage.Of(data, database);
        double hours = coverage.SearchableSeconds / 3600;
        PosteriorMatcher[] matchers = judge.Matchers(question);
        List<Hit> hits = judge.Rank(question, [.. FirstPass(matchers, hours, wanted, exhaustive).Select(message => Match.Best(message, matchers)).OfType<Match>()], hours);
        return new Answer(hits.Count == 0 ? Verdict.None : hits[0].Verdict, hits, coverage);
    });

    public Message[] FirstPass(PosteriorMatcher[] matchers, double hours, int wanted = 0, bool exhaustive = false)
    {
        bool small = hours < SmallHours;
        double floor = small ? -15 : Math.Log(hours * PhonesPerHour) - BelowChanceNats;
        double reach = Math.Max(BeamNats / 2, matchers.Select(matcher => matcher.BestScore).DefaultIfEmpty().Max() - floor);
        double costPerNat = Math.Min(CostPerNat, (Keyword.Never - 1) / reach);
        var shortlist = new Shortlist(Math.Max(Candidates, wanted), (int)(reach * costPerNat), small ? Keyword.Never : (int)(BeamNats * costPerNat));
        (IReadOnlyList<Segment> segments, IEnumerable<Transcript> tail) = _segments.Current();
        foreach (PosteriorMatcher matcher in matchers)
        {
            WideningSearch.Run(matcher.ToKeyword(costPerNat), segments, tail, shortlist, step: (int)Math.Ceiling(4 * costPerNat), exhaustive);
        }

        // A segment still names the messages that were deleted after it was built.
        return [.. shortlist.Best().Select(candidate => _messages.Find(candidate.Id)).OfType<Message>()];
    }
}
