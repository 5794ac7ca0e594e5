using Anpi.Files;
using Anpi.Index;

namespace Anpi.Archive;

/// <summary>
/// Builds, merges and drops segments, one process at a time. A merge builds anew from the messages: the file is written
/// first, one transaction then swaps the rows, and the old files go last. So a kill leaves at worst a file that no row names.
/// </summary>
public sealed class SegmentWriter(DataFolder data, Database database)
{
    /// <summary>So much text fits a segment, with room for the unused ends of its pages. It is in memory during a build.</summary>
    public const int MaxBytes = 15_000_000;

    // A tail of this many is sealed, eight segments of a size become one, and the last merge fills a segment. So a phone
    // is written four times.
    private const int TailSymbols = 1 << 16;
    private const int MergeFactor = 8;
    private const int FullBytes = MaxBytes / 5 * 4;

    private readonly Messages _messages = new(database);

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
            long remaining = _messages.CountBetween(row.Ids.First, row.Ids.Last);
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
            int bytes = rows[^count].Bytes;
            total += bytes;
            if (total > MaxBytes)
            {
                break;
            }

            largest = Math.Max(largest, bytes);
            bool isBalanced = total >= 3L * largest;
            bool isTiny = total < TailSymbols;
            bool fillsOne = total >= FullBytes && total >= 2L * largest;
            if (fillsOne || (count >= MergeFactor && (isBalanced || isTiny)))
            {
                return rows[^count..];
            }
        }

        return null;
    }

    /// <summary>The newest damaged segment, with as many damaged ones just before it as fit into one.</summary>
    private static List<SegmentRow> Damaged(List<SegmentRow> rows)
    {
        int end = rows.FindLastIndex(row => row.Damaged) + 1;
        int first = end - 1;
        while (first > 0 && rows[first - 1].Damaged && rows[(first - 1)..end].Sum(row => row.Bytes) <= MaxBytes)
        {
            first--;
        }

        return rows[first..end];
    }

    /// <returns>The segments to replace next. It is empty for sealing the tail, and null when nothing is due.</returns>
    private List<SegmentRow>? Due(List<SegmentRow> rows, bool wholeTail)
    {
        if (rows.Exists(row => row.Damaged))
        {
            return Damaged(rows);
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
        RemoveUnnamedFiles();
        try
        {
            SegmentRow[] built = old switch
            {
                [] => [.. Build(new IdRange(SegmentRow.Covered(Rows()) + 1, long.MaxValue)).Take(1)],
                _ => [.. Build(new IdRange(old[0].Ids.First, old[^1].Ids.Last))],
            };
            database.Write(() =>
            {
                foreach (SegmentRow row in old)
                {
                    database.Execute("DELETE FROM segments WHERE id = $1", row.Id);
                }

                foreach (SegmentRow row in built)
                {
                    row.Insert(database);
                }
            });
        }
        finally
        {
            RemoveUnnamedFiles();
        }
    }

    private void RemoveUnnamedFiles() => SegmentFile.KeepOnly(data, Rows().Select(row => row.Id));

    /// <summary>Writes as many segments as the messages need.</summary>
    private IEnumerable<SegmentRow> Build(IdRange ids)
    {
        while (MessageText.Read(database, ids, Segment.MaxTextPages, withNames: true) is { } text)
        {
            // It is random so that an older copy of the database names none of the files.
            long id = Random.Shared.NextInt64(1, 1L << 47);
            SegmentFile.Write(data, id, write => Segment.Build(text.Text, text.Names, IndexedText.Morae, write));
            var held = new IdRange(text.Text.FirstId, text.LastId);
            yield return new SegmentRow(id, held, text.Messages, text.Text.Bytes, text.Documents);
            ids = ids with { First = text.LastId + 1 };
        }
    }
}
