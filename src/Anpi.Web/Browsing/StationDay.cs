using Anpi.Archive;

namespace Anpi.Web;

/// <summary>One station's day, to be read through in order.</summary>
/// <param name="IsSpare">It holds further recordings of times that the station's first already has.</param>
internal sealed record StationDay(StationCoverage Coverage, bool IsSpare)
{
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    public IReadOnlyList<Airing> Airings => Coverage.Airings;

    /// <summary>The first sound of each hour. A recording that no clock timed has hours of its own.</summary>
    public IEnumerable<Airing> Hours =>
        Airings
            .SelectMany(airing => airing.CutAtEach(Hour))
            .DistinctBy(piece => (piece.Clock ?? $"{piece.Recording.Id}", piece.NumberOf(Hour)));

    /// <summary>
    /// Where two boxes recorded the same time, the day has it once. The other recording is kept as a spare, since it may
    /// be the clearer one, or of another station that has no name either.
    /// </summary>
    /// <param name="station">Its airings of one day, in order.</param>
    public static IEnumerable<StationDay> Of(StationCoverage station)
    {
        List<Airing> first = [];
        List<Airing> spare = [];
        foreach (Airing airing in station.Airings)
        {
            long cutMs = airing.Range.StartMs + RepeatedMs(airing, first.LastOrDefault());
            AddUnlessEmpty(spare, airing.Between(airing.Range.StartMs, cutMs));
            AddUnlessEmpty(first, airing.From(cutMs));
        }

        yield return new StationDay(new StationCoverage(first), IsSpare: false);
        if (spare.Count > 0)
        {
            yield return new StationDay(new StationCoverage(spare), IsSpare: true);
        }
    }

    /// <summary>What is left of the day from a place in one of its airings.</summary>
    public IEnumerable<Airing> From(Airing airing, long startMs) =>
        Airings.SkipWhile(earlier => earlier != airing).Skip(1).Prepend(airing.From(startMs));

    /// <summary>How much of its beginning the day has already. Two clocks differ a little, so the seam overlaps.</summary>
    private static long RepeatedMs(Airing airing, Airing? before)
    {
        if (before is null || airing.Clock is null)
        {
            return 0;
        }

        long overlapMs = before.ClockEndMs - airing.ClockStartMs;
        return overlapMs >= airing.Range.LengthMs ? airing.Range.LengthMs : Math.Max(0, overlapMs - Airing.SlackMs);
    }

    private static void AddUnlessEmpty(List<Airing> airings, Airing airing)
    {
        if (airing.Range.LengthMs > 0)
        {
            airings.Add(airing);
        }
    }
}
