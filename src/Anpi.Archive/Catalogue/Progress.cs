using Microsoft.Data.Sqlite;

namespace Anpi.Archive;

/// <summary>A row of the <c>recordings</c> table: how far a recording is indexed, and by which model.</summary>
/// <param name="Complete">Its end has been reached. It may still have <see cref="Gaps"/>.</param>
public sealed record Progress(
    long Id,
    RecordingKind Kind,
    string Source,
    string Model = "",
    long Position = 0,
    bool Complete = false,
    long StartMs = 0,
    long EndMs = 0,
    long StaleThrough = 0,
    string? Splitter = null
)
{
    private const string Select =
        "SELECT id, kind, source, model, position, complete, start_ms, end_ms, stale_through, splitter, station, absent_ms FROM recordings";

    /// <inheritdoc cref="Origin.Station"/>
    public string? Station { get; init; }

    /// <summary>How much of the sound between its start and its end never reached this box.</summary>
    public long AbsentMs { get; init; }

    /// <summary>The stretches before <see cref="Position"/> that were passed over, oldest first.</summary>
    public Gap[] Gaps { get; init; } = [];

    /// <summary>How much of the sound between its start and its end is not searchable yet.</summary>
    public long MissingMs => Missing.Sum(range => range.LengthMs);

    /// <summary>An absent chunk may lie within a gap, and must not count twice. It is exact once no gap is left.</summary>
    public long SearchableMs => Math.Max(0, EndMs - StartMs - Math.Max(MissingMs, AbsentMs));

    /// <summary>Everything before this is searchable.</summary>
    public long UnbrokenToMs => Missing.Select(range => range.StartMs).FirstOrDefault(EndMs);

    /// <summary>No gap lies after this.</summary>
    public long UnbrokenFromMs => Math.Max(StartMs, Gaps.LastOrDefault()?.ToMs ?? 0);

    /// <summary>All of it is searchable, though perhaps by an earlier model's messages.</summary>
    public bool WasRecognised => (Complete || StaleThrough > 0) && MissingMs == 0;

    internal IEnumerable<TimeRange> Missing =>
        Gaps.Select(gap => gap.Missing(StartMs)).Where(range => range.LengthMs > 0);

    public static Progress? Of(Database database, long id) =>
        database.Rows($"{Select} WHERE id = $1", Read, id).FirstOrDefault();

    public static Dictionary<long, Progress> All(Database database) =>
        database.Rows(Select, Read).ToDictionary(progress => progress.Id);

    internal static RecordingKind KindIn(SqliteDataReader row, int column) =>
        Enum.TryParse(row.GetString(column), out RecordingKind kind)
            ? kind
            : throw new DamagedDatabaseException("a recording's kind is damaged");

    /// <summary>Retention alone moves the start of a recording that is known, so that is left as it is.</summary>
    public void Save(Database database) =>
        database.Execute(
            """
            INSERT INTO recordings (id, kind, source, model, position, complete, start_ms, end_ms, stale_through, splitter, station, absent_ms)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)
            ON CONFLICT (id) DO UPDATE SET model = $4, position = $5, complete = $6, end_ms = max($8, start_ms), stale_through = $9, splitter = $10
            """,
            Id,
            Kind.ToString(),
            Source,
            Model,
            Position,
            Complete,
            StartMs,
            EndMs,
            StaleThrough,
            new SplitterColumn(Gaps, Splitter).ToText(),
            Station,
            AbsentMs
        );

    private static Progress Read(SqliteDataReader row)
    {
        var column = SplitterColumn.Parse(row.GetValue(9) as string);
        return new Progress(
            Id: row.GetInt64(0),
            Kind: KindIn(row, 1),
            Source: row.GetString(2),
            Model: row.GetString(3),
            Position: row.GetInt64(4),
            Complete: row.GetBoolean(5),
            StartMs: row.GetInt64(6),
            EndMs: row.GetInt64(7),
            StaleThrough: row.GetInt64(8),
            Splitter: column.Splitter
        )
        {
            Gaps = column.Gaps,
            Station = row.GetValue(10) as string,
            AbsentMs = row.GetInt64(11),
        };
    }
}
