using Anpi.Archive;

namespace Anpi.Web;

/// <summary>An unbroken stretch of radio.</summary>
/// <param name="GapBefore">Since the stretch before it; null when no clock spans the two.</param>
internal sealed record Stretch(long Recording, Moment? Began, TimeSpan Length, TimeSpan? GapBefore);

internal static class Timeline
{
    private const int MaxStretches = 50;

    /// <summary>The latest stretches that are still on the card, oldest first.</summary>
    public static List<Stretch> Of(DataFolder data)
    {
        List<Stretch> stretches = [];
        Moment? lastEnd = null;
        foreach (
            Recording recording in Enumerable
                .Reverse(Recording.All(data))
                .Where(recording => recording.ReadOrigin()?.Kind == RecordingKind.Radio)
                .Take(MaxStretches)
                .Reverse()
        )
        {
            (long start, long end) = recording.Extent();
            // A clock that was set during the recording dates its beginning too.
            Moment? ended = recording.MomentAt(Math.Max(start, end - 1)),
                began = ended is { Verified: true } ? ended.Plus(start - end) : recording.MomentAt(start);
            TimeSpan? gap =
                began is null || lastEnd is null ? null
                : began.Boot == lastEnd.Boot ? TimeSpan.FromMilliseconds(began.UptimeMs - lastEnd.UptimeMs)
                : began.Verified && lastEnd.Verified ? began.Utc - lastEnd.Utc
                : null;
            stretches.Add(
                new Stretch(
                    recording.Id,
                    began,
                    TimeSpan.FromMilliseconds(end - start),
                    gap < TimeSpan.Zero ? TimeSpan.Zero : gap
                )
            );
            lastEnd = ended;
        }

        return stretches;
    }
}
