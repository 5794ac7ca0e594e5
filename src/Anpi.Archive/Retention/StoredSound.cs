namespace Anpi.Archive;

/// <summary>A recording with the chunks that it had when it was listed, oldest first. It has at least one.</summary>
internal sealed record StoredSound(Recording Recording, long[] Chunks)
{
    public bool IsRadio =>
        Chunks.Select(Recording.OriginOf).OfType<Origin>().FirstOrDefault()?.Kind == RecordingKind.Radio;

    /// <summary>
    /// The chunk's place in the order of expiry, as a recording's number. Radio goes on while files are taken in, so
    /// its later chunks are younger than recordings with higher numbers.
    /// </summary>
    public long PlaceOf(long chunk) => Math.Max(Recording.Id, Recording.OriginOf(chunk)?.After ?? 0);
}
