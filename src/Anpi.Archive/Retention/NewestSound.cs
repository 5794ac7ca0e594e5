namespace Anpi.Archive;

/// <summary>
/// Finds the chunks that hold the newest sound. It counts their time, because a radio that keeps restarting makes many
/// chunks with almost nothing in them.
/// </summary>
internal static class NewestSound
{
    /// <param name="all">By number. Each has a chunk.</param>
    public static HashSet<SoundPoint> Chunks(
        DataFolder data,
        StampedRecording[] all,
        BroadcastOrder order,
        long wantedMs
    )
    {
        HashSet<SoundPoint> lastChunks = [.. all.Select(LastChunkOf)];
        HashSet<SoundPoint> newest = [];
        long foundMs = 0;
        foreach (SoundPoint chunk in order.NewestFirst(all))
        {
            newest.Add(chunk);
            foundMs += lastChunks.Contains(chunk) ? LengthMs(data, chunk) : Recording.ChunkMs;
            if (foundMs >= wantedMs)
            {
                break;
            }
        }

        // Each radio's last chunk may be the one being written, however much was taken in since it began.
        IEnumerable<StampedRecording> live = Enumerable
            .Reverse(all)
            .Where(recording => recording.Origin?.Kind == RecordingKind.Radio)
            .DistinctBy(recording => (recording.Origin!.Source, recording.Origin.Station));
        newest.UnionWith(live.Select(LastChunkOf));
        return newest;
    }

    private static SoundPoint LastChunkOf(StampedRecording recording) =>
        SoundPoint.AtChunk(recording.Id, recording.Chunks[^1]);

    /// <summary>A chunk that cannot be read counts as empty.</summary>
    private static long LengthMs(DataFolder data, SoundPoint chunk) =>
        Math.Clamp(Recording.Of(data, chunk.Recording).EndOf(chunk.Chunk) - chunk.Ms, 0, Recording.ChunkMs);
}
