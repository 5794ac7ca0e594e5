using Anpi.Archive;
using Anpi.Index;

namespace Anpi.Search;

/// <summary>Picks the messages whose best phones are nearest to a question. For one thread.</summary>
public sealed class FirstPass(DataFolder data, Database database, long cacheBytes)
{
    // Below this many hours everything that aligns at all is a candidate.
    private const double SmallHours = 4,
        SmallFloorNats = -15;

    // Nearly every error costs more than a step.
    private const double CostPerNat = 4,
        StepNats = 4;

    private readonly SegmentReader _segments = new(data, database, cacheBytes);
    private readonly Messages _messages = new(database);

    /// <summary>Above <see cref="SmallHours"/>, a candidate reaches this length-corrected score, by its cost in nats.</summary>
    public double MinScore { get; init; } = 0.62;

    /// <summary>There it also lies within this of the best one. The verdict gives nothing further behind a chance.</summary>
    public double BeamNats { get; init; } = 15;

    /// <summary>To be called within a <see cref="Database.Read"/>. It may name messages that have been deleted.</summary>
    public Candidate[] Run(PosteriorMatcher[] matchers, double hours, int size, bool exhaustive, Deadline deadline)
    {
        if (matchers.Length == 0)
        {
            return [];
        }

        bool small = hours < SmallHours;
        double reach = matchers.Max(matcher =>
            small ? matcher.BestScore - SmallFloorNats : LengthCorrection.Threshold(MinScore, matcher.KeySlots.Length)
        );
        double costPerNat = Math.Min(CostPerNat, (Keyword.Never - 1) / reach);
        var shortlist = new Shortlist(
            size,
            (int)(reach * costPerNat),
            small ? Keyword.Never : (int)(BeamNats * costPerNat),
            _messages.Exists
        );
        var search = new WideningSearch(
            [.. matchers.Select(matcher => matcher.ToKeyword(costPerNat))],
            shortlist,
            (int)Math.Ceiling(StepNats * costPerNat),
            deadline
        );
        return _segments.Use(
            (segments, rest) =>
            {
                search.Scan(rest);
                (exhaustive ? search.Scan : (Action<IReadOnlyList<Segment>>)search.Search)(segments);
                return shortlist.Best();
            }
        );
    }

    /// <inheritdoc cref="SegmentReader.ReportDamage"/>
    public void ReportDamage() => _segments.ReportDamage();
}
