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
    private const int TailSymbols = 1 << 16;
    private const int MergeFactor = 8;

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
        foreach (SegmentRow row in Rows().Where(MayBeHalfDead))
        {
            long remaining = _messages.CountBetween(row.Shape.FirstId, row.LastId);
            if (2 * remaining < row.Messages)
            {
                Replace([row]);
            }
        }
    }

    /// <summary>The newest segments, once there are enough of them that none holds most of their text.</summary>
    private static List<SegmentRow>? Mergeable(List<SegmentRow> rows)
    {
        long total = 0;
        int largest = 0;
        for (int count = 1; count <= rows.Count; count++)
        {
            int symbols = rows[^count].Shape.Symbols;
            total += symbols;
            if (total > MaxSymbols)
            {
                break;
            }

            largest = Math.Max(largest, symbols);
            bool isBalanced = total >= 3L * largest;
            bool isTiny = total < TailSymbols;
            if (count >= MergeFactor && (isBalanced || isTiny))
            {
                return rows[^count..];
            }
        }

        return null;
    }

    /// <summary>The damage that SQLite reports may be the page file's. Bad contents are always the other database's.</summary>
    private static bool MayBePageFileDamage(Exception error) =>
        error is not DamagedDatabaseException && DamagedDatabaseException.Is(error);

    /// <returns>The segments to replace next. It is empty for sealing the tail, and null when nothing is due.</returns>
    private List<SegmentRow>? Due(List<SegmentRow> rows, bool wholeTail)
    {
        if (rows.Find(row => row.Damaged) is { } damaged)
        {
            return [damaged];
        }

        long tailSymbols = _messages.SymbolsAfter(SegmentRow.Covered(rows));
        int sealFrom = wholeTail ? 1 : TailSymbols;
        return tailSymbols >= sealFrom ? [] : Mergeable(rows);
    }

    /// <summary>
    /// Counting a segment's messages reads them all, and for every segment that is the whole database. Messages go in long
    /// runs, so a few evenly spaced ids show whether one is worth counting.
    /// </summary>
    private bool MayBeHalfDead(SegmentRow row)
    {
        const int Probes = 32;
        const int CheapToCount = 256;
        long span = row.Ids.Count;
        if (span <= CheapToCount)
        {
            return true;
        }

        int alive = Enumerable.Range(0, Probes).Count(probe => _messages.Exists(row.Ids.First + span * probe / Probes));
        long remaining = span * alive / Probes;
        return 2 * remaining <= row.Messages;
    }

    private List<SegmentRow> Rows() => SegmentRow.All(database);

    private IDisposable Lock() => Folder.Lock(Directory.CreateDirectory(data.Index).FullName);

    /// <param name="old">Empty for the tail.</param>
    private void Replace(List<SegmentRow> old)
    {
        List<SegmentRow> rows = Rows();
        bool isTail = old.Count == 0;
        long firstId = isTail ? SegmentRow.Covered(rows) + 1 : old[0].Shape.FirstId;
        long lastId = isTail ? long.MaxValue : old[^1].LastId;
        long newestSegment = rows.Select(row => row.Id).DefaultIfEmpty().Max();
        try
        {
            using var file = PageFile.ToWrite(data.Pages);
            file.KeepOnly(rows.Select(row => row.Id));
            SegmentRow? built = Build(file, firstId, lastId, after: newestSegment);
            database.Write(() =>
            {
                foreach (SegmentRow row in old)
                {
                    database.Execute("DELETE FROM segments WHERE id = $1", row.Id);
                }

                built?.Insert(database);
            });
            file.KeepOnly(Rows().Select(row => row.Id));
            _startedAnew = false;
        }
        catch (Exception error) when (MayBePageFileDamage(error) && !_startedAnew)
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

        // Ids rise so that pages are appended. The step is random so that an older copy of the database names none of them.
        long id = after + Random.Shared.Next(1, 1 << 24);
        (SegmentShape shape, IEnumerable<byte[]> pages) = Segment.Build(transcript);
        file.Write(id, pages);
        return new SegmentRow(id, shape, transcript.Ids[^1], transcript.Ids.Distinct().Count());
    }
}
