using Anpi.Phonetics;
using Anpi.Recognition;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Anpi.Archive;

/// <summary>The <c>messages</c> table.</summary>
public sealed class Messages(Database database)
{
    private const string Select = """
        SELECT m.id, recording, kind, coalesce(m.source, r.source), m.start_ms, m.end_ms, phones, posteriors,
            part, opening, heading_start_ms, heading_end_ms, name_marks, station
        FROM messages m JOIN recordings r ON r.id = recording
        """;

    // Another recogniser's phones come without doubts; this is about how often one of them stands for a phone at all.
    private static readonly Guess[][] Imported =
    [
        .. Enumerable.Range(0, Phones.Count).Select(phone => new[] { new Guess((byte)phone, 0.98f) }),
    ];

    public long Count() => database.Number("SELECT count(*) FROM messages");

    /// <summary>How many names the name model expects them all to hold.</summary>
    public double Names() => database.Number("SELECT CAST(round(total(names)) AS INTEGER) FROM recordings");

    public long CountIn(long recording) =>
        database.Number("SELECT count(*) FROM messages WHERE recording = $1", recording);

    public long CountBetween(long firstId, long lastId) =>
        database.Number("SELECT count(*) FROM messages WHERE id BETWEEN $1 AND $2", firstId, lastId);

    public long SymbolsAfter(long id) =>
        database.Number(
            "SELECT sum(length(phones) + coalesce(length(word_phones), 0)) FROM messages WHERE id > $1",
            id
        );

    public long LastId() => database.Number("SELECT max(id) FROM messages");

    public Message? Find(long id) => database.Rows($"{Select} WHERE m.id = $1", Read, id).FirstOrDefault();

    /// <summary>In the order of broadcast.</summary>
    public IEnumerable<Message> All() =>
        database.Rows($"{Select} ORDER BY recording, iif(kind = 'Import', 0, m.start_ms), m.id", Read);

    public Message[] After(long id, int limit) =>
        [.. database.Rows($"{Select} WHERE m.id > $1 ORDER BY m.id LIMIT $2", Read, id, limit)];

    public Message[] In(IdRange ids) =>
        [.. database.Rows($"{Select} WHERE m.id BETWEEN $1 AND $2 ORDER BY m.id", Read, ids.First, ids.Last)];

    /// <summary>The ids of the last few messages of the newest recording that has any, and of each station's open one.</summary>
    public long[] LastBroadcast(int count) =>
        [
            .. database.Rows(
                """
                WITH latest (recording) AS (
                    SELECT max(recording) FROM messages
                    UNION SELECT id FROM recordings
                    WHERE NOT complete AND id IN (SELECT max(id) FROM recordings WHERE kind = 'Radio' GROUP BY station)
                )
                SELECT m.id FROM latest CROSS JOIN messages m
                WHERE m.id IN (SELECT id FROM messages WHERE recording = latest.recording ORDER BY start_ms DESC LIMIT $1)
                """,
                row => row.GetInt64(0),
                count
            ),
        ];

    /// <summary>The last few messages up to an id, newest first.</summary>
    public Landmark[] Landmarks(long throughId, int count) =>
        [
            .. database.Rows(
                "SELECT id, recording, start_ms, end_ms, length(phones) FROM messages WHERE id <= $1 ORDER BY id DESC LIMIT $2",
                row => new Landmark(
                    row.GetInt64(0),
                    row.GetInt64(1),
                    row.GetInt64(2),
                    row.GetInt64(3),
                    row.GetInt64(4)
                ),
                throughId,
                count
            ),
        ];

    /// <summary>
    /// No message of a recording after <paramref name="recording"/> has a lower id than this. It is 1 when there are too
    /// many to look through.
    /// </summary>
    /// <param name="fromMs">Recordings, whatever their number, of which only what begins from a time on counts.</param>
    public long FirstIdAfter(long recording, Dictionary<long, long> fromMs)
    {
        const int LookedThrough = 2000;
        string pairs = string.Join(',', fromMs.Select(from => $"[{from.Key},{Math.Max(0, from.Value)}]"));
        return database.Number(
            """
            WITH partly (recording, from_ms) AS (SELECT value ->> 0, value ->> 1 FROM json_each($2)),
            wanted (recording, from_ms) AS (
                SELECT * FROM partly
                UNION ALL SELECT id, 0 FROM recordings WHERE id > $1 AND id NOT IN (SELECT recording FROM partly)
            )
            SELECT iif(count(*) < $3, coalesce(min(id), (SELECT max(id) FROM messages) + 1, 1), 1) FROM (
                SELECT m.id FROM wanted CROSS JOIN messages m ON m.recording = wanted.recording AND m.start_ms >= from_ms
                LIMIT $3
            )
            """,
            recording,
            $"[{pairs}]",
            LookedThrough
        );
    }

