using Anpi.Files;
using Anpi.Index;

namespace Anpi.Archive;

/// <summary>
/// Builds, merges and drops segments, one process at a time. A merge builds anew from the messages: the pages are written
/// first, one transaction then swaps the rows, and the old pages go last. So a kill leaves at worst pages that no row names.
/// </summary>
public sealed class SegmentWriter(DataFolder data, Database database)
{
    /// <summary>Sorting this many takes 30 MB.</summary>
    public const int MaxSymbols = 1 << 22;

    // A tail of this many is sealed, and eight segments of a size become one, so a phone is written three times.
    private const int TailSymbols = 1 << 16,
        MergeFactor = 8;

    private readonly Messages _messages = new(database);
    private bool _startedAnew;

    /// <summary>Builds damaged segments again, seals the tail and merges small segments.</summary>
    /// <param name="wholeTail">Seal even a short tail.</param>
    public void Maintain(bool wholeTail)
    {
        using IDisposable held = Lock();
        while (Due(Rows(), wholeTail) is { } old)
        {
            Replace(old);
        }
    }

    /// <summary>After messages were removed: a segment that has lost them all goes, and one that has lost half is built again.</summary>
    public void DropDead()
    {
        using IDisposable held = Lock();
        foreach (
            SegmentRow row in Rows()
                .Where(row => 2 * _messages.CountBetween(row.Shape.FirstId, row.LastId) < row.Messages)
        )
        {
            Replace([row]);
        }
    }

    /// <summary>The newest segments, once there are enough of them that none holds most of their text.</summary>
    private static List<SegmentRow>? Mergeable(List<SegmentRow> rows)
    {
        long total = 0;
        for (
            int count = 1, largest = 0;
            count <= rows.Count && (total += rows[^count].Shape.Symbols) <= MaxSymbols;
            count++
        )
        {
            largest = Math.Max(largest, rows[^count].Shape.Symbols);
            if (count >= MergeFactor && (total >= 3L * largest || total < TailSymbols))
            {
                return rows[^count..];
            }
        }

        return null;
    }

    private List<SegmentRow>? Due(List<SegmentRow> rows, bool wholeTail) =>
        rows.Find(row => row.Damaged) is { } damaged ? [damaged]
        : _messages.SymbolsAfter(SegmentRow.Covered(rows)) >= (wholeTail ? 1 : TailSymbols) ? []
        : Mergeable(rows);

    private List<SegmentRow> Rows() => SegmentRow.All(database);

    private IDisposable Lock() => Folder.Lock(Directory.CreateDirectory(data.Index).FullName);

    /// <param name="old">Empty for the tail.</param>
    private void Replace(List<SegmentRow> old)
    {
        List<SegmentRow> rows = Rows();
        (long firstId, long lastId) =
            old.Count == 0 ? (SegmentRow.Covered(rows) + 1, long.MaxValue) : (old[0].Shape.FirstId, old[^1].LastId);
        try
        {
            using var file = PageFile.ToWrite(data.Pages);
            file.KeepOnly(rows.Select(row => row.Id));
            SegmentRow? built = Build(file, firstId, lastId, after: rows.Select(row => row.Id).DefaultIfEmpty().Max());
            database.Write(() =>
            {
                old.ForEach(row => database.Execute("DELETE FROM segments WHERE id = $1", row.Id));
                built?.Insert(database);
            });
            file.KeepOnly(Rows().Select(row => row.Id));
            _startedAnew = false;
        }
        catch (Exception error)
            when (error is not DamagedDatabaseException && DamagedDatabaseException.Is(error) && !_startedAnew)
        {
            // If it was the other database that failed, it fails again, and then the caller hears of it.
            _startedAnew = true;
            database.Execute("UPDATE segments SET damaged = 1");
            File.Delete(data.Pages + "-journal");
            File.Delete(data.Pages);
        }
    }

    private SegmentRow? Build(PageFile file, long firstId, long lastId, long after)
    {
        if (_messages.Transcripts(firstId, lastId, MaxSymbols).FirstOrDefault() is not { } transcript)
        {
            return null;
        }

        // Ids rise, so that pages are appended; by a random step, so that an older copy of the database names none of them.
        long id = after + Random.Shared.Next(1, 1 << 24);
        (SegmentShape shape, IEnumerable<byte[]> pages) = Segment.Build(transcript);
        file.Write(id, pages);
        return new SegmentRow(id, shape, transcript.Ids[^1], transcript.Ids.Distinct().Count());
    }
}
