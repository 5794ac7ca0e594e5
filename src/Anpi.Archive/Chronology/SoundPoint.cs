namespace Anpi.Archive;

/// <summary>A moment of one recording.</summary>
public readonly record struct SoundPoint(long Recording, long Ms)
{
    internal long Chunk => Ms / Archive.Recording.ChunkMs;

    internal static SoundPoint AtChunk(long recording, long chunk) => new(recording, chunk * Archive.Recording.ChunkMs);
}
