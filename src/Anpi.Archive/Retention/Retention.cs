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
        long room = Math.Min(
            card.AvailableFreeSpace + usedBytes - Reserve(card),
            maxBytes > 0 ? maxBytes : long.MaxValue
        );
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
        List<(Recording Recording, Queue<long> Chunks)> left =
        [
            .. all.Select(recording =>
                    (recording, new Queue<long>(recording.Chunks().SkipLast(recording == radio ? 1 : 0)))
                )
                .Where(entry => entry.Item2.Count > 0),
        ];
        for (
            int chunks = left.Sum(entry => entry.Chunks.Count) + (radio is null ? 0 : 1);
            chunks > KeptChunks && (overLimit > 0 || IsShort());
            chunks--
        )
        {
            (Recording recording, Queue<long> queue) = Oldest(left);
            var file = new FileInfo(recording.ChunkPath(queue.Dequeue()));
            overLimit -= file.Length;
            file.Delete();
            trimmed.Add(recording.Id);
            // The newest folder stays even when empty, so that its number is not given out again.
            if (queue.Count == 0 && left.Remove((recording, queue)) && recording != all[^1] && recording != radio)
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
            long start =
                isGone ? long.MaxValue
                : progress.Kind == RecordingKind.Import ? 0
                : recording.Chunks() is [long first, ..] ? first * Recording.ChunkMs
                : progress.EndMs;
            if (start > progress.StartMs)
            {
                changed = true;
                database.Write(() =>
                {
                    new Messages(database).Remove(progress.Id, 0, start);
                    database.Execute(
                        "UPDATE recordings SET start_ms = $2, end_ms = max(end_ms, $2) WHERE id = $1",
                        progress.Id,
                        start
                    );
                    database.Execute("DELETE FROM recordings WHERE id = $1 AND $2", progress.Id, isGone);
                });
            }
        }

        if (changed)
        {
            new SegmentWriter(data, database).DropDead();
        }
    }

    /// <summary>Radio goes on while files are taken in, so its later chunks are younger than recordings with higher numbers.</summary>
    private static (Recording, Queue<long>) Oldest(List<(Recording Recording, Queue<long> Chunks)> left)
    {
        (Recording, Queue<long>) oldest = left[0];
        long least = long.MaxValue;
        foreach ((Recording recording, Queue<long> chunks) in left.TakeWhile(entry => entry.Recording.Id <= least))
        {
            long place = Math.Max(recording.Id, recording.OriginOf(chunks.Peek())?.After ?? 0);
            (oldest, least) = place <= least ? ((recording, chunks), place) : (oldest, least);
        }

        return oldest;
    }
}
