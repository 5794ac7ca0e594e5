using Anpi.Archive;

namespace Anpi.Web;

/// <summary>An unbroken stretch of radio.</summary>
/// <param name="GapBefore">The time since the stretch before it; null when no clock spans the two.</param>
internal sealed record Stretch(long Recording, Moment? Began, TimeSpan Length, TimeSpan? GapBefore);

internal static class Timeline
{
    private const int MaxStretches = 50;

    /// <summary>The latest stretches that are still on the card, oldest first.</summary>
    public static List<Stretch> Of(DataFolder data)
    {
        List<Stretch> stretches = [];
        Moment? previousEnd = null;
        foreach (Recording recording in LatestRadioRecordings(data))
        {
            (long startMs, long endMs) = recording.Extent();
            Moment? ended = recording.MomentAt(Math.Max(startMs, endMs - 1));

            // A clock that was set during the recording dates its beginning too.
            Moment? began = ended is { Verified: true } ? ended.Plus(startMs - endMs) : recording.MomentAt(startMs);
            TimeSpan? gap = Between(previousEnd, began);
            if (gap < TimeSpan.Zero)
            {
                gap = TimeSpan.Zero;
            }

            stretches.Add(new Stretch(recording.Id, began, TimeSpan.FromMilliseconds(endMs - startMs), gap));
            previousEnd = ended;
        }

        return stretches;
    }

    private static IEnumerable<Recording> LatestRadioRecordings(DataFolder data)
    {
        IEnumerable<Recording> newestFirst = Enumerable.Reverse(Recording.All(data));
        IEnumerable<Recording> radio = newestFirst.Where(recording =>
            recording.ReadOrigin()?.Kind == RecordingKind.Radio
        );
        return radio.Take(MaxStretches).Reverse();
    }

    private static TimeSpan? Between(Moment? earlier, Moment? later)
    {
        if (earlier is null || later is null)
        {
            return null;
        }

        if (earlier.Boot == later.Boot)
        {
            return TimeSpan.FromMilliseconds(later.UptimeMs - earlier.UptimeMs);
        }

        return earlier.Verified && later.Verified ? later.Utc - earlier.Utc : null;
    }
}
