using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>A row of <c>messages</c> as it travels: the stored columns as they are, so that nothing is computed again.</summary>
internal sealed record CarriedMessage(
    TimeRange Range,
    byte[] Phones,
    byte[]? WordPhones,
    byte[] Posteriors,
    Part Part,
    double Opening,
    TimeRange? Heading,
    byte[]? NameMarks,
    double Names
)
{
    private const int MaxMs = (Intake.MaxWholeSeconds + 1) * 1000;

    /// <summary>Those of a recording that begin in a stretch, but for an earlier model's.</summary>
    public static CarriedMessage[] In(Database database, Progress recording, TimeRange starts) =>
        [
            .. database.Rows(
                """
                SELECT start_ms, end_ms, phones, word_phones, posteriors,
                    part, opening, heading_start_ms, heading_end_ms, name_marks, names
                FROM messages WHERE recording = $1 AND start_ms >= $2 AND start_ms < $3 AND +id > $4 ORDER BY start_ms
                """,
                Read,
                recording.Id,
                starts.StartMs,
                starts.EndMs,
                recording.StaleThrough
            ),
        ];

    /// <returns>Null unless every one of them is fit to be stored, and begins in the stretch.</returns>
    public static CarriedMessage[]? Parse(ReadOnlySpan<byte> json, TimeRange starts)
    {
        try
        {
            CarriedMessage[]? messages = JsonSerializer.Deserialize(json, SharingJson.Default.CarriedMessageArray);
            bool areFit = messages is not null && Array.TrueForAll(messages, message => message?.IsFit(starts) == true);
            return areFit ? messages : null;
        }
        catch (Exception error) when (error is JsonException or DamagedDatabaseException)
        {
            return null;
        }
    }

    /// <summary>Puts messages in the place of those that begin in a stretch. Besides <c>Messages.Add</c>, only this stores any.</summary>
    public static void Store(Database database, long recording, TimeRange starts, CarriedMessage[] messages)
    {
        database.Execute(
            "DELETE FROM messages WHERE recording = $1 AND start_ms >= $2 AND start_ms < $3",
            recording,
            starts.StartMs,
            starts.EndMs
        );
        foreach (CarriedMessage message in messages)
        {
            database.Execute(
                """
                INSERT INTO messages (
                    recording, start_ms, end_ms, phones, word_phones, posteriors,
                    part, opening, heading_start_ms, heading_end_ms, name_marks, names
                )
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
                """,
                recording,
                message.Range.StartMs,
                message.Range.EndMs,
                message.Phones,
                message.WordPhones,
                message.Posteriors,
                (int)message.Part,
                message.Opening,
                message.Heading?.StartMs,
                message.Heading?.EndMs,
                message.NameMarks,
                message.Names
            );
        }
    }

    private static CarriedMessage Read(SqliteDataReader row) =>
        new(
            new TimeRange(row.GetInt64(0), row.GetInt64(1)),
            Phones: row.GetValue(2) as byte[] ?? throw new DamagedDatabaseException("a message has no phones"),
            WordPhones: row.GetValue(3) as byte[],
            Posteriors: row.GetValue(4) as byte[] ?? throw new DamagedDatabaseException("a message has no posteriors"),
            (Part)row.GetInt32(5),
            Opening: row.GetDouble(6),
            Heading: row.IsDBNull(7) ? null : new TimeRange(row.GetInt64(7), row.GetInt64(8)),
            NameMarks: row.GetValue(9) as byte[],
            Names: row.GetDouble(10)
        );

    /// <exception cref="DamagedDatabaseException">Its posteriors are not slots.</exception>
    private bool IsFit(TimeRange starts)
    {
        int slots = Posteriorgram.Decode(Posteriors, firstFrame: 0).Length;
        bool followsHeading = Heading is not { } heading || (heading.StartMs >= 0 && heading.StartMs <= Range.StartMs);
        return starts.Holds(Range.StartMs)
            && Range.LengthMs is >= 0 and <= MaxMs
            && Messages.ArePhones(Phones)
            && Messages.ArePhones(WordPhones)
            && Enum.IsDefined(Part)
            && Math.Round(Opening, 3) is >= 0 and <= 1
            && followsHeading
            && Names >= 0
            && Names <= slots + 1;
    }
}
