namespace Anpi.Archive;

/// <summary>A stretch of time on one clock.</summary>
public sealed record Interval(Moment From, TimeSpan Length)
{
    public Moment To => From.Plus((long)Length.TotalMilliseconds);
}

/// <summary>What the archive has of one station, and what it lacks. All that has no station's name counts as one.</summary>
public sealed class StationCoverage
{
    private readonly List<Interval> _spans = [];
    private readonly List<Interval> _gaps = [];

    /// <param name="airings">At least one, all of the same station.</param>
    public StationCoverage(IReadOnlyList<Airing> airings)
    {
        Airings = airings;
        IEnumerable<IGrouping<string?, Airing>> byClock = airings
            .Where(airing => airing.Clock is not null)
            .GroupBy(airing => airing.Clock);
        foreach (IGrouping<string?, Airing> onOneClock in byClock)
        {
            Follow([.. onOneClock.OrderBy(airing => airing.ClockStartMs)]);
        }
    }

    public IReadOnlyList<Airing> Airings { get; }

    /// <inheritdoc cref="Origin.Station"/>
    public string? Station => Airings[0].Recording.Station;

    /// <summary>For each clock, from its first sound to its last.</summary>
    public IReadOnlyList<Interval> Spans => _spans;

    /// <summary>The times within the spans that were not recorded, or are not searchable yet. Each clock's are oldest first.</summary>
    public IReadOnlyList<Interval> Gaps => _gaps;

    /// <summary>The span on the calendar; null when none of the sound has a date.</summary>
    public Interval? Dated => _spans.Find(span => span.From.Verified);

    /// <summary>No clock reaches from one span to another, so nobody can tell what lies between them.</summary>
    public bool MayHaveOtherGaps => _spans.Count > 1;

    public TimeSpan Length => LengthOf(_ => true);

    public TimeSpan Undated => LengthOf(airing => airing.Began is not { Verified: true });

    /// <summary>In the order in which the archive first had them.</summary>
    public static StationCoverage[] OfEach(IEnumerable<Airing> airings) =>
        [.. airings.GroupBy(airing => airing.Recording.Station).Select(station => new StationCoverage([.. station]))];

    public TimeSpan LengthOf(Func<Airing, bool> counts) =>
        TimeSpan.FromMilliseconds(Airings.Where(counts).Sum(airing => airing.Range.LengthMs));

    /// <param name="airings">By their start. They overlap where two boxes recorded the station.</param>
    private void Follow(Airing[] airings)
    {
        Airing furthest = airings[0];
        foreach (Airing airing in airings)
        {
            long missingMs = airing.ClockStartMs - furthest.ClockEndMs;
            if (missingMs > Airing.SlackMs)
            {
                _gaps.Add(new Interval(furthest.Ended!, TimeSpan.FromMilliseconds(missingMs)));
            }

            if (airing.ClockEndMs > furthest.ClockEndMs)
            {
                furthest = airing;
            }
        }

        long spanMs = furthest.ClockEndMs - airings[0].ClockStartMs;
        _spans.Add(new Interval(airings[0].Began!, TimeSpan.FromMilliseconds(spanMs)));
    }
}
