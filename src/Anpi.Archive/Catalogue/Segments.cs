using System.IO.Hashing;
using Anpi.Index;

namespace Anpi.Archive;

/// <summary>
/// The suffix arrays in SQLite. A segment covers a range of message ids and never changes; messages after the last
/// one are the tail, which is scanned. Segments are merged by building one anew from the messages, in one transaction.
/// </summary>
internal sealed class Segments(Database database, long cacheBytes = 0)
{
    /// <summary>About 80 hours of speech, whose sorting takes 30 MB.</summary>
    public const int MaxSymbols = 1 << 22;

    // A tail of 80 minutes is sealed, and eight segments of a size become one, so a phone is written three times.
    private const int TailSymbols = 1 << 16, MergeFactor = 8, PageBits = 16;

    private readonly Messages _messages = new(database);
    private readonly PageCache _cache = new(cacheBytes);
    private readonly Dictionary<long, Segment> _open = [];

    /// <summary>To be used within the <see cref="Database.Read"/> that asked for them.</summary>
    public (IReadOnlyList<Segment> Sealed, IEnumerable<Transcript> Tail) Current()
    {
        List<Row> rows = Rows();
        foreach (long gone in _open.Keys.Except(rows.Select(row => row.Id)).ToArray())
        {
            _open[gone].Close();
            _open.Remove(gone);
        }

        foreach (Row row in rows.Where(row => !_open.ContainsKey(row.Id)))
        {
            _open[row.Id] = new Segment(row.Shape, (page, into) => ReadPage(row.Id, page, into), _cache);
        }

        return ([.. rows.Select(row => _open[row.Id]).Reverse()], Transcripts(Covered(rows) + 1, long.MaxValue, TailSymbols));
    }

    /// <summary>Seals the tail, drops segments whose messages are gone, and merges small ones.</summary>
    /// <param name="wholeTail">Seal even a short tail.</param>
    public void Maintain(bool wholeTail)
    {
        long TailLength() => database.Number("SELECT sum(length(phones)) FROM messages WHERE id > $1", Covered(Rows()));
        bool changed = false;
        for (; TailLength() >= (wholeTail ? 1 : TailSymbols); changed = true)
        {
            Replace([], Covered(Rows()) + 1, long.MaxValue);
        }

        for (List<Row> rows; changed && (rows = Mergeable(Rows())).Count > 0;)
        {
            Replace(rows, rows[0].Shape.FirstId, rows[^1].LastId);
        }
    }

    /// <summary>After messages were removed: a segment that has lost them all goes, and one that has lost half is built again.</summary>
    public void DropDead()
    {
        foreach (Row row in Rows())
        {
            if (2 * database.Number("SELECT count(*) FROM messages WHERE id BETWEEN $1 AND $2", row.Shape.FirstId, row.LastId) < row.Shape.Documents)
            {
                Replace([row], row.Shape.FirstId, row.LastId);
            }
        }
    }

    private static long Covered(List<Row> rows) => rows.Count == 0 ? 0 : rows[^1].LastId;

    /// <summary>The newest segments, once there are enough of them that none holds most of their text.</summary>
    private static List<Row> Mergeable(List<Row> rows)
    {
        long total = 0;
        for (int count = 1, largest = 0; count <= rows.Count && (total += rows[^count].Shape.Symbols) <= MaxSymbols; count++)
        {
            largest = Math.Max(largest, rows[^count].Shape.Symbols);
            if (count >= MergeFactor && (total >= 3L * largest || total < TailSymbols))
            {
                return rows[^count..];
            }
        }

        return [];
    }

    private List<Row> Rows() => [.. database.Rows("SELECT id, symbols, documents, first_message, last_message FROM segments ORDER BY first_message",
        row => new Row(row.GetInt64(0), new SegmentShape(row.GetInt32(1), row.GetInt32(2), row.GetInt64(3)), row.GetInt64(4)))];

    /// <summary>One transcript is filled again and again.</summary>
    private IEnumerable<Transcript> Transcripts(long firstId, long lastId, int symbols)
    {
        var transcript = new Transcript();
        foreach ((long id, byte[] phones) in _messages.PhonesOf(firstId, lastId))
        {
            if (transcript.Ids.Count > 0 && transcript.Text.Length + phones.Length + 2 > symbols)
            {
                yield return transcript;
                transcript.Clear();
            }

            transcript.Add(id, phones);
        }

        if (transcript.Ids.Count > 0)
        {
            yield return transcript;
        }
    }

    /// <summary>Sorts outside the write lock, and then gives way if another process has changed the same segments.</summary>
    private void Replace(List<Row> old, long firstId, long lastId)
    {
        Transcript? transcript = Transcripts(firstId, lastId, MaxSymbols).FirstOrDefault();
        (SegmentShape shape, byte[][] pages) = transcript is null ? (default, []) : Segment.Build(transcript);
        database.Write(() =>
        {
            if (!Rows().Where(row => row.LastId >= firstId && row.Shape.FirstId <= lastId).SequenceEqual(old))
            {
                return;
            }

            foreach (Row row in old)
            {
                database.Execute("DELETE FROM segments WHERE id = $1", row.Id);
                database.Execute("DELETE FROM pages WHERE id >= $1 AND id < $2", row.Id << PageBits, (row.Id + 1) << PageBits);
            }

            long id = transcript is null ? 0 : database.Number("INSERT INTO segments (first_message, last_message, symbols, documents) VALUES ($1, $2, $3, $4) RETURNING id",
                shape.FirstId, transcript.Ids[^1], shape.Symbols, shape.Documents);
            for (int page = 0; page < pages.Length; page++)
            {
                long key = (id << PageBits) + page;
                database.Execute("INSERT INTO pages VALUES ($1, $2, $3)", key, Checksum(pages[page], key), pages[page]);
            }
        });
    }

    private void ReadPage(long segment, int page, Span<byte> into)
    {
        long key = (segment << PageBits) + page;
        (long checksum, byte[]? data) = database.Rows("SELECT checksum, data FROM pages WHERE id = $1", row => (row.GetInt64(0), row.GetValue(1) as byte[]), key).FirstOrDefault();
        if (data is null || checksum != Checksum(data, key))
        {
            throw new DamagedDatabaseException($"page {page} of index segment {segment} is damaged");
        }

        data.CopyTo(into);
    }

    private static long Checksum(ReadOnlySpan<byte> data, long key) => (long)XxHash3.HashToUInt64(data, seed: key);

    private sealed record Row(long Id, SegmentShape Shape, long LastId);
}
