using Anpi.Archive;

namespace Anpi.Web;

/// <summary>An unbroken stretch of radio, which may have rolled over from one recording into the next.</summary>
/// <param name="GapBefore">The time since the stretch before it; null when no clock spans the two.</param>
internal sealed record Stretch(Moment? Began, TimeSpan Length, TimeSpan? GapBefore);

/// <summary>One station's latest stretches that are still on the card, oldest first.</summary>
/// <param name="Station">Null for radio that was given no name.</param>
internal sealed record Timeline(string? Station, List<Stretch> Stretches)
{
    private const int MaxStations = 10;
    private const int MaxRecordings = 50;

    // A chunk is stamped as it is written, so the two sides of a rollover differ by the time that the card takes.
    private static readonly TimeSpan LeastGap = TimeSpan.FromSeconds(1);

    /// <summary>The stations that were recorded last, in the order of their names.</summary>
    /// <param name="known">Saves opening the recordings that the database knows.</param>
    public static Timeline[] OfStations(DataFolder data, Dictionary<long, Progress> known)
    {
        (RecordingKind? Kind, string? Station) Describe(Recording recording)
        {
            if (known.TryGetValue(recording.Id, out Progress? progress))
            {
                return (progress.Kind, progress.Station);
            }

            Origin? origin = recording.ReadOrigin();
            return (origin?.Kind, origin?.Station);
        }

        return
        [
            .. Enumerable
                .Reverse(Recording.All(data))
                .GroupBy(Describe)
                .Where(newestFirst => newestFirst.Key.Kind == RecordingKind.Radio)
                .Take(MaxStations)
                .Select(same => new Timeline(same.Key.Station, StretchesOf(same.Take(MaxRecordings).Reverse())))
                .OrderBy(timeline => timeline.Station, StringComparer.Ordinal),
        ];
    }

    private static List<Stretch> StretchesOf(IEnumerable<Recording> recordings)
    {
        List<Stretch> stretches = [];
        Moment? previousEnd = null;
        foreach (Recording recording in recordings)
        {
            (long startMs, long endMs) = recording.Extent();
            Moment? ended = recording.MomentAt(Math.Max(startMs, endMs - 1));

            // A clock that was set during the recording dates its beginning too.
            Moment? began = ended is { Verified: true } ? ended.Plus(startMs - endMs) : recording.MomentAt(startMs);
            TimeSpan? gap = Between(previousEnd, began);
            var length = TimeSpan.FromMilliseconds(endMs - startMs);
            if (gap < LeastGap)
            {
                stretches[^1] = Joined(stretches[^1], began!, length);
            }
            else
            {
                stretches.Add(new Stretch(began, length, gap));
            }

            previousEnd = ended;
        }

        return stretches;
    }

    private static Stretch Joined(Stretch earlier, Moment laterBegan, TimeSpan laterLength)
    {
        Moment? began = laterBegan.Verified ? laterBegan.Plus(-(long)earlier.Length.TotalMilliseconds) : earlier.Began;
        return earlier with { Began = began, Length = earlier.Length + laterLength };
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