    /// <summary>The message that comes before this one in its recording.</summary>
    public Message? Before(Message message) => Neighbour(message, "m.start_ms < $2 ORDER BY m.start_ms DESC");

    public Message? After(Message message) => Neighbour(message, "m.start_ms > $2 ORDER BY m.start_ms");

    /// <summary>The message that begins at a time, unless retention has taken it.</summary>
    public Message? At(long recording, long startMs) =>
        database.Rows($"{Select} WHERE recording = $1 AND m.start_ms = $2", Read, recording, startMs).FirstOrDefault();

    /// <summary>Gives a message's slots to the sink for its kind, without allocating, within a <see cref="Database.Read"/>. A deleted one has none.</summary>
    public void ReadSlots(long id, ISlotSink recognised, ISlotSink imported)
    {
        if (database.RowOf("SELECT phones, posteriors FROM messages WHERE id = ?", id) is not { } row)
        {
            return;
        }

        if (raw.sqlite3_column_type(row, 1) != raw.SQLITE_NULL)
        {
            Posteriorgram.Decode(raw.sqlite3_column_blob(row, 1), 0, recognised);
            return;
        }

        foreach (byte phone in Checked(raw.sqlite3_column_blob(row, 0)))
        {
            imported.Add(0, Imported[phone], PhoneSlot.UnknownLength);
        }
    }

    public bool Exists(long id) => database.Number("SELECT 1 FROM messages WHERE id = $1", id) != 0;

    /// <summary>
    /// Puts passages in the place of a recording's provisional messages. One that has kept its times keeps its number,
    /// so that it is neither indexed nor checked for watched names again.
    /// </summary>
    /// <param name="afterId">Messages up to this one are an earlier model's, and are left alone.</param>
    /// <param name="beforeMs">So are those that begin at this time or later.</param>
    internal void Replace(
        long recording,
        long fromMs,
        long afterId,
        IEnumerable<Passage> passages,
        long beforeMs = long.MaxValue
    )
    {
        List<Message> provisional =
        [
            .. database.Rows(
                $"{Select} WHERE recording = $1 AND m.start_ms >= $2 AND m.start_ms < $4 AND +m.id > $3",
                Read,
                recording,
                fromMs,
                afterId,
                beforeMs
            ),
        ];
        foreach (Passage passage in passages)
        {
            bool IsSame(Message stored) =>
                stored.Range == passage.Range
                && stored.Placing == passage.Placing with { Opening = stored.Placing.Opening };

            if (provisional.Find(IsSame) is { } same)
            {
                provisional.Remove(same);
                database.Execute(
                    "UPDATE messages SET opening = $2 WHERE id = $1 AND opening != $2",
                    same.Id,
                    passage.Placing.Opening
                );
            }
            else
            {
                Add(recording, passage);
            }
        }

        foreach (Message outdated in provisional)
        {
            database.Execute("DELETE FROM messages WHERE id = $1", outdated.Id);
        }
    }

    internal void Add(long recording, Passage passage)
    {
        // The marks must fit the slots as a search will read them, which are less precise.
        byte[] posteriors = Posteriorgram.Encode(passage.Slots, passage.Start);
        var heard = new Likelihoods(Posteriorgram.Decode(posteriors, passage.Start), ErrorModels.Default.Radio);
        NameMarks marks = NameLattice.ForThread.Mark(heard);
        database.Execute(
            """
            INSERT INTO messages (
                recording, start_ms, end_ms, phones, word_phones, posteriors,
                part, opening, heading_start_ms, heading_end_ms, name_marks, names
            )
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
            """,
            recording,
            passage.Range.StartMs,
            passage.Range.EndMs,
            PhoneSlot.BestPhones(passage.Slots),
            Word.Phones(passage.Words),
            posteriors,
            (int)passage.Placing.Part,
            passage.Placing.Opening,
            passage.Placing.Heading?.StartMs,
            passage.Placing.Heading?.EndMs,
            marks.Encode(),
            marks.Names
        );
    }

