using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>A row of the <c>segments</c> table. A segment covers a range of message ids and never changes.</summary>
/// <param name="Messages">How many there were when it was built.</param>
/// <param name="Bytes">The size of its text.</param>
/// <param name="Damaged">It cannot be read. Its messages are scanned until it is built again.</param>
internal sealed record SegmentRow(long Id, IdRange Ids, int Messages, int Bytes, int Documents, bool Damaged = false)
{
    private const string Columns = "id, first_message, last_message, messages, symbols, documents, damaged";

    /// <summary>Oldest first.</summary>
    public static List<SegmentRow> All(Database database) =>
        [.. database.Rows($"SELECT {Columns} FROM segments ORDER BY first_message", Read)];

    /// <summary>The messages after this id are the tail, which is in no segment.</summary>
    public static long Covered(List<SegmentRow> rows) => rows.Count == 0 ? 0 : rows[^1].Ids.Last;

    public void Insert(Database database) =>
        database.Execute(
            $"INSERT INTO segments ({Columns}) VALUES ($1, $2, $3, $4, $5, $6, $7)",
            Id,
            Ids.First,
            Ids.Last,
            Messages,
            Bytes,
            Documents,
            Damaged
        );

    private static SegmentRow Read(SqliteDataReader row) =>
        new(
            Id: row.GetInt64(0),
            Ids: new IdRange(row.GetInt64(1), row.GetInt64(2)),
            Messages: row.GetInt32(3),
            Bytes: row.GetInt32(4),
            Documents: row.GetInt32(5),
            Damaged: row.GetBoolean(6)
        );
}
