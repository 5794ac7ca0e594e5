using Anpi.Index;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>A row of the <c>segments</c> table. A segment covers a range of message ids and never changes.</summary>
/// <param name="Messages">How many there were when it was built.</param>
/// <param name="Damaged">A search could not read it. Its messages are scanned until it is built again.</param>
internal sealed record SegmentRow(long Id, SegmentShape Shape, long LastId, int Messages, bool Damaged = false)
{
    private const string Select =
        "SELECT id, symbols, documents, first_message, last_message, messages, damaged FROM segments";

    public IdRange Ids => new(Shape.FirstId, LastId);

    /// <summary>Oldest first.</summary>
    public static List<SegmentRow> All(Database database) =>
        [.. database.Rows($"{Select} ORDER BY first_message", Read)];

    /// <summary>The messages after this id are the tail, which is in no segment.</summary>
    public static long Covered(List<SegmentRow> rows) => rows.Count == 0 ? 0 : rows[^1].LastId;

    public void Insert(Database database) =>
        database.Execute(
            "INSERT INTO segments (id, symbols, documents, first_message, last_message, messages) VALUES ($1, $2, $3, $4, $5, $6)",
            Id,
            Shape.Symbols,
            Shape.Documents,
            Shape.FirstId,
            LastId,
            Messages
        );

    private static SegmentRow Read(SqliteDataReader row) =>
        new(
            Id: row.GetInt64(0),
            Shape: new SegmentShape(row.GetInt32(1), row.GetInt32(2), row.GetInt64(3)),
            LastId: row.GetInt64(4),
            Messages: row.GetInt32(5),
            Damaged: row.GetBoolean(6)
        );
}
