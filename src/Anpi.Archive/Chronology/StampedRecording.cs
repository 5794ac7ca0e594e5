namespace Anpi.Archive;

/// <summary>A recording, on the card or on a stick, with what its chunks say of when they began. Each is read once.</summary>
/// <param name="chunks">Oldest first. An import has none.</param>
/// <param name="home">Null for the box's own.</param>
internal sealed class StampedRecording(long id, long[] chunks, Home? home, Func<long, Origin?> read)
{
    private readonly Dictionary<long, Origin> _origins = [];

    public long Id => id;

    public long[] Chunks => chunks;

    public Home? Home => home;

    /// <summary>That of the first chunk that can be read.</summary>
    public Origin? Origin => field ??= chunks.Select(OriginOf).FirstOrDefault(origin => origin is not null);

    /// <summary>The stamp of its first chunk; null for a file.</summary>
    public Moment? Began => Origin?.Began;

    /// <summary>The stamps of its first and last chunks. The very last may have no header yet.</summary>
    public IEnumerable<Moment> OuterStamps =>
        Began is null ? [] : chunks.TakeLast(2).Select(chunk => OriginOf(chunk)?.Began).Prepend(Began).OfType<Moment>();

    public Moment? LastVerified => OuterStamps.LastOrDefault(stamp => stamp.Verified);

    public static StampedRecording Of(Recording recording, long[] chunks) =>
        new(recording.Id, chunks, Arrival.Of(recording)?.Home, recording.OriginOf);

    public Origin? OriginOf(long chunk)
    {
        if (!_origins.TryGetValue(chunk, out Origin? origin) && read(chunk) is { } found)
        {
            origin = _origins[chunk] = found;
        }

        return origin;
    }

    /// <summary>A chunk that is not there is timed from the first.</summary>
    public Moment? StampOf(long chunk) =>
        Began is null ? null : OriginOf(chunk)?.Began ?? Began.Plus((chunk - chunks[0]) * Recording.ChunkMs);

    /// <summary>The chunk that was being recorded at an uptime after its beginning, or else its last.</summary>
    public long ChunkAt(long uptimeMs) =>
        Math.Min(chunks[^1], chunks[0] + (uptimeMs - Began!.UptimeMs) / Recording.ChunkMs);

    /// <summary>
    /// A chunk's place in the box's sequence, as a recording's number. Radio goes on while files are taken in, so its
    /// later chunks are younger than recordings with higher numbers.
    /// </summary>
    public long PlaceOf(long chunk) => Math.Max(id, OriginOf(chunk)?.After ?? 0);
}
