using Anpi.Phonetics;
using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>The <c>messages</c> table.</summary>
internal sealed class Messages(Database database)
{
    private const string Select = """
        SELECT m.id, recording, kind, coalesce(m.source, r.source), m.start_ms, m.end_ms, phones, posteriors
        FROM messages m JOIN recordings r ON r.id = recording
        """;

    // Another recogniser's phones come without doubts; this is about how often a good one is right.
    private static readonly Guess[][] Imported = [.. Enumerable.Range(0, Phones.Count).Select(phone => new[] { new Guess((byte)phone, 0.98f) })];

    public long Count() => database.Number("SELECT count(*) FROM messages");

    public long CountIn(long recording) => database.Number("SELECT count(*) FROM messages WHERE recording = $1", recording);

    public long LastId() => database.Number("SELECT max(id) FROM messages");

    public Message? Find(long id) => database.Rows($"{Select} WHERE m.id = $1", Read, id).FirstOrDefault();

    /// <summary>In the order of broadcast.</summary>
    public IEnumerable<Message> All() => database.Rows($"{Select} ORDER BY recording, m.id", Read);

    public Message[] After(long id, int limit) => [.. database.Rows($"{Select} WHERE m.id > $1 ORDER BY m.id LIMIT $2", Read, id, limit)];

    public Message? LastIn(long recording, long afterId) =>
        database.Rows($"{Select} WHERE m.id = (SELECT id FROM messages INDEXED BY messages_by_time WHERE recording = $1 AND id > $2 ORDER BY start_ms DESC LIMIT 1)", Read, recording, afterId).FirstOrDefault();

    public IEnumerable<(long Id, byte[] Phones)> PhonesOf(long firstId, long lastId) =>
        database.Rows("SELECT id, phones FROM messages WHERE id BETWEEN $1 AND $2 ORDER BY id", row => (row.GetInt64(0), PhonesIn(row, 1)), firstId, lastId);

    public void Add(long recording, Passage passage) => Insert(recording, null, passage.Start * PhoneSlot.FrameMs, passage.End * PhoneSlot.FrameMs,
        PhoneSlot.BestPhones(passage.Slots), Posteriorgram.Encode(passage.Slots, passage.Start));

    public void Add(long recording, ImportedLine line) => Insert(recording, line.Source, line.StartMs, line.EndMs, line.Phones, null);

    /// <summary>Removes a recording's messages that start in a stretch and are no newer than <paramref name="throughId"/>.</summary>
    public void Remove(long recording, long fromMs, long beforeMs, long throughId = long.MaxValue) =>
        database.Execute("DELETE FROM messages WHERE recording = $1 AND start_ms >= $2 AND start_ms < $3 AND id <= $4", recording, fromMs, beforeMs, throughId);

    private void Insert(long recording, string? source, long startMs, long endMs, byte[] phones, byte[]? posteriors) => database.Execute(
        "INSERT INTO messages (recording, source, start_ms, end_ms, phones, posteriors) VALUES ($1, $2, $3, $4, $5, $6)", recording, source, startMs, endMs, phones, posteriors);

    private static byte[] PhonesIn(SqliteDataReader row, int column) =>
        row.GetValue(column) is byte[] phones && !phones.AsSpan().ContainsAnyExceptInRange((byte)1, (byte)(Phones.Count - 1)) ? phones
            : throw new DamagedDatabaseException("a message's phones are damaged");

    private static Message Read(SqliteDataReader row)
    {
        (long start, long end) = (row.GetInt64(4), row.GetInt64(5));
        PhoneSlot[] slots = row.GetValue(7) is byte[] posteriors ? Posteriorgram.Decode(posteriors, start / PhoneSlot.FrameMs) : Spread(PhonesIn(row, 6), start, end);
        return new Message(row.GetInt64(0), row.GetInt64(1), Progress.KindIn(row, 2), row.GetString(3), start, end, slots);
    }

    private static PhoneSlot[] Spread(byte[] phones, long startMs, long endMs)
    {
        var slots = new PhoneSlot[phones.Length];
        for (int n = 0; n < slots.Length; n++)
        {
            slots[n] = new PhoneSlot((startMs + (endMs - startMs) * n / slots.Length) / PhoneSlot.FrameMs, Imported[phones[n]], PhoneSlot.UnknownLength);
        }

        return slots;
    }
}
