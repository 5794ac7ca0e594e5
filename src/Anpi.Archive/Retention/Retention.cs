using Anpi.Files;

namespace Anpi.Archive;

/// <summary>
/// Removes the oldest sound, a chunk at a time, before the card fills. It goes by the <see cref="BroadcastOrder"/>,
/// and needs neither the indexer nor a working database. For one thread.
/// </summary>
/// <param name="maxBytes">A limit on the folder's size; 0 for none but the card's.</param>
public sealed class Retention(DataFolder data, long maxBytes)
{
    private readonly Dictionary<long, long> _lastRemoved = [];
    private readonly List<string> _obstacles = [];

    public Func<string, Card> CardOf { get; init; } = Card.Of;

    /// <summary>Whether a recording is still being written. With several stations, that need not be the newest.</summary>
    public Func<Recording, bool> IsOpen { get; init; } = _ => false;

    /// <summary>When something else has filled the card, deleting the last half hour would gain nothing and lose the newest news.</summary>
    internal long KeptMs { get; init; } = 30 * 60_000;

    /// <summary>The room that is kept free: for the next chunks, and for building an index segment.</summary>
    public static long Reserve(long cardBytes) => Math.Clamp(cardBytes / 6, 2L << 20, 400L << 20);

    /// <summary>The hours of sound that fit, and that still fit before the oldest begins to go.</summary>
    public static (double InAll, double Left) Hours(DriveInfo card, long usedBytes, long maxBytes)
    {
        const double BytesPerHour = 8.5e6;
        long onCard = card.AvailableFreeSpace + usedBytes - Reserve(card.TotalSize);
        long room = maxBytes > 0 ? Math.Min(onCard, maxBytes) : onCard;
        return (Math.Max(0, room) / BytesPerHour, Math.Max(0, room - usedBytes) / BytesPerHour);
    }

    /// <summary>Whatever cannot be read or removed is passed over, and tried again the next time.</summary>
    public Clearance MakeRoom()
    {
        _obstacles.Clear();
        Attempt(() => Intake.Sweep(data));
        if (IsShort())
        {
            Attempt(() => File.Delete(data.Database + ".damaged"));
        }

        long overLimit = maxBytes > 0 ? data.Bytes() - maxBytes : 0;
        HashSet<long> trimmed = overLimit > 0 || IsShort() ? RemoveOldest(overLimit) : [];
        return new Clearance(trimmed, HasRoom: !IsShort(), [.. _obstacles]);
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
                database.Write(() => DropBefore(database, recording, startMs, isGone));
                changed = true;
            }
        }

        if (changed)
        {
            new SegmentWriter(data, database).DropDead();
        }
    }

    /// <summary>The chunks that may be removed, in the order in which they go.</summary>
    /// <param name="stored">By number. Each has a chunk.</param>
    internal IEnumerable<SoundPoint> Expiring(StampedRecording[] stored, BroadcastOrder order)
    {
        HashSet<SoundPoint> kept = NewestSound.Chunks(data, stored, order, KeptMs);
        foreach (StampedRecording open in stored.Where(recording => IsOpen(Recording.Of(data, recording.Id))))
        {
            kept.UnionWith(NewestSound.Chunks(data, [open], order, KeptMs));
        }

        return order.OldestFirst(stored).Where(chunk => !kept.Contains(chunk));
    }

    /// <returns>The bytes freed; null when the chunk could not be removed.</returns>
    internal long? TryRemove(SoundPoint chunk)
    {
        var recording = Recording.Of(data, chunk.Recording);
        var file = new FileInfo(recording.ChunkPath(chunk.Chunk));
        long bytes = file.Exists ? file.Length : 0;
        if (!Attempt(file.Delete))
        {
            return null;
        }

        _lastRemoved[recording.Id] = Math.Max(chunk.Chunk, _lastRemoved.GetValueOrDefault(recording.Id));
        if (!File.Exists(recording.ChunkPath(chunk.Chunk + 1)))
        {
            Attempt(() => RemoveIfEmpty(recording));
        }

        return bytes;
    }

    private long StartOfSound(Recording recording, Progress progress)
    {
        if (progress.Kind == RecordingKind.Import)
        {
            return 0;
        }

        if (TryList(recording) is not { } stored)
        {
            return progress.StartMs;
        }

        // A chunk that could not be removed must not keep the messages of those after it that were.
        long lastRemoved = _lastRemoved.GetValueOrDefault(recording.Id, -1);
        long[] chunks = [.. stored.Where(chunk => chunk > lastRemoved)];
        return chunks.Length > 0 ? chunks[0] * Recording.ChunkMs : progress.EndMs;
    }

    private static void DropBefore(Database database, Recording recording, long startMs, bool isGone)
    {
        new Messages(database).RemoveBefore(recording.Id, startMs);
        database.Execute(
            "UPDATE recordings SET start_ms = $2, end_ms = max(end_ms, $2), absent_ms = $3 WHERE id = $1",
            recording.Id,
            startMs,
            recording.AbsentMs()
        );
        if (isGone)
        {
            database.Execute("DELETE FROM recordings WHERE id = $1", recording.Id);
        }
    }

    private bool IsShort()
    {
        Card card = CardOf(data.Root);
        return card.FreeBytes < Reserve(card.TotalBytes);
    }

    /// <returns>The recordings that lost sound.</returns>
    private HashSet<long> RemoveOldest(long overLimit)
    {
        StampedRecording[] stored = ListSound();
        HashSet<long> trimmed = [];
        foreach (SoundPoint chunk in Expiring(stored, new BroadcastOrder(stored)))
        {
            if (overLimit <= 0 && !IsShort())
            {
                break;
            }

            if (TryRemove(chunk) is { } freedBytes)
            {
                overLimit -= freedBytes;
                trimmed.Add(chunk.Recording);
            }
        }

        return trimmed;
    }

    private StampedRecording[] ListSound()
    {
        List<StampedRecording> stored = [];
        foreach (Recording recording in Recording.All(data))
        {
            if (TryList(recording) is { Length: > 0 } chunks)
            {
                stored.Add(StampedRecording.Of(recording, chunks));
            }
        }

        return [.. stored];
    }

    /// <returns>Null when the folder cannot be read.</returns>
    private long[]? TryList(Recording recording)
    {
        long[]? chunks = null;
        Attempt(() => chunks = recording.Chunks());
        return chunks;
    }

    private void RemoveIfEmpty(Recording recording)
    {
        // The newest folder stays even when empty, so that its number is not given out again.
        if (recording.Chunks().Length == 0 && recording != Recording.All(data)[^1])
        {
            Directory.Delete(recording.Folder, recursive: true);
            _lastRemoved.Remove(recording.Id);
        }
    }

    /// <returns>False when a file was in the way, which is noted.</returns>
    private bool Attempt(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _obstacles.Add(error.Message);
            return false;
        }
    }
}
