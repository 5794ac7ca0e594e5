using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>Picks the messages whose best phones are nearest to a question. For one thread.</summary>
internal sealed class FirstPass(DataFolder data, Database database, long cacheBytes)
{
    // Below this many hours everything that aligns at all is a candidate.
    private const double SmallHours = 4;
    private const double SmallFloorNats = -15;

    private const double CostPerNat = 4;

    // The search widens by this much at a time. Nearly every error costs more than one step.
    private const double StepNats = 4;

    private readonly SegmentReader _segments = new(data, database, cacheBytes);
    private readonly Messages _messages = new(database);

    /// <summary>Above <see cref="SmallHours"/>, a candidate reaches this length-corrected score, by its cost in nats.</summary>
    public double MinScore { get; init; } = 0.62;

    /// <summary>There it also lies within this of the best one. The verdict gives nothing further behind a chance.</summary>
    public double BeamNats { get; init; } = 15;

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

        bool isSmall = hours < SmallHours;
        double reachNats = matchers.Max(matcher => ReachNats(matcher, isSmall));
        double costPerNat = Math.Min(CostPerNat, (Keyword.Never - 1) / reachNats);
        int maxCost = (int)(reachNats * costPerNat);
        int beamCost = isSmall ? Keyword.Never : (int)(BeamNats * costPerNat);
        int stepCost = (int)Math.Ceiling(StepNats * costPerNat);

        var shortlist = new Shortlist(size, maxCost, beamCost, _messages.Exists);
        Keyword[] keywords = [.. matchers.Select(matcher => matcher.ToKeyword(costPerNat))];
        var search = new WideningSearch(keywords, shortlist, stepCost, deadline);
        return _segments.Use(
            (segments, unindexed) =>
            {
                search.Scan(unindexed);
                if (exhaustive)
                {
                    search.Scan(segments);
                }
                else
                {
                    search.Search(segments);
                }

                return shortlist.Best();
            },
            within
        );
    }

    /// <inheritdoc cref="SegmentReader.ReportDamage"/>
    public void ReportDamage() => _segments.ReportDamage();

    /// <summary>How far below a perfect match a candidate may lie.</summary>
    private double ReachNats(PosteriorMatcher matcher, bool isSmall) =>
        isSmall ? matcher.BestScore - SmallFloorNats : LengthCorrection.Threshold(MinScore, matcher.KeySlots.Length);
}
