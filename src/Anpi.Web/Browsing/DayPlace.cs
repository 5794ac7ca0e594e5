using Anpi.Archive;

namespace Anpi.Web;

/// <summary>
/// Where a page begins. A link names only a recording and a time in it, so it still holds when the clock is set, when
/// more arrives, and after a rebuild.
/// </summary>
internal sealed record DayPlace(BroadcastDay Day, StationDay Station, Airing Airing, long StartMs)
{
    public IEnumerable<Airing> Rest => Station.From(Airing, StartMs);

    /// <summary>Where that sound has been removed, the recording's next. Null when it has none.</summary>
    public static DayPlace? Find(BroadcastDay[] days, long recording, long startMs)
    {
        bool Reaches(Airing airing) => airing.Recording.Id == recording && airing.Range.EndMs > startMs;

        IEnumerable<DayPlace> places =
            from day in days
            where day.Airings.Any(Reaches)
            from station in day.Stations
            from airing in station.Airings
            where Reaches(airing)
            select new DayPlace(day, station, airing, startMs);
        return places.MinBy(place => place.Airing.Range.StartMs);
    }
}