    internal void Add(long recording, ImportedLine line) =>
        database.Execute(
            "INSERT INTO messages (recording, source, start_ms, end_ms, phones) VALUES ($1, $2, $3, $4, $5)",
            recording,
            line.Source,
            line.StartMs,
            line.EndMs,
            line.Phones
        );

    /// <summary>Removes a recording's messages that start before a time.</summary>
    public void RemoveBefore(long recording, long beforeMs) =>
        database.Execute("DELETE FROM messages WHERE recording = $1 AND start_ms < $2", recording, beforeMs);

    /// <summary>Removes an earlier model's messages that end in a stretch which has been split anew, but none that begins in a gap.</summary>
    internal void RemoveStale(Progress recording, TimeRange redone)
    {
        if (recording.StaleThrough == 0)
        {
            return;
        }

        long earliestStartMs = Math.Max(recording.UnbrokenFromMs, redone.StartMs - 1000 * Intake.MaxWholeSeconds);
        database.Execute(
            "DELETE FROM messages WHERE recording = $1 AND start_ms BETWEEN $2 AND $3 AND end_ms <= $3 AND +id <= $4",
            recording.Id,
            earliestStartMs,
            redone.EndMs,
            recording.StaleThrough
        );
    }

    /// <summary>The latest end of the messages after an id that begin in a stretch; 0 when there are none.</summary>
    internal long LastEndIn(long recording, TimeRange starts, long afterId) =>
        database.Number(
            "SELECT max(end_ms) FROM messages WHERE recording = $1 AND start_ms >= $2 AND start_ms < $3 AND +id > $4",
            recording,
            starts.StartMs,
            starts.EndMs,
            afterId
        );

    private Message? Neighbour(Message message, string nearest) =>
        database
            .Rows($"{Select} WHERE recording = $1 AND {nearest} LIMIT 1", Read, message.Recording, message.StartMs)
            .FirstOrDefault();

    private static Placing PlacingIn(SqliteDataReader row)
    {
        TimeRange? heading = row.IsDBNull(10) ? null : new TimeRange(row.GetInt64(10), row.GetInt64(11));
        return new Placing((Part)row.GetInt32(8), row.GetDouble(9), heading);
    }

    internal static byte[] PhonesIn(SqliteDataReader row, int column) =>
        row.GetValue(column) is byte[] phones
            ? [.. Checked(phones)]
            : throw new DamagedDatabaseException("a message has no phones");

    /// <summary>Whether every byte is the number of a phone.</summary>
    internal static bool ArePhones(ReadOnlySpan<byte> bytes) =>
        !bytes.ContainsAnyExceptInRange((byte)1, (byte)(Phones.Count - 1));

    private static ReadOnlySpan<byte> Checked(ReadOnlySpan<byte> phones) =>
        ArePhones(phones) ? phones : throw new DamagedDatabaseException("a message's phones are damaged");

    private static Message Read(SqliteDataReader row)
    {
        long startMs = row.GetInt64(4);
        long endMs = row.GetInt64(5);
        PhoneSlot[] slots = row.GetValue(7) is byte[] posteriors
            ? Posteriorgram.Decode(posteriors, startMs / PhoneSlot.FrameMs)
            : Spread(PhonesIn(row, 6), startMs, endMs);
        return new Message(
            Id: row.GetInt64(0),
            Recording: row.GetInt64(1),
            Kind: Progress.KindIn(row, 2),
            Source: row.GetString(3),
            StartMs: startMs,
            EndMs: endMs,
            Slots: slots
        )
        {
            Placing = PlacingIn(row),
            NameMarks = row.GetValue(12) as byte[],
            Station = row.GetValue(13) as string,
        };
    }

    /// <summary>Phones that come without doubts or times, as slots.</summary>
    public static PhoneSlot[] Spread(byte[] phones, long startMs, long endMs)
    {
        var slots = new PhoneSlot[phones.Length];
        for (int n = 0; n < slots.Length; n++)
        {
            long atMs = startMs + (endMs - startMs) * n / slots.Length;
            slots[n] = new PhoneSlot(atMs / PhoneSlot.FrameMs, Imported[phones[n]], PhoneSlot.UnknownLength);
        }

        return slots;
    }
}
