namespace Anpi.Archive;

/// <summary>Puts an archive's sound in the order of broadcast. A folder is read again only when it has changed. For one thread.</summary>
public sealed class Chronology(DataFolder data)
{
    private Dictionary<long, Listing> _listings = [];

    public DataFolder Data => data;

    /// <summary>Items at the same point keep their order.</summary>
    public IEnumerable<T> NewestFirst<T>(IReadOnlyCollection<T> items, Func<T, SoundPoint> pointOf)
    {
        if (items.DistinctBy(item => pointOf(item).Recording).Count() <= 1)
        {
            return items.OrderByDescending(item => pointOf(item).Ms);
        }

        var order = new BroadcastOrder(Recordings());
        return items.OrderByDescending(item => order.RankOf(pointOf(item)));
    }

    /// <summary>The recordings as they are now, by number. One that cannot be listed has no chunks.</summary>
    internal StampedRecording[] Recordings()
    {
        _listings = Recording.All(data).ToDictionary(recording => recording.Id, ListingOf);
        return [.. _listings.Values.Select(listing => listing.Recording)];
    }

    private static long[] TryList(Recording recording)
    {
        try
        {
            return recording.Chunks();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private Listing ListingOf(Recording recording)
    {
        DateTime changed = Directory.GetLastWriteTimeUtc(recording.Folder);
        return _listings.GetValueOrDefault(recording.Id) is { } known && known.Changed == changed
            ? known
            : new Listing(changed, StampedRecording.Of(recording, TryList(recording)));
    }

    private sealed record Listing(DateTime Changed, StampedRecording Recording);
}
