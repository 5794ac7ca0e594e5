using Anpi.Index;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>The segments as a search sees them, through a cache that lasts from one search to the next. For one thread.</summary>
public sealed class SegmentReader(DataFolder data, Database database, long cacheBytes)
{
    private const int PagesAtATime = 16;

    private readonly PageCache _cache = new(cacheBytes);
    private readonly Dictionary<long, Segment> _known = [];
    private readonly HashSet<long> _damaged = [];

    // They are open only during a search, so that a removed one gives its room back at once.
    private readonly Dictionary<long, SegmentFile> _files = [];

    /// <summary>The ids of each segment, oldest first, and widened so that each begins where the one before ends.</summary>
    public static IdRange[] Stretches(Database database)
    {
        long[] lastIds = [.. SegmentRow.All(database).Select(row => row.Ids.Last)];
        return [.. lastIds.Prepend(0).Zip(lastIds, (before, last) => new IdRange(before + 1, last))];
    }

    /// <summary>
    /// Runs a search within a <see cref="Database.Read"/>. A segment that cannot be read, being damaged, of format 1 or just
    /// replaced, becomes unindexed text, and the search runs again.
    /// </summary>
    /// <param name="wanted">Only these messages are searched. A segment that holds others too becomes text as well.</param>
    public T Use<T>(IdRange wanted, Func<IndexedText, T> search)
    {
        List<SegmentRow> rows = SegmentRow.All(database);
        ForgetAllBut(rows);
        while (true)
        {
            try
            {
                return search(TextOf(rows, wanted));
            }
            catch (DamagedSegmentException damage)
            {
                _damaged.Add(damage.Segment);
            }
            finally
            {
                CloseFiles();
            }
        }
    }

    /// <summary>Marks what could not be read, for <see cref="SegmentWriter"/>. To be called outside a transaction.</summary>
    public void ReportDamage()
    {
        try
        {
            foreach (long id in _damaged)
            {
                database.Execute("UPDATE segments SET damaged = 1 WHERE id = $1", id);
            }

            _damaged.Clear();
        }
        catch (SqliteException)
        {
            // A full or read-only card must not cost the answer. The next search tries again.
        }
    }

    private IndexedText TextOf(List<SegmentRow> rows, IdRange wanted)
    {
        bool IsUsable(SegmentRow row) => !row.Damaged && !_damaged.Contains(row.Id) && wanted.Holds(row.Ids);
        ILookup<bool, SegmentRow> newestFirst = Enumerable.Reverse(rows).ToLookup(IsUsable);
        var tail = new IdRange(SegmentRow.Covered(rows) + 1, long.MaxValue);
        return new IndexedText(
            Tail: FromMessages(tail.Within(wanted)),
            Segments: [.. newestFirst[true].Select(Open)],
            Unindexed: newestFirst[false].SelectMany(row => FromMessages(row.Ids.Within(wanted)))
        );
    }

    private IEnumerable<Transcript> FromMessages(IdRange ids)
    {
        while (ids.Count > 0 && MessageText.Read(database, ids, PagesAtATime, withNames: false) is { } text)
        {
            yield return text.Text;
            ids = ids with { First = text.LastId + 1 };
        }
    }

    private Segment Open(SegmentRow row)
    {
        var file = new SegmentFile(data, row.Id);
        _files[row.Id] = file;
        if (!_known.TryGetValue(row.Id, out Segment? segment))
        {
            segment = new Segment(
                file.ReadShape(),
                row.Ids.First,
                (page, into) => _files[row.Id].Read(page, into),
                _cache
            );
            _known[row.Id] = segment;
        }

        return segment;
    }

    private void CloseFiles()
    {
        foreach (SegmentFile file in _files.Values)
        {
            file.Dispose();
        }

        _files.Clear();
    }

    private void ForgetAllBut(List<SegmentRow> rows)
    {
        long[] gone = [.. _known.Keys.Except(rows.Select(row => row.Id))];
        foreach (long id in gone)
        {
            _cache.Forget(_known[id]);
            _known.Remove(id);
        }
    }
}
