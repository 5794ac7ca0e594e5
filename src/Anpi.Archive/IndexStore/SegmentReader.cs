using Anpi.Index;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>The segments as a search sees them, through a cache that lasts from one search to the next. For one thread.</summary>
public sealed class SegmentReader(DataFolder data, Database database, long cacheBytes)
{
    private const int StretchSymbols = 1 << 16;

    private readonly Messages _messages = new(database);
    private readonly PageCache _cache = new(cacheBytes);
    private readonly Dictionary<long, Segment> _open = [];
    private readonly HashSet<long> _damaged = [];
    private PageFile? _file;

    /// <summary>The ids of each segment, oldest first, and widened so that each begins where the one before ends.</summary>
    public static IdRange[] Stretches(Database database)
    {
        long[] lastIds = [.. SegmentRow.All(database).Select(row => row.LastId)];
        return [.. lastIds.Prepend(0).Zip(lastIds, (before, last) => new IdRange(before + 1, last))];
    }

    /// <summary>
    /// Runs a search within a <see cref="Database.Read"/>, on the segments, newest first, and on the text that is in none.
    /// A segment that cannot be read, being damaged or just replaced, becomes such text, and the search runs again.
    /// </summary>
    /// <param name="within">Only these messages are searched. A segment that holds others too becomes text as well.</param>
    public T Use<T>(Func<IReadOnlyList<Segment>, IEnumerable<Transcript>, T> search, IdRange? within = null)
    {
        IdRange wanted = within ?? IdRange.All;
        bool IsUsable(SegmentRow row) => IsReadable(row) && wanted.Holds(row.Ids);
        IEnumerable<Transcript> WantedText(IdRange ids) => TextOf(ids.Within(wanted));

        List<SegmentRow> rows = SegmentRow.All(database);
        CloseAllBut(rows);
        while (true)
        {
            SegmentRow[] newestFirst = [.. Enumerable.Reverse(rows)];
            SegmentRow[] unusable = [.. newestFirst.Where(row => !IsUsable(row))];
            try
            {
                Segment[] segments = [.. newestFirst.Where(IsUsable).Select(Open)];
                IEnumerable<Transcript> tail = WantedText(new IdRange(SegmentRow.Covered(rows) + 1, long.MaxValue));
                IEnumerable<Transcript> unindexed = unusable.SelectMany(row => WantedText(row.Ids));
                return search(segments, tail.Concat(unindexed));
            }
            catch (DamagedSegmentException damage) when (damage.InnerException is null)
            {
                _damaged.Add(damage.Segment);
            }
            catch (DamagedSegmentException)
            {
                // When the file itself fails, no segment is worth trying.
                _damaged.UnionWith(rows.Select(row => row.Id));
            }
            finally
            {
                _file?.Dispose();
                _file = null;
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

    private bool IsReadable(SegmentRow row) => !row.Damaged && !_damaged.Contains(row.Id);

    private IEnumerable<Transcript> TextOf(IdRange ids) =>
        ids.Count == 0 ? [] : _messages.Transcripts(ids.First, ids.Last, StretchSymbols);

    private void CloseAllBut(List<SegmentRow> rows)
    {
        long[] gone = [.. _open.Keys.Except(rows.Select(row => row.Id))];
        foreach (long id in gone)
        {
            _open[id].Close();
            _open.Remove(id);
        }
    }

    private Segment Open(SegmentRow row)
    {
        if (!_open.TryGetValue(row.Id, out Segment? segment))
        {
            segment = new Segment(row.Shape, (page, into) => Read(row.Id, page, into), _cache);
            _open[row.Id] = segment;
        }

        return segment;
    }

    private void Read(long segment, int page, Span<byte> into)
    {
        try
        {
            _file ??= PageFile.ToRead(data.Pages);
            if (!_file.Read(segment, page, into))
            {
                throw new DamagedSegmentException(segment);
            }
        }
        catch (SqliteException error)
        {
            throw new DamagedSegmentException(segment, error);
        }
    }
}
