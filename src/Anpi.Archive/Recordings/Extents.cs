namespace Anpi.Archive;

/// <summary>The stretches that recordings have on the card. A folder is listed again only when it has changed. For one thread.</summary>
public sealed class Extents
{
    // This is 16 kbit/s.
    private const int BytesPerMs = 2;

    private readonly Dictionary<long, Listing> _listings = [];

    /// <summary>How often a folder has been listed.</summary>
    internal int Listed { get; private set; }

    /// <summary>Reads the last chunk.</summary>
    internal TimeRange Measure(Recording recording)
    {
        Listing listing = ListingOf(recording);
        return listing.LastChunk is long last
            ? listing.Estimate with
            {
                EndMs = recording.EndOf(last),
            }
            : listing.Estimate;
    }

    /// <summary>Judges the last chunk by its size, so it may be out by some minutes.</summary>
    internal TimeRange Estimate(Recording recording) => ListingOf(recording).Estimate;

    internal void KeepOnly(IEnumerable<Recording> recordings)
    {
        long[] others = [.. _listings.Keys.Except(recordings.Select(recording => recording.Id))];
        foreach (long id in others)
        {
            _listings.Remove(id);
        }
    }

    private static Listing List(Recording recording, DateTime changed)
    {
        if (File.Exists(recording.TranscriptPath))
        {
            // An import has no sound, so it is as long as its lines together.
            long linesMs = StoredTranscript.Read(recording.TranscriptPath).Sum(line => line.DurationMs);
            return new Listing(changed, new TimeRange(0, linesMs), LastChunk: null);
        }

        long[] chunks = recording.Chunks();
        if (chunks.Length == 0)
        {
            return new Listing(changed, new TimeRange(0, 0), LastChunk: null);
        }

        var last = new FileInfo(recording.ChunkPath(chunks[^1]));
        long lastMs = last.Exists ? Math.Min(Recording.ChunkMs, last.Length / BytesPerMs) : 0;
        var estimate = new TimeRange(chunks[0] * Recording.ChunkMs, chunks[^1] * Recording.ChunkMs + lastMs);
        return new Listing(changed, estimate, chunks[^1]);
    }

    /// <summary>Two changes can share one tick of the kernel's clock, so the folder's time alone could miss a chunk.</summary>
    private static bool HasGrown(Recording recording, Listing listing) =>
        File.Exists(recording.ChunkPath(listing.LastChunk + 1 ?? 0));

    private Listing ListingOf(Recording recording)
    {
        DateTime changed = Directory.GetLastWriteTimeUtc(recording.Folder);
        Listing? known = _listings.GetValueOrDefault(recording.Id);
        if (known is not null && known.Changed == changed && !HasGrown(recording, known))
        {
            return known;
        }

        Listing listing = List(recording, changed);
        _listings[recording.Id] = listing;
        Listed++;
        return listing;
    }

    private sealed record Listing(DateTime Changed, TimeRange Estimate, long? LastChunk);
}
