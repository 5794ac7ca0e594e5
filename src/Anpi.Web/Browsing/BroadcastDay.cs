using Anpi.Archive;

namespace Anpi.Web;

/// <summary>
/// What is offered as one day: a day in Japan, or 24 hours of one boot's uptime, or a few recordings that no clock timed.
/// </summary>
/// <param name="Airings">In the order of broadcast, where that is known.</param>
internal sealed record BroadcastDay(Airing[] Airings)
{
    private const int UntimedInOne = 24;

    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>Null when no clock timed it.</summary>
    public Moment? Began => Airings[0].Began;

    public StationDay[] Stations => field ??= [.. StationCoverage.OfEach(Airings).SelectMany(StationDay.Of)];

    /// <summary>This boot's undated days, then the dated ones, each newest first. The rest follow, the last to arrive first.</summary>
    public static BroadcastDay[] All(IEnumerable<Airing> airings, Moment now)
    {
        Airing[] audible = [.. airings.Where(airing => airing.Recording.Kind != RecordingKind.Import)];
        IEnumerable<Airing[]> untimed = audible.Where(airing => airing.Clock is null).Chunk(UntimedInOne);
        IEnumerable<Airing[]> timed = audible
            .Where(airing => airing.Clock is not null)
            .SelectMany(airing => airing.CutAtEach(Day))
            .GroupBy(piece => (piece.Clock, piece.NumberOf(Day)))
            .Select(day => day.OrderBy(piece => piece.ClockStartMs).ToArray());
        return
        [
            .. timed.Concat(untimed).Select(day => new BroadcastDay(day)).OrderByDescending(day => day.Recency(now)),
        ];
    }

    private (bool IsOfThisBoot, bool IsDated, long Arrival, long ClockMs) Recency(Moment now)
    {
        bool isDated = Began is { Verified: true };
        bool isOfThisBoot = !isDated && Began?.Boot == now.Boot;
        long arrival = isDated || isOfThisBoot ? 0 : Airings[0].Recording.Id;
        return (isOfThisBoot, isDated, arrival, Airings[0].ClockStartMs);
    }
}
