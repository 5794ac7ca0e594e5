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

    /// <summary>
    /// Runs a search within a <see cref="Database.Read"/>, on the segments, newest first, and on the text that is in none.
    /// A segment that cannot be read, being damaged or just replaced, becomes such text, and the search runs again.
    /// </summary>
    public T Use<T>(Func<IReadOnlyList<Segment>, IEnumerable<Transcript>, T> search)
    {
        List<SegmentRow> rows = SegmentRow.All(database);
        foreach (long gone in _open.Keys.Except(rows.Select(row => row.Id)).ToArray())
        {
            _open[gone].Close();
            _open.Remove(gone);
        }

        while (true)
        {
            ILookup<bool, SegmentRow> readable = Enumerable
                .Reverse(rows)
                .ToLookup(row => !row.Damaged && !_damaged.Contains(row.Id));
            try
            {
                return search(
                    [.. readable[true].Select(Open)],
                    _messages
                        .Transcripts(SegmentRow.Covered(rows) + 1, long.MaxValue, StretchSymbols)
                        .Concat(
                            readable[false]
                                .SelectMany(row => _messages.Transcripts(row.Shape.FirstId, row.LastId, StretchSymbols))
                        )
                );
            }
            catch (DamagedSegmentException damage)
            {
                // When the file itself fails, no segment is worth trying.
                _damaged.UnionWith(damage.InnerException is null ? [damage.Segment] : rows.Select(row => row.Id));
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
            _damaged.RemoveWhere(id => database.Execute("UPDATE segments SET damaged = 1 WHERE id = $1", id) >= 0);
        }
        catch (SqliteException)
        {
            // A full or read-only card must not cost the answer. The next search tries again.
        }
    }

    private Segment Open(SegmentRow row) =>
        _open.GetValueOrDefault(row.Id)
        ?? (_open[row.Id] = new Segment(row.Shape, (page, into) => Read(row.Id, page, into), _cache));

    private void Read(long segment, int page, Span<byte> into)
    {
        try
        {
            if (!(_file ??= PageFile.ToRead(data.Pages)).Read(segment, page, into))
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
