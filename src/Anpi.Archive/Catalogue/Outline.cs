using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>A stored message's place in the programme, without what was heard in it.</summary>
/// <param name="HeadingStartMs">For part of a list whose heading is known, where that begins.</param>
public sealed record Outline(long Id, TimeRange Range, Part Part, long? HeadingStartMs)
{
    public bool IsInList => Part is Part.Entry or Part.Aside;

    /// <summary>Of the messages that begin in an airing, in order. Rows are read only as they are asked for.</summary>
    public static IEnumerable<Outline> In(Database database, Airing airing) =>
        database.Rows(
            """
            SELECT id, start_ms, end_ms, part, heading_start_ms FROM messages
            WHERE recording = $1 AND start_ms >= $2 AND start_ms < $3 ORDER BY start_ms
            """,
            Read,
            airing.Recording.Id,
            airing.Range.StartMs,
            airing.Range.EndMs
        );

    private static Outline Read(SqliteDataReader row) =>
        new(
            Id: row.GetInt64(0),
            Range: new TimeRange(row.GetInt64(1), row.GetInt64(2)),
            Part: (Part)row.GetInt32(3),
            HeadingStartMs: row.IsDBNull(4) ? null : row.GetInt64(4)
        );
}
