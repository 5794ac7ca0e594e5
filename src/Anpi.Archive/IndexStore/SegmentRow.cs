using Anpi.Index;

namespace Anpi.Archive;

/// <summary>A row of the <c>segments</c> table. A segment covers a range of message ids and never changes.</summary>
/// <param name="Messages">How many there were when it was built.</param>
/// <param name="Damaged">A search could not read it. Its messages are scanned until it is built again.</param>
internal sealed record SegmentRow(long Id, SegmentShape Shape, long LastId, int Messages, bool Damaged = false)
{
    /// <summary>Oldest first.</summary>
    public static List<SegmentRow> All(Database database) =>
        [
            .. database.Rows(
                "SELECT id, symbols, documents, first_message, last_message, messages, damaged FROM segments ORDER BY first_message",
                row => new SegmentRow(
                    row.GetInt64(0),
                    new SegmentShape(row.GetInt32(1), row.GetInt32(2), row.GetInt64(3)),
                    row.GetInt64(4),
                    row.GetInt32(5),
                    row.GetBoolean(6)
                )
            ),
        ];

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
}
