namespace Anpi.Archive;

/// <summary>
/// Removes the oldest sound, a chunk at a time, before the card fills. It goes by sequence numbers, never by dates,
/// and needs neither the indexer nor a working database.
/// </summary>
/// <param name="maxBytes">A limit on the folder's size; 0 for none but the card's.</param>
public sealed class Retention(DataFolder data, long maxBytes)
{
    // When something else has filled the card, deleting the last half hour would gain nothing and lose the newest news.
    private const int KeptChunks = 6;

    /// <summary>The room that is kept free: for the next chunks, and for building an index segment.</summary>
    public static long Reserve(DriveInfo card) => Math.Clamp(card.TotalSize / 6, 2L << 20, 400L << 20);

    /// <summary>The hours of sound that fit, and that still fit before the oldest begins to go.</summary>
    public static (double InAll, double Left) Hours(DriveInfo card, long usedBytes, long maxBytes)
    {
        const double BytesPerHour = 8.5e6;
        long onCard = card.AvailableFreeSpace + usedBytes - Reserve(card);
        long room = maxBytes > 0 ? Math.Min(onCard, maxBytes) : onCard;
        return (Math.Max(0, room) / BytesPerHour, Math.Max(0, room - usedBytes) / BytesPerHour);
    }

    /// <returns>The recordings that lost sound, and whether there is enough room now.</returns>
    public (HashSet<long> Trimmed, bool HasRoom) MakeRoom()
    {
        var card = new DriveInfo(data.Root);
        long overLimit = maxBytes > 0 ? data.Bytes() - maxBytes : 0;
        bool IsShort() => card.AvailableFreeSpace < Reserve(card);
        if (IsShort())
        {
            File.Delete(data.Database + ".damaged");
        }

        HashSet<long> trimmed = [];
        if (overLimit <= 0 && !IsShort())
        {
            return (trimmed, true);
        }

        Recording[] all = Recording.All(data);
        // The radio's last chunk may be the one being written, however many files were taken in since it began.
        Recording? radio = Recording.NewestRadio(all);
        List<Removable> removable = RemovableChunks(all, radio);
        int chunksLeft = removable.Sum(entry => entry.Chunks.Count) + (radio is null ? 0 : 1);
        while (chunksLeft > KeptChunks && (overLimit > 0 || IsShort()))
        {
            Removable oldest = Oldest(removable);
            Recording recording = oldest.Recording;
            long chunk = oldest.Chunks.Dequeue();
            var file = new FileInfo(recording.ChunkPath(chunk));
            overLimit -= file.Length;
            file.Delete();
            chunksLeft--;
            trimmed.Add(recording.Id);
            if (oldest.Chunks.Count > 0)
            {
                continue;
            }

            removable.Remove(oldest);
            // The newest folder stays even when empty, so that its number is not given out again.
            if (recording != all[^1] && recording != radio)
            {
                Directory.Delete(recording.Folder, recursive: true);
            }
        }

        return (trimmed, !IsShort());
    }

    /// <summary>Drops the index entries of sound that is gone. Sound goes first, because on a full card the database cannot be written.</summary>
    public void Reconcile(Database database, IEnumerable<long> recordings)
    {
        bool changed = false;
        foreach (Progress progress in recordings.Select(id => Progress.Of(database, id)).OfType<Progress>())
        {
            var recording = Recording.Of(data, progress.Id);
            bool isGone = !Directory.Exists(recording.Folder);
            long startMs = isGone ? long.MaxValue : StartOfSound(recording, progress);
            if (startMs > progress.StartMs)
            {
                database.Write(() => DropBefore(database, progress.Id, startMs, isGone));
                changed = true;
            }
        }

        if (changed)
        {
            new SegmentWriter(data, database).DropDead();
        }
    }

    private static long StartOfSound(Recording recording, Progress progress)
    {
        if (progress.Kind == RecordingKind.Import)
        {
            return 0;
        }

        long[] chunks = recording.Chunks();
        return chunks.Length > 0 ? chunks[0] * Recording.ChunkMs : progress.EndMs;
    }

    private static void DropBefore(Database database, long recording, long startMs, bool isGone)
    {
        new Messages(database).RemoveBefore(recording, startMs);
        database.Execute(
            "UPDATE recordings SET start_ms = $2, end_ms = max(end_ms, $2) WHERE id = $1",
            recording,
            startMs
        );
        if (isGone)
        {
            database.Execute("DELETE FROM recordings WHERE id = $1", recording);
        }
    }

    private static List<Removable> RemovableChunks(Recording[] all, Recording? radio)
    {
        List<Removable> removable = [];
        foreach (Recording recording in all)
        {
            int kept = recording == radio ? 1 : 0;
            var chunks = new Queue<long>(recording.Chunks().SkipLast(kept));
            if (chunks.Count > 0)
            {
                removable.Add(new Removable(recording, chunks));
            }
        }

        return removable;
    }

    /// <summary>Radio goes on while files are taken in, so its later chunks are younger than recordings with higher numbers.</summary>
    private static Removable Oldest(List<Removable> removable)
    {
        Removable oldest = removable[0];
        long oldestPlace = long.MaxValue;
        foreach (Removable entry in removable)
        {
            if (entry.Recording.Id > oldestPlace)
            {
                break;
            }

            Origin? origin = entry.Recording.OriginOf(entry.Chunks.Peek());
            long place = Math.Max(entry.Recording.Id, origin?.After ?? 0);
            if (place <= oldestPlace)
            {
                oldest = entry;
                oldestPlace = place;
            }
        }

        return oldest;
    }

    /// <summary>A recording's chunks that may be deleted, oldest first.</summary>
    private sealed record Removable(Recording Recording, Queue<long> Chunks);
}
