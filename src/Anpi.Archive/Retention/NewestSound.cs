namespace Anpi.Archive;

/// <summary>
/// Finds the chunks that hold the newest sound. It counts their time, because a radio that keeps restarting makes many
/// chunks with almost nothing in them.
/// </summary>
internal static class NewestSound
{
    /// <param name="all">Oldest first.</param>
    public static HashSet<(long Recording, long Chunk)> Chunks(List<StoredSound> all, long wantedMs)
    {
        HashSet<(long, long)> newest = [];
        long foundMs = 0;
        foreach ((StoredSound sound, long chunk) in NewestFirst(all))
        {
            newest.Add((sound.Recording.Id, chunk));
            foundMs += LengthMs(sound, chunk);
            if (foundMs >= wantedMs)
            {
                break;
            }
        }

        // The radio's last chunk may be the one being written, however many files were taken in since it began.
        if (all.FindLast(sound => sound.IsRadio) is { } radio)
        {
            newest.Add((radio.Recording.Id, radio.Chunks[^1]));
        }

        return newest;
    }

    /// <summary>Only a recording's last chunk can be short. One that cannot be read counts as empty.</summary>
    private static long LengthMs(StoredSound sound, long chunk)
    {
        if (chunk != sound.Chunks[^1])
        {
            return Recording.ChunkMs;
        }

        long afterStartMs = sound.Recording.Extent().EndMs - chunk * Recording.ChunkMs;
        return Math.Clamp(afterStartMs, 0, Recording.ChunkMs);
    }

    /// <summary>A file takes its turn among the chunks of the radio that was being recorded when it came.</summary>
    private static IEnumerable<(StoredSound, long)> NewestFirst(List<StoredSound> all)
    {
        Queue<(StoredSound Sound, long Chunk)> ofFiles = new();
        foreach (StoredSound sound in Enumerable.Reverse(all))
        {
            bool isRadio = sound.IsRadio;
            foreach (long chunk in Enumerable.Reverse(sound.Chunks))
            {
                if (!isRadio)
                {
                    ofFiles.Enqueue((sound, chunk));
                    continue;
                }

                while (ofFiles.Count > 0 && ofFiles.Peek().Sound.Recording.Id > sound.PlaceOf(chunk))
                {
                    yield return ofFiles.Dequeue();
                }

                yield return (sound, chunk);
            }
        }

        while (ofFiles.Count > 0)
        {
            yield return ofFiles.Dequeue();
        }
    }
}
